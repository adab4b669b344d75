"""Going somewhere in the air, where there are no routes: round each obstacle as it comes."""

from cython import bint
from cython.cimports.steering._math.vector import Vec, length, unit
from cython.cimports.steering._steering.approach import arrival
from cython.cimports.steering._steering.context import NO_AIM, Context
from cython.cimports.steering._steering.detour import round_walls
from cython.cimports.steering._steering.perception import TargetState

from steering._kernel import kernel


@kernel
def travel(context: Context, target: TargetState, time: float, tolerance: float) -> Vec:
    leads: bint = context.intent.way == NO_AIM
    desired = arrival(context, target, time, tolerance)
    if not leads:
        return desired
    desired = round_walls(context, desired, 0, context.agent.detour)
    if context.agent.detour.memory > 0:
        context.intent.aim = unit(desired) * length(context.intent.aim)
    return desired
