from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef Vec predicted(Context context, TargetState target) noexcept nogil
