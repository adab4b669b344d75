"""Makes the agent a tank. `_locomotion` drives it."""

from cython import pointer
from cython.cimports.steering._locomotion.tank import TankRow, drive_tank
from cython.cimports.steering._math.vector import Vec
from cython.cimports.steering._steering.context import Context

from steering._kernel import steers
from steering._simulation.mind import DRIVING
from steering.behaviors._base import Behavior
from steering.settings import Flag, Number


class Tank(Behavior):
    """Makes a tracked vehicle. It moves only along its facing, and turns on the spot.

    The other behaviours say where to go, and this one drives there. With `face`, it turns toward
    the target while it stands.
    """

    _flies = False
    _air_warning = "does nothing in the air"
    _phase = DRIVING
    _yields_name = True

    turn_rate = Number(180, low=0.01, high=1e6, unit="deg/s", help="The fastest that it turns.")
    can_reverse = Flag(
        True,
        help="It backs up when it is wedged, to make way, and to a target that is just behind it.",
    )


@steers(Tank)
def steer(context: Context, row: pointer[TankRow]) -> Vec:
    return drive_tank(context, row)
