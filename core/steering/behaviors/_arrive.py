"""To a target, and to a stop."""

import cython
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import CIRCLE, DRIVE, Aim, Head, TickRef, address
from cython.cimports.steering._engine.vec import Vec, length
from cython.cimports.steering.behaviors._vehicle import (
    FAST,
    NORMAL,
    SLOW,
    Quarry,
    arrival,
    locate,
    mark,
    want,
)

from steering.behaviors._base import Behavior, own_target
from steering.settings import Choice, Number


class Arrive(Behavior):
    """Goes to the target and stops dead on it, or beside it if it is a solid agent.

    The speed is the distance over a time, and never more than `max_force` can still brake.
    `arrived` fires once for each target. For a group with one target, add `settle`.
    """

    needs_target = True
    target = own_target("Where to stop.")
    deceleration = Choice(
        ("normal", "fast", "slow", "custom"),
        help="The time by which the distance is divided: 0.6, 0.3 or 0.9 seconds, or your own.",
    )
    time = Number(
        0.6, unit="s", shown_when=("deceleration", ("custom",)), help="Longer makes a gentler stop."
    )
    activation_distance = Number(
        0, unit="length", help="Ask for nothing when farther away than this. 0 means no limit."
    )
    tolerance = Number(
        0, unit="length", help="How near counts as there. 0 means a twentieth of the radius."
    )


Row = cython.struct(
    head=Head,
    target=Aim,
    time=cython.double,
    activation_distance=cython.double,
    tolerance=cython.double,
    deceleration=cython.int,
)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    quarry = cython.declare(Quarry)
    if row.activation_distance > 0:
        mark(tick, CIRCLE, tick.agent.position, 0, row.activation_distance)
    if not locate(tick, cython.address(row.target), cython.address(quarry)):
        return 0
    if 0 < row.activation_distance < length(quarry.position - tick.agent.position):
        return 0
    times: cython.double[4] = [NORMAL, FAST, SLOW, row.time]
    return want(
        tick, arrival(tick, quarry.position, quarry.touch, times[row.deceleration], row.tolerance)
    )


Arrive._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    DRIVE,
)
