"""Makes the agent a platformer's walker. `_locomotion` moves it."""

from cython import pointer
from cython.cimports.steering._locomotion.side_view import SideViewRow, walk_along_x
from cython.cimports.steering._math.vector import Vec
from cython.cimports.steering._steering.context import Context

from steering._kernel import steers
from steering._simulation.mind import CORRECTING
from steering.behaviors._base import Behavior
from steering.settings import Flag, Number


class SideView(Behavior):
    """Makes a walker for a platform game: the other behaviours move it only left and right.

    Under a physics body in Godot, falls and jumps are left to gravity and to your own script.
    Without a body there is no gravity, so the agent keeps its height. Add `jump` to change both.
    In 3D it walks along X.
    """

    _flies = False
    _air_warning = "does nothing in the air"
    _phase, _order = CORRECTING, 5  # after all others, which may ask for any direction
    _yields_name = _walks_sideways = True

    patrol_speed = Number(
        0,
        unit="speed",
        help="While no other behaviour moves the agent, it walks at this speed, and turns back at "
        "walls and at other agents. 0 means that it stands still.",
    )
    turn_at_ledges = Flag(
        False,
        help="Never walk off a ledge. A patrol turns back there. An agent that another behaviour "
        "moves waits at the edge.",
    )
    max_drop = Number(
        0,
        unit="length",
        shown_when=("turn_at_ledges", (True,)),
        _auto="agent.radius",
        help="The deepest step down that is not a ledge. 0 means the agent's radius.",
    )
    reach = Number(
        0,
        unit="length",
        _auto="2 * agent.radius",
        help="The agent can arrive at a point that is this far above or below it. 0 means twice "
        "its radius.",
    )
    flip = Flag(True, help="In 2D, mirror the agent's picture to face left, and do not rotate it.")


@steers(SideView)
def steer(context: Context, row: pointer[SideViewRow]) -> Vec:
    return walk_along_x(context, row)
