"""How a flyer without a route gets past a wall."""

from cython import bint, declare, pointer
from cython.cimports.steering._math.vector import ZERO, Vec
from cython.cimports.steering._steering.context import NO_AIM, Context
from cython.cimports.steering._steering.detour import keep_clear, within_aim
from cython.cimports.steering._steering.outline import Course
from cython.cimports.steering._steering.way_round import find_way
from cython.cimports.steering._storage.agent import Detour

from steering._kernel import kernel


@kernel
def pass_wall(
    context: Context, heading: Vec, reach: float, moves: bint, detour: pointer[Detour]
) -> Vec:
    """A surface has no two ends to choose between, so a flyer looks for its outline."""
    detour.memory = max(0.0, detour.memory - context.dt)
    has_aim: bint = context.intent.way != NO_AIM
    course = declare(Course[1])
    course[0] = Course(
        heading, within_aim(context, 1e300 if has_aim else reach), has_aim, False, 0, ZERO
    )
    if not moves or course.distance <= 0:
        return heading
    find_way(context, detour, course, reach)
    return keep_clear(context, course.heading, within_aim(context, reach))
