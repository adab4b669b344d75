"""Waiting one's turn."""

from typing import Final

import cython
from cython import bint, pointer
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    dot,
    length2,
    rotated,
    unit,
    unpack,
    vec,
)
from cython.cimports.steering._steering.context import Context, mark_circle
from cython.cimports.steering._steering.forces import redirect, unless_set
from cython.cimports.steering._steering.perception import look_past, offset_to
from cython.cimports.steering._steering.precedence import is_nearer, right_of_way, same_goal
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import kernel, steers
from steering._simulation.mind import CORRECTING
from steering.behaviors._base import Behavior
from steering.settings import Choice, Number

# Per second: 30% of the velocity is left after 1/60 s.
STOP_RATE: Final[float] = 72.2384
BRAKE_SHARE: Final[float] = 0.8  # of the other steering, which the brake cancels
NEAR_GOAL: Final[float] = 6.0  # radii within which the nearer goes first
ONCOMING: Final[float] = -0.9  # dot product of two headings that meet head on
# In full mode, waiting agents drift apart, so that a queue does not pack into an arch.
ELBOW_ROOM: Final[float] = 0.5  # radii of gap
ELBOW_SPEED: Final[float] = 0.15  # share of top speed


class Queue(Behavior):
    """Waits behind the agent ahead, so that a crowd goes through a door without pushing.

    Another agent is ahead when its body is in a circle in front of this one. If two agents see each
    other ahead, only one waits. Two that meet head on step past each other.
    """

    _flies = False
    _air_warning = "does nothing in the air; use avoid_agents"
    _phase, _order = CORRECTING, 1  # after settle, so that a stopped agent does not queue

    mode = Choice(
        ("full", "hard_stop", "brake", "brake_and_stop"),
        help="Hard stop slows the agent at once. Brake steers against the other behaviours. "
        "Brake and stop also slows it at once when it is very near. Full adds separation to that.",
    )
    distance = Number(
        0,
        unit="length",
        _auto="1.5 * agent.radius",
        help="How far ahead the circle is. 0 means one and a half times the agent's radius.",
    )
    radius = Number(
        0,
        unit="length",
        _auto="1.1 * agent.radius",
        help="Radius of the circle. 0 means a little over the agent's.",
    )


FULL: Final[int] = Queue.mode.choices.index("full")
HARD_STOP: Final[int] = Queue.mode.choices.index("hard_stop")
BRAKE: Final[int] = Queue.mode.choices.index("brake")

Row = cython.struct(head=RowHeader, distance=cython.double, radius=cython.double, mode=cython.int)


@kernel
def leads(context: Context, other: cython.int, offset: Vec) -> bint:
    """Return whether the other agent goes first. Each of a pair gets the opposite answer."""
    peer = context.state.peers + other
    if same_goal(context, other) and context.intent.remaining < NEAR_GOAL * context.agent.radius:
        return is_nearer(context, other)
    lead = dot(offset, unpack(context.state.peers[context.rank].heading) + unpack(peer.heading))
    return lead > 0 or (lead == 0 and context.state.grid.slots[other] < context.slot)


@steers(Queue)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    heading = unit(context.intent.desired) if context.intent.desired != ZERO else agent.facing
    distance = unless_set(row.distance, 1.5 * agent.radius)
    radius = unless_set(row.radius, 1.1 * agent.radius)
    ahead = heading * distance
    mark_circle(context, agent.position + ahead, radius)
    if context.intent.desired == ZERO:
        return ZERO
    farthest = look_past(context, distance + radius)
    waits: bint = False
    close: bint = False
    touches: bint = False
    meets: bint = False
    apart = ZERO
    for index in range(context.near.count):
        if context.near.distances2[index] > farthest:
            continue
        other = context.near.ranks[index]
        peer = context.state.peers + other
        offset = offset_to(context, other)
        gap = sqrt(context.near.distances2[index]) - peer.radius
        apart -= unit(offset) * clamp(1 - (gap - agent.radius) / (ELBOW_ROOM * agent.radius), 0, 1)
        if length2(offset - ahead) >= (radius + peer.radius) ** 2:
            continue
        if right_of_way(context, other) > 0:
            continue
        if dot(heading, unpack(peer.heading)) < ONCOMING and not same_goal(context, other):
            meets = True
        elif leads(context, other, offset):
            waits = True
            close |= gap < radius
            touches |= gap < 1.02 * agent.radius and unpack(peer.heading) != ZERO
    if not waits:
        return (
            redirect(context, rotated(context.intent.desired, unit(vec(1, 1)))) if meets else ZERO
        )
    if row.mode == HARD_STOP or (close and row.mode != BRAKE):
        context.intent.drag = STOP_RATE * min(row.head.weight, 1.0)
    if row.mode == HARD_STOP and not touches:
        return ZERO
    # The velocity at which the brake, -0.8 × steering - velocity, balances the steering.
    creep = (1 - BRAKE_SHARE) / (2 - BRAKE_SHARE)
    # Leaning on the one ahead would add up along the queue, and wedge the door.
    desired = context.intent.desired * (0.0 if touches else creep)
    if row.mode == FULL:
        desired += capped(apart, 1) * (ELBOW_SPEED * agent.max_speed)
    return redirect(context, desired)
