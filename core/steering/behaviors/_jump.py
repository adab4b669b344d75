"""Lets routes jump and drop. `_navigation` finds the leaps, and `_locomotion` makes them."""

from cython import pointer
from cython.cimports.steering._math.vector import ZERO, Vec
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._storage.leapers import LeapingRow

from steering._kernel import steers
from steering.behaviors._base import Behavior
from steering.settings import Flag, Number


class Jump(Behavior):
    """Lets the routes of `navigate` jump and drop. The agent finds the places by itself.

    It works in side view, and in 3D on a level or on regions. How far the agent jumps follows from
    its top speed. In side view it also has gravity, with or without a physics body.
    """

    _yields_name = _leaps = True
    _flies = False
    _air_warning = "does nothing in the air"

    jump_height = Number(
        0,
        unit="length",
        _auto="4 * agent.radius",
        help="How high its feet rise in its highest jump. 0 means four times its radius.",
    )
    max_drop = Number(
        0,
        unit="length",
        _auto="3 * jump_height",
        help="How far below its start a jump or a drop may end. 0 means three times the jump's "
        "height.",
    )
    gravity = Number(
        0,
        unit="acceleration",
        help="0 means the project's gravity in Godot, and elsewhere 20 times the radius each "
        "second squared. Set it if your own script pulls the body down harder.",
    )
    can_be_knocked_off = Flag(False, help="An impulse can throw the agent off a ledge.")


@steers(Jump)
def steer(context: Context, row: pointer[LeapingRow]) -> Vec:
    return ZERO
