from steering._math.vector cimport Vec
from steering._simulation.context cimport Context
from steering._simulation.perception cimport TargetState

cdef bint is_in_sight(Context context, Vec eye, Vec point) noexcept nogil
cdef TargetState with_range(Context context, TargetState target, double distance) noexcept nogil
