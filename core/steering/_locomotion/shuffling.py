"""Keeps a walker in a crowd from stopping and starting every few ticks.

In a jam, the room ahead opens and closes from one tick to the next, and so do the pushes of
contacts. People do not answer each of those: once they have halted, they take a moment to set off.
So a walker that a crowd has halted only *shuffles*, until it has been able to move for that long.
It is not held quite still, because a heap must settle, and others must see which way it gives.
"""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.vector import (
    IN_AIR,
    ZERO,
    Vec,
    capped,
    dot,
    length2,
    pack,
    unit,
    unpack,
)
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.jams import gives_way, is_in_jam
from cython.cimports.steering._steering.state import ALONG_FACING, Body, other_of
from cython.cimports.steering._steering.tuning import IN_EACH_OTHER
from cython.cimports.steering._storage.agent import STEERED, AgentRef, pace
from cython.cimports.steering._storage.status import FIXED, STOPPED

from steering._kernel import kernel

# Shares of top speed:
HALTED: Final[float] = 0.05  # below this, a walker that is slowing down has halted
SHUFFLE: Final[float] = 0.03  # too slow for a walk cycle
STIRS: Final[float] = 0.006  # above this, it is able to move
SETTING_OFF: Final[float] = 0.15  # seconds
FULL_PAUSE: Final[int] = 255  # that time, as `Agent.shuffle` counts it


@kernel
def must_hurry(context: Context, body: pointer[Body], gap: float) -> bint:
    """Return whether the game has a hand in the move, or bodies have been put in each other."""
    state, agent = context.state, context.agent
    sets_out: bint = state.peers[context.rank].status & STOPPED and not agent.progress & STOPPED
    if sets_out or unpack(agent.push) != ZERO or gap < 1.5 * IN_EACH_OTHER * agent.radius:
        return True
    for index in range(body.contact_count):
        other = other_of(state.contact_sets[context.rank].contacts[index])
        if state.peers[other].status & FIXED and unpack(state.velocities[other]) != ZERO:
            return True
    is_thrown: bint = length2(agent.velocity) > (HALTED * pace(agent)) ** 2
    return is_thrown or (gives_way(agent) and state.tables.agents[agent.origin].control != STEERED)


@kernel
def hold_to_shuffle(context: Context, body: pointer[Body], move: Vec, gap: float) -> Vec:
    """Note whether the body is in a crowd, and return what it may do of its move."""
    agent = context.agent
    is_held: bint = is_in_jam(agent.jam) and (agent.depth > 0 or agent.held > 0)
    walks: bint = not IN_AIR and body.freedom != ALONG_FACING and not agent.knocked
    body.crowded = walks and (is_held or body.contact_count > 0)
    if not (body.crowded and agent.shuffle):
        return move
    if must_hurry(context, body, gap):
        agent.shuffle = 0
        return move
    body.stride = min(body.stride, SHUFFLE * pace(agent) * context.dt)
    body.move[0] = body.move[1] = pack(capped(unpack(body.move[0]), body.stride))
    return unpack(body.move[0])


@kernel
def is_setting_off(agent: AgentRef) -> bint:
    """Return whether it is slow only because it has to shuffle."""
    onward: float = dot(agent.velocity, unit(unpack(agent.preferred)))
    return agent.shuffle and onward > STIRS * pace(agent)


@kernel
def time_shuffle(agent: AgentRef, body: pointer[Body], velocity: Vec, dt: float) -> void:
    """Begin or end a shuffle, given the velocity that follows `agent.velocity`."""
    speed2, before2 = length2(velocity), length2(agent.velocity)
    halted2: float = (HALTED * pace(agent)) ** 2
    if not body.crowded:
        if before2 < halted2 and agent.shuffle:
            agent.shuffle = 0
    elif not agent.shuffle:
        if speed2 < halted2 and (speed2 <= before2 or dot(velocity, agent.velocity) < 0):
            agent.shuffle = FULL_PAUSE
    elif speed2 > (STIRS * pace(agent)) ** 2:
        passed: float = max(1.0, FULL_PAUSE * dt / SETTING_OFF)
        agent.shuffle = cython.cast(cython.int, max(0.0, agent.shuffle - passed))
