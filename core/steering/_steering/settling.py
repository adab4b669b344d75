"""Finds out whom an agent with `settle` touches, and what they want of it."""

import cython
from cython import bint, pointer, void
from cython.cimports.libc.string import memset
from cython.cimports.steering._math.vector import dot, length, unit, unpack
from cython.cimports.steering._steering.arrival import (
    takes_goal,
)
from cython.cimports.steering._steering.context import Context, can_step_aside
from cython.cimports.steering._steering.giants import GIANT, is_before_giant
from cython.cimports.steering._steering.perception import gap_at, look_past, offset_to
from cython.cimports.steering._steering.precedence import is_nearer, same_goal
from cython.cimports.steering._steering.settling import SettleRow, Touches
from cython.cimports.steering._steering.tuning import (
    IN_EACH_OTHER,
    LOOSE,
    ROUND_A_CORNER,
    TOUCH_MARGIN,
)
from cython.cimports.steering._storage.status import (
    CRAMPED,
    HELD_UP,
    HOMING,
    STOPPED,
)

from steering._kernel import kernel


@kernel
def is_pressed_by(context: Context, other: cython.int, gap: float) -> bint:
    """Return whether a rival that lacks room is right behind the agent."""
    agent, peer = context.agent, context.state.peers + other
    behind = dot(offset_to(context, other), unit(agent.position - agent.goal))
    is_close: bint = gap < TOUCH_MARGIN * agent.radius or not peer.status & STOPPED
    return is_close and behind > 0.5 * (agent.radius + peer.radius)


@kernel
def feel(context: Context, row: pointer[SettleRow], touches: pointer[Touches]) -> void:
    agent = context.agent
    memset(touches, 0, cython.sizeof(Touches))
    touches.giant = -1
    margin = (LOOSE if agent.progress & STOPPED else TOUCH_MARGIN) * agent.radius
    look_past(context, agent.radius + margin)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        peer = context.state.peers + other
        if peer.radius > GIANT * agent.radius and is_before_giant(context, index):
            touches.giant = other
        if context.near.distances2[index] > (agent.radius + margin + peer.radius) ** 2:
            continue
        gap = gap_at(context, index)
        rival: bint = same_goal(context, other)
        takes: bint = peer.status & STOPPED and takes_goal(context, other)
        follows: bint = rival and is_nearer(context, other)
        touches.behind_rival |= takes or follows
        if rival and peer.status & CRAMPED:
            touches.behind_cramped |= follows
            touches.by_cramped |= not follows and is_pressed_by(context, other, gap)
        if gap > TOUCH_MARGIN * agent.radius:
            continue
        touches.buried |= gap < IN_EACH_OTHER * agent.radius
        touches.by_taker |= takes
        if peer.status & STOPPED:
            touches.by_stopped = True
            touches.yielding = max(touches.yielding, peer.yielding)
            touches.barred |= dot(offset_to(context, other), row.home - agent.position) > 0
        else:
            # A heap that has grown into a door must make room for those who are still outside.
            # Vehicles cannot step aside for that.
            is_outside: bint = peer.remaining > ROUND_A_CORNER * length(unpack(peer.to_goal))
            is_outside &= can_step_aside(context)
            pushes: bint = (not rival or is_outside) and peer.speed > 0
            touches.by_moving |= pushes
            touches.by_traveller |= pushes and peer.standing != HOMING
            touches.by_held_up |= follows and peer.status & HELD_UP != 0


@kernel
def has_rival_near(context: Context) -> bint:
    radius = context.agent.radius
    look_past(context, (1 + LOOSE) * radius)
    for index in range(context.near.count):
        if gap_at(context, index) < LOOSE * radius and same_goal(
            context, context.near.ranks[index]
        ):
            return True
    return False
