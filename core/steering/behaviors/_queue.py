"""Waiting one's turn."""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._engine.crowd import is_nearer, same_goal
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import CIRCLE, QUEUE, Head, TickRef, address
from cython.cimports.steering._engine.vec import (
    Vec,
    capped,
    clamp,
    dot,
    full,
    length2,
    scaled,
    unit,
    vec,
)
from cython.cimports.steering.behaviors._vehicle import mark, redirect, unless_set
from cython.cimports.steering.space._neighbors import look

from steering.behaviors._base import Behavior
from steering.settings import Choice, Number

# As in `Queue.mode`:
FULL = cython.declare(cython.int, 0)
HARD_STOP = cython.declare(cython.int, 1)
BRAKE = cython.declare(cython.int, 2)

# Per second: 30% of the velocity is left after 1/60 s.
STOP_RATE = cython.declare(cython.double, 72.2384)
BRAKE_SHARE = cython.declare(cython.double, 0.8)  # of the other steering, which the brake cancels
AT_GOAL = cython.declare(cython.double, 6.0)  # radii within which the nearer goes first
ONCOMING = cython.declare(cython.double, -0.9)  # the two headings' dot product
ELBOW_ROOM = cython.declare(cython.double, 0.5)  # radii of gap
ELBOW_SPEED = cython.declare(cython.double, 0.15)  # share of top speed


class Queue(Behavior):
    """Waits behind whoever is ahead, so that a crowd files through a door without shoving.

    Someone is ahead when their body reaches into a circle in front of the agent. Of two agents that
    see each other ahead, only one waits, and two that meet head on step past each other.
    """

    mode = Choice(
        ("full", "hard_stop", "brake", "brake_and_stop"),
        help="Hard stop cuts the velocity. Brake steers against the other behaviours. "
        "Brake and stop also cuts the velocity when very near. Full adds separation to that.",
    )
    distance = Number(
        0,
        unit="length",
        help="How far ahead the circle is. 0 means one and a half times the agent's radius.",
    )
    radius = Number(
        0, unit="length", help="Radius of the circle. 0 means a little over the agent's."
    )


Row = cython.struct(head=Head, distance=cython.double, radius=cython.double, mode=cython.int)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def leads(tick: TickRef, other: cython.int, offset: Vec) -> cython.bint:
    """Return whether the other agent goes first. Each of a pair gets the opposite answer."""
    peer = cython.address(tick.state.peers[other])
    if same_goal(tick, other) and tick.remaining < AT_GOAL * tick.agent.radius:
        return is_nearer(tick, other)
    lead = dot(offset, full(tick.state.peers[tick.rank].heading) + full(peer.heading))
    return lead > 0 or (lead == 0 and peer.slot < tick.slot)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    agent = tick.agent
    heading = unit(tick.desired) if tick.desired != 0 else agent.facing
    distance = unless_set(row.distance, 1.5 * agent.radius)
    radius = unless_set(row.radius, 1.1 * agent.radius)
    ahead = scaled(heading, distance)
    mark(tick, CIRCLE, agent.position + ahead, 0, radius)
    if tick.desired == 0:
        return 0
    farthest = look(tick, distance + radius + tick.state.reach)
    waits: cython.bint = False
    close: cython.bint = False
    touches: cython.bint = False
    meets: cython.bint = False
    apart = vec(0, 0)
    for index in range(tick.near_count):
        if tick.near_distance2[index] > farthest:
            continue
        other = tick.near[index]
        peer = cython.address(tick.state.peers[other])
        offset = tick.state.spots[other] - agent.position
        gap = sqrt(tick.near_distance2[index]) - peer.radius
        apart -= scaled(
            unit(offset), clamp(1 - (gap - agent.radius) / (ELBOW_ROOM * agent.radius), 0, 1)
        )
        if length2(offset - ahead) >= (radius + peer.radius) ** 2:
            continue
        if dot(heading, full(peer.heading)) < ONCOMING and not same_goal(tick, other):
            meets = True
        elif leads(tick, other, offset):
            waits = True
            close |= gap < radius
            touches |= gap < 1.02 * agent.radius and full(peer.heading) != 0
    if not waits:
        return redirect(tick, tick.desired * unit(vec(1, 1))) if meets else 0
    if row.mode == HARD_STOP or (close and row.mode != BRAKE):
        tick.drag = STOP_RATE * min(row.head.weight, 1.0)
    if row.mode == HARD_STOP and not touches:
        return 0
    # The velocity at which the brake, -0.8 × steering - velocity, balances the steering.
    creep = (1 - BRAKE_SHARE) / (2 - BRAKE_SHARE)
    # Leaning on the one ahead would add up along the queue, and wedge the door.
    desired = scaled(tick.desired, 0.0 if touches else creep)
    if row.mode == FULL:
        desired += scaled(capped(apart, 1), ELBOW_SPEED * agent.max_speed)
    return redirect(tick, desired)


Queue._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    QUEUE,
)
