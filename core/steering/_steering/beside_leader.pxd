from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef TargetState beside_leader(
    Context context, TargetState leader, Vec frame, Vec offset
) noexcept nogil
