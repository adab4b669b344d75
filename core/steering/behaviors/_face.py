"""Turning without moving."""

import cython
from cython.cimports.libc.math import atan2
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import DRIVE, TURNED, Aim, Head, TickRef, address
from cython.cimports.steering._engine.vec import Vec, clamp, cross, dot
from cython.cimports.steering.behaviors._vehicle import RADIANS, Quarry, locate

from steering.behaviors._base import Behavior, own_target
from steering.settings import Number

ALIGNED = cython.declare(cython.double, 1e-6)  # radians


class Face(Behavior):
    """Turns toward the target, whichever way the agent moves. It adds no force."""

    needs_target = True
    target = own_target("What to look at.")
    turn_rate = Number(360, unit="deg/s", help="The fastest that the agent turns.")


Row = cython.struct(head=Head, target=Aim, turn_rate=cython.double)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    agent = tick.agent
    quarry = cython.declare(Quarry)
    if locate(tick, cython.address(row.target), cython.address(quarry)):
        offset = quarry.position - agent.position
        angle = (
            atan2(cross(agent.facing, offset), dot(agent.facing, offset)) if offset != 0 else 0.0
        )
        most = row.turn_rate * RADIANS * tick.dt
        agent.turn = clamp(angle, -most, most) if abs(angle) > ALIGNED else 0.0
        agent.status |= TURNED
    return 0


Face._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    DRIVE,
)
