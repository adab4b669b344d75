# The air has no floors.

from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter
from steering._steering.context cimport Context
from steering._steering.line_of_sight cimport sees_past
from steering._steering.perception cimport TargetState, fixed_point

cdef inline bint is_on_other_floor(Context context, TargetState target) noexcept nogil:
    return False

cdef inline bint sees_from(Context context, Vec step, TargetState target) noexcept nogil:
    return sees_past(context, context.filter, context.agent.position + step, target.position)

cdef inline Vec stand_in_for(Context context, TargetState target, Filter walls) noexcept nogil:
    walls[0] = context.filter[0]
    return target.position

cdef inline TargetState point_on_floor(Filter walls, Vec point) noexcept nogil:
    return fixed_point(point)
