"""Following a grid of directions."""

from typing import Final

import cython
from cython import pointer
from cython.cimports.libc.math import floor
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import ZERO, Vec, dot, unit, x_of, y_of
from cython.cimports.steering._steering.context import Context, asset
from cython.cimports.steering._steering.forces import want
from cython.cimports.steering._storage.rows import Asset, RowHeader, pair

from steering._kernel import kernel, steers
from steering._spatial.field import FIELD_HEADER
from steering.behaviors._base import Behavior
from steering.settings import FieldSetting

HEADER: Final[int] = FIELD_HEADER
# Where the field parts, the blend is short or points at the obstacle between the two ways. It
# counts only if its dot product with the cell's own direction is above this.
AGREES: Final[float] = 0.5


class FollowField(Behavior):
    """Follows a grid of directions at top speed.

    Directions are blended between cells. The agent stops in a cell that has none, and outside the
    grid the behaviour does nothing.
    """

    _flies = False
    _air_warning = "does nothing in the air"

    type = "flow_field"
    field = FieldSetting(help="The grid of directions.")


Row = cython.struct(head=RowHeader, field=cython.int)


@kernel
def direction_at(table: pointer[Asset], column: float, row: float) -> Vec:
    size = pair(table, 2)
    index = clamp(floor(row), 0, y_of(size) - 1) * x_of(size) + clamp(
        floor(column), 0, x_of(size) - 1
    )
    return pair(
        table, HEADER + cython.cast(cython.longlong, clamp(index, 0, table.rows - HEADER - 1))
    )


@steers(FollowField)
def steer(context: Context, row: pointer[Row]) -> Vec:
    table = asset(context, row.field)
    if table.rows <= HEADER:
        return ZERO
    spot = (context.agent.position - pair(table, 0)) * (1 / x_of(pair(table, 1)))
    size = pair(table, 2)
    if not (0 <= x_of(spot) < x_of(size) and 0 <= y_of(spot) < y_of(size)):
        return ZERO
    own = direction_at(table, x_of(spot), y_of(spot))
    if own == ZERO:
        return want(context, ZERO)
    x, y = x_of(spot) - 0.5, y_of(spot) - 0.5
    right, down = x - floor(x), y - floor(y)
    blend = ZERO
    for corner in range(4):
        part = (right if corner & 1 else 1 - right) * (down if corner & 2 else 1 - down)
        blend += direction_at(table, x + (corner & 1), y + (corner >> 1)) * part
    context.intent.roving = True
    return want(
        context, (unit(blend) if dot(blend, own) > AGREES else own) * context.agent.max_speed
    )
