"""To a target, and to a stop."""

import cython
from cython import pointer
from cython.cimports.steering._math.vector import ZERO, Vec, length
from cython.cimports.steering._steering.approach import FAST, NORMAL, SLOW, arrival
from cython.cimports.steering._steering.attack_range import with_range
from cython.cimports.steering._steering.buildings import at_nearest_wall, outline_of
from cython.cimports.steering._steering.context import Context, mark_circle
from cython.cimports.steering._steering.forces import want
from cython.cimports.steering._steering.perception import locate
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader

from steering._kernel import steers
from steering.behaviors._base import Behavior, own_stop_distance, own_target
from steering.settings import Choice, Number


class Arrive(Behavior):
    """Goes to the target and stops on it. If the target is a solid agent, it stops beside it.

    The speed is the distance divided by a time, but never more than `max_force` can brake.
    It fires `arrived` when it gets there. For a group with one target, add `settle`.
    """

    needs_target = True
    _goal_settings = ("stop_distance",)

    target = own_target("Where to stop.")
    deceleration = Choice(
        ("normal", "fast", "slow", "custom"),
        help="The time by which the distance is divided: 0.6, 0.3 or 0.9 seconds, or your own.",
    )
    time = Number(
        0.6,
        unit="s",
        shown_when=("deceleration", ("custom",)),
        help="A longer time gives a gentler stop.",
    )
    activation_distance = Number(
        0,
        unit="length",
        help="Do nothing while the target is farther away than this. 0 means no limit.",
    )
    tolerance = Number(
        0,
        unit="length",
        _auto="(0.15 if agent.touches_target else 0.05) * agent.radius",
        help="How near the agent must be to have arrived. 0 means a twentieth of its radius.",
    )
    stop_distance = own_stop_distance()


Row = cython.struct(
    head=RowHeader,
    target=TargetRef,
    time=cython.double,
    activation_distance=cython.double,
    tolerance=cython.double,
    deceleration=cython.int,
    stop_distance=cython.float,
)


@steers(Arrive)
def steer(context: Context, row: pointer[Row]) -> Vec:
    if row.activation_distance > 0:
        mark_circle(context, context.agent.position, row.activation_distance)
    target = locate(context, row.target)
    if not target.found:
        return ZERO
    if 0 < row.activation_distance < length(target.position - context.agent.position):
        return ZERO
    outline = outline_of(context, row.target, target)
    target.touch = 0 if outline else target.touch
    target = with_range(context, target, row.stop_distance)
    if outline and (target.range == 0 or target.hidden):
        target = at_nearest_wall(context, target, outline)
    times: cython.double[4] = [NORMAL, FAST, SLOW, row.time]
    return want(context, arrival(context, target, times[row.deceleration], row.tolerance))
