"""Makes the agent a car. `_locomotion` drives it."""

from cython import pointer
from cython.cimports.steering._locomotion.car import CAR_TURN, CarRow, drive_car
from cython.cimports.steering._math.vector import Vec
from cython.cimports.steering._steering.context import Context

from steering._kernel import steers
from steering._simulation.mind import DRIVING
from steering.behaviors._base import Behavior
from steering.settings import Flag, Number


class Car(Behavior):
    """Makes a car. It never slips sideways, and never turns tighter than its turning radius.

    The other behaviours say where to go, and this one drives there. It slows for bends. Where it
    cannot turn in one go, it backs up. It parks within half a radius of its target, facing the way
    that it came. `face` has no effect on it.
    """

    _flies = False
    _air_warning = "does nothing in the air"
    _phase = DRIVING
    _yields_name = True

    turning_radius = Number(
        0,
        unit="length",
        _auto=f"{CAR_TURN} * agent.radius",
        help="The radius of the tightest circle that its centre can drive. 0 means three times the "
        "agent's radius.",
    )
    can_reverse = Flag(
        True,
        help="It backs up when it is blocked, and to a target that is just behind it. Without "
        "this, it needs room to drive a loop.",
    )
    corner_speed = Number(
        0.5,
        low=0.01,
        high=1,
        help="Its speed in the tightest turn and in reverse, as a share of its top speed.",
    )


@steers(Car)
def steer(context: Context, row: pointer[CarRow]) -> Vec:
    return drive_car(context, row)
