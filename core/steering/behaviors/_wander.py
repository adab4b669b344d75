"""Aimless, smooth roaming."""

from typing import Final

import cython
from cython import pointer
from cython.cimports.steering._math.scalar import HALF_TURN
from cython.cimports.steering._math.vector import ZERO, Vec, any_direction, rotated, unit, vec
from cython.cimports.steering._steering.context import Context, mark_circle, mark_point, random
from cython.cimports.steering._steering.forces import unless_set, want_softly
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import steers
from steering.behaviors._base import Behavior
from steering.limits import MAX_COORDINATE
from steering.settings import Number

# Seconds for which one random step lasts, whatever the tick rate.
DRIFT_TIME: Final[float] = 0.25


class Wander(Behavior):
    """Roams in smooth, random curves.

    The agent steers at a point that drifts round a circle ahead of it. A larger or nearer circle
    makes tighter turns. For a flyer, it is a sphere.
    """

    radius = Number(
        0,
        unit="length",
        _auto="2 * agent.radius",
        help="Radius of the circle. 0 means twice the agent's.",
    )
    offset = Number(
        0,
        unit="length",
        _auto="2.5 * radius",
        help="How far ahead the circle is. 0 means two and a half times its radius.",
    )
    side_offset = Number(
        0,
        low=-MAX_COORDINATE,
        unit="length",
        help="Shifts the circle to the right, so that the agent veers that way.",
    )
    rate = Number(
        5,
        high=1000,
        unit="1/s",
        help="How fast the point can drift, in radii of the circle a second.",
    )


Row = cython.struct(
    head=RowHeader,
    radius=cython.double,
    offset=cython.double,
    side_offset=cython.double,
    rate=cython.double,
    point=Vec,
    drift=Vec,
    drift_left=cython.double,
    draws=cython.longlong,
)


@steers(Wander)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    if row.drift_left <= 0:
        row.drift_left = max(0.0, row.drift_left + DRIFT_TIME)
        way = any_direction(2 * HALF_TURN * random(context, row.draws), random(context, ~row.draws))
        row.drift = way * random(context, row.draws + 1)
        row.draws += 2
    row.drift_left -= context.dt
    row.point = unit(
        (row.point if row.point != ZERO else vec(1, 0)) + row.drift * (row.rate * context.dt)
    )
    radius = unless_set(row.radius, 2 * agent.radius)
    center = rotated(vec(unless_set(row.offset, 2.5 * radius), row.side_offset), agent.facing)
    offset = center + rotated(row.point * radius, agent.facing)
    mark_circle(context, agent.position + center, radius)
    mark_point(context, agent.position + offset)
    return want_softly(context, unit(offset) * agent.max_speed)
