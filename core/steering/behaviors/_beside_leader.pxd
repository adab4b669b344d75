from steering._math.vector cimport Vec
from steering._simulation.context cimport Context
from steering._simulation.perception cimport TargetState

cdef TargetState beside_leader(
    Context context, TargetState leader, Vec frame, Vec offset
) noexcept nogil
