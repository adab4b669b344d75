from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef TargetState with_range(Context context, TargetState target, double distance) noexcept nogil
