from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef Vec resting_place(Context context, Vec point) noexcept nogil
cdef Vec land(Context context, TargetState* goal) noexcept nogil
