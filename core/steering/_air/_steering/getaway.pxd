from steering._math.vector cimport ZERO, Vec
from steering._steering.containment_row cimport Getaway
from steering._steering.context cimport Context

cdef inline Vec way_past_threat(Context context, Getaway* plan, double front) noexcept nogil:
    """A flyer can also get past above and below, so it only turns from the wall."""
    return ZERO
