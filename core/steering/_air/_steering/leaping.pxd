# A flyer does not leap.

from steering._math.vector cimport ZERO, Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef inline bint may_leap(Context context) noexcept nogil:
    return False

cdef inline void feel_floor_ends(Context context) noexcept nogil:
    pass
