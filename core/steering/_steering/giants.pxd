from steering._math.vector cimport Vec
from steering._steering.context cimport Context

cdef extern from *:
    const double GIANT "2.0"  # times an agent's radius, from which another would carry it along

cdef bint is_before_giant(Context context, int index) noexcept nogil
cdef Vec away_from_giant(Context context, int other) noexcept nogil
