from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef Vec toward(Context context, TargetState target, Vec point) noexcept nogil
cdef Vec away(Context context, TargetState threat, Vec point, double panic_distance) noexcept nogil
