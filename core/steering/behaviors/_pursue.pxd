from steering._math.vector cimport Vec
from steering._simulation.context cimport Context
from steering._simulation.perception cimport TargetState

cdef Vec predicted(Context context, TargetState target) noexcept nogil
