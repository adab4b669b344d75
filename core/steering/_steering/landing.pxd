from steering._math.vector cimport ZERO, Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef inline Vec land(Context context, TargetState* goal) noexcept nogil:
    """Only flyers land. A walker's route ends where its body fits."""
    return ZERO
