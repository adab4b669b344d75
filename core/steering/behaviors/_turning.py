"""Turning slowly."""

import cython
from cython import pointer
from cython.cimports.steering._math.scalar import RADIANS
from cython.cimports.steering._math.turning import limited
from cython.cimports.steering._math.vector import ZERO, Vec
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import steers
from steering._simulation.mind import CORRECTING
from steering.behaviors._base import Behavior
from steering.settings import Number


class Turning(Behavior):
    """Limits how fast a walker's facing turns. It adds no force, so the agent takes the same way.

    Without it, a walker turns at up to 1,080 degrees a second. It also limits `face`. It does not
    change a car, a tank or side view.
    """

    _yields_name = True
    _flies = False
    _air_warning = "does nothing in the air"
    _phase, _order = CORRECTING, 0  # after face

    turn_rate = Number(360, unit="deg/s", help="The fastest that the agent turns.")


Row = cython.struct(head=RowHeader, turn_rate=cython.double)


@steers(Turning)
def steer(context: Context, row: pointer[Row]) -> Vec:
    context.intent.turn_rate = row.turn_rate * RADIANS
    if not context.handling:
        context.intent.turn = limited(context.intent.turn, context.intent.turn_rate * context.dt)
    return ZERO
