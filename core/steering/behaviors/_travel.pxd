from steering._math.vector cimport Vec
from steering._simulation.context cimport Context
from steering._simulation.perception cimport TargetState

cdef void keep_route(Context context, TargetState target) noexcept nogil
cdef Vec walk_route(Context context, TargetState goal, Vec after, double beyond) noexcept nogil
cdef Vec travel(Context context, TargetState target, double time, double tolerance) noexcept nogil
cdef TargetState beside_leader(
    Context context, TargetState leader, Vec frame, Vec offset
) noexcept nogil
cdef bint is_at_range(Context context, TargetState target) noexcept nogil
