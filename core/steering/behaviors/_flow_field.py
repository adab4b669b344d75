"""Following a grid of directions."""

import cython
from cython.cimports.libc.math import floor
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import DRIVE, Asset, Head, TickRef, address, pair
from cython.cimports.steering._engine.vec import Vec, clamp, dot, scaled, unit, vec
from cython.cimports.steering.behaviors._vehicle import want

from steering.behaviors._base import Behavior
from steering.settings import FieldSetting

HEADER = cython.declare(cython.int, 3)  # rows of the table before the directions; see FlowField


class FollowField(Behavior):
    """Goes at top speed the way that a grid of directions points.

    Directions are blended between cells. The agent stops in a cell that has none, and outside the
    grid the behaviour asks for nothing.
    """

    type = "flow_field"
    field = FieldSetting(help="The grid of directions.")


Row = cython.struct(head=Head, field=cython.int)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def direction_at(table: cython.pointer[Asset], column: float, row: float) -> Vec:
    size = pair(table, 2)
    index = clamp(floor(row), 0, size.imag - 1) * size.real + clamp(floor(column), 0, size.real - 1)
    return pair(
        table, HEADER + cython.cast(cython.longlong, clamp(index, 0, table.rows - HEADER - 1))
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    table = cython.address(tick.state.assets[row.field])
    if table.rows <= HEADER:
        return 0
    spot = scaled(tick.agent.position - pair(table, 0), 1 / pair(table, 1).real)
    size = pair(table, 2)
    if not (0 <= spot.real < size.real and 0 <= spot.imag < size.imag):
        return 0
    own = direction_at(table, spot.real, spot.imag)
    if own == 0:
        return want(tick, 0)
    x, y = spot.real - 0.5, spot.imag - 0.5
    right, down = x - floor(x), y - floor(y)
    blend = vec(0, 0)
    for corner in range(4):
        part = (right if corner & 1 else 1 - right) * (down if corner & 2 else 1 - down)
        blend += scaled(direction_at(table, x + (corner & 1), y + (corner >> 1)), part)
    tick.roving = True
    # Where the field parts, the blend is short or points at the obstacle between the two ways.
    return want(tick, scaled(unit(blend) if dot(blend, own) > 0.5 else own, tick.agent.max_speed))


FollowField._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    DRIVE,
)
