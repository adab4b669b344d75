"""Getting past by always stepping to the same hand."""

from typing import Final

import cython
from cython import bint, pointer
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    chebyshev,
    dot,
    length,
    perp,
    unit,
    unpack,
)
from cython.cimports.steering._steering.context import HOLDING, Context
from cython.cimports.steering._steering.forces import redirect
from cython.cimports.steering._steering.perception import look_past, offset_to
from cython.cimports.steering._steering.precedence import right_of_way, same_goal
from cython.cimports.steering._storage.rows import RowHeader
from cython.cimports.steering._storage.status import STOPPED

from steering._kernel import steers
from steering._simulation.mind import CORRECTING
from steering.behaviors._base import Behavior

MARGIN: Final[float] = 0.15  # radii of gap that count as contact
CANCELLED: Final[float] = 0.001  # a sum of directions this small has none of its own
# Cosine of the widest angle at which a contact is in the way.
BLOCKING: Final[float] = 0.3
ASIDE_SPEED: Final[float] = 0.6  # share of top speed at which a stopped agent steps aside


class Sidestep(Behavior):
    """Steps round whatever it bumps into, always clockwise.

    It reacts only to what it touches, so it is cheap and suits dense crowds. A stopped agent steps
    aside for one that pushes it. With `settle`, it does so only for a limited time.
    """

    _flies = False
    _air_warning = "does nothing in the air; use avoid_agents"
    _phase, _order = CORRECTING, 2  # after queue: one who waits has nobody to step round


Row = cython.struct(head=RowHeader)


@steers(Sidestep)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    if context.intent.stance == HOLDING:
        return ZERO
    margin = MARGIN * agent.radius
    farthest = look_past(context, agent.radius + margin)
    heading = unit(context.intent.desired)
    total = latest = ZERO
    speed = length(context.intent.desired)
    # Bodies on both flanks can wedge an agent without being ahead of it.
    blocking = BLOCKING if dot(agent.velocity, heading) > 0.3 * speed else 0.01
    for index in range(context.near.count):
        if context.near.distances2[index] > farthest:
            continue
        other = context.near.ranks[index]
        peer = context.state.peers + other
        if sqrt(context.near.distances2[index]) > agent.radius + peer.radius + margin:
            continue
        if right_of_way(context, other) > 0:
            continue
        toward = unit(offset_to(context, other))
        if (
            same_goal(context, other)
            and dot(unpack(context.state.velocities[other]), heading) <= 0.5 * speed
        ):
            continue
        if (
            dot(heading, toward) > blocking
            and dot(context.intent.desired - unpack(context.state.velocities[other]), toward) > 0
        ):
            # Someone who makes way need not be walked round entirely.
            latest = unit(perp(toward) + heading * (1.5 if peer.yielding > 0 else 0.0))
        elif (
            agent.progress & STOPPED
            and not peer.status & STOPPED
            and dot(unpack(peer.heading), toward) < -BLOCKING
        ):
            latest = perp(toward)
            speed = max(speed, ASIDE_SPEED * agent.max_speed)
        else:
            continue
        total += latest
    for index in range(context.wall_count):
        toward = -unpack(context.walls[index].normal)
        if (
            context.walls[index].gap < margin
            and dot(unit(total) if latest != ZERO else heading, toward) > 0.7
        ):
            latest = perp(toward)
            total += latest
    if latest == ZERO:
        return ZERO
    cancelled: bint = chebyshev(total) < CANCELLED
    return redirect(context, (latest if cancelled else unit(total)) * speed)
