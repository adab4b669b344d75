from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState
from steering._spatial.edges cimport Location

cdef bint is_in_sight(Context context, Location eye, TargetState target) noexcept nogil  # ground only
cdef TargetState with_range(Context context, TargetState target, double distance) noexcept nogil
