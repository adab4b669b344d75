"""Aimless, smooth roaming."""

import cython
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import CIRCLE, DRIVE, POINT, Head, TickRef, address
from cython.cimports.steering._engine.vec import Vec, rotation, scaled, unit, vec
from cython.cimports.steering.behaviors._vehicle import mark, random, unless_set, want_softly

from steering.behaviors._base import Behavior
from steering.limits import MAX_COORDINATE
from steering.settings import Number

TURN = cython.declare(cython.double, 6.283185307179586)
# Seconds for which one random step lasts, whatever the tick rate.
DRIFT_TIME = cython.declare(cython.double, 0.25)


class Wander(Behavior):
    """Roams in smooth, random curves.

    The agent steers at a point that drifts round a circle ahead of it. A larger or nearer circle
    makes tighter turns.
    """

    radius = Number(0, unit="length", help="Radius of the circle. 0 means twice the agent's.")
    offset = Number(
        0,
        unit="length",
        help="How far ahead the circle is. 0 means two and a half times its radius.",
    )
    side_offset = Number(
        0,
        low=-MAX_COORDINATE,
        unit="length",
        help="Shifts the circle to the right, so that the agent veers that way.",
    )
    rate = Number(5, high=1000, unit="1/s", help="The point's top speed, in radii of the circle.")


Row = cython.struct(
    head=Head,
    radius=cython.double,
    offset=cython.double,
    side_offset=cython.double,
    rate=cython.double,
    point=Vec,
    drift=Vec,
    drift_left=cython.double,
    draws=cython.longlong,
)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    agent = tick.agent
    if row.drift_left <= 0:
        row.drift_left = max(0.0, row.drift_left + DRIFT_TIME)
        row.drift = scaled(rotation(TURN * random(tick, row.draws)), random(tick, row.draws + 1))
        row.draws += 2
    row.drift_left -= tick.dt
    row.point = unit((row.point if row.point != 0 else 1) + scaled(row.drift, row.rate * tick.dt))
    radius = unless_set(row.radius, 2 * agent.radius)
    center = vec(unless_set(row.offset, 2.5 * radius), row.side_offset) * agent.facing
    offset = center + scaled(row.point, radius) * agent.facing
    mark(tick, CIRCLE, agent.position + center, 0, radius)
    mark(tick, POINT, agent.position + offset, 0, 0)
    return want_softly(tick, scaled(unit(offset), agent.max_speed))


Wander._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    DRIVE,
)
