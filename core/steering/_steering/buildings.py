"""Targets that have an outline, and are reached at their wall."""

import cython
from cython import declare, pointer
from cython.cimports.steering._math.scalar import TINY2, clamp
from cython.cimports.steering._math.vector import Vec, dot, length, length2, unit, vec, x_of, y_of
from cython.cimports.steering._steering.buildings import SIDE_NUMBERS
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import TargetState
from cython.cimports.steering._storage.rows import Asset

from steering._kernel import kernel


@kernel
def nearest_on(outline: pointer[Asset], point: Vec, gap: cython.p_double) -> Vec:
    """Return the nearest point of an outline, and the distance to it, which is 0 from inside."""
    best, gap[0] = point, 1e300
    winding: cython.int = 0
    for index in range(outline.rows):
        side: cython.p_double = outline.data + index * SIDE_NUMBERS
        start = vec(side[0], side[1])
        along, offset = vec(side[2], side[3]) - start, point - start
        foot = start + along * clamp(dot(offset, along) / (length2(along) + TINY2), 0, 1)
        distance: float = length(point - foot) - side[4]
        if distance < gap[0]:
            best, gap[0] = foot + unit(point - foot) * side[4], distance
        left: float = x_of(along) * y_of(offset) - y_of(along) * x_of(offset)
        if side[5] != 0 and side[1] <= y_of(point) < side[3] and left > 0:
            winding += 1
        elif side[5] != 0 and side[3] <= y_of(point) < side[1] and left < 0:
            winding -= 1
    gap[0] = 0 if winding else max(gap[0], 0.0)
    return best if gap[0] > 0 else point


@kernel
def at_nearest_wall(context: Context, target: TargetState, outline: pointer[Asset]) -> TargetState:
    """Return a building as a target for a behaviour that plans no route."""
    gap = declare(cython.double[1])
    target.position += nearest_on(outline, context.agent.position - target.position, gap)
    target.radius, target.touch, target.range, target.hidden = 0, context.agent.radius, 0, False
    return target
