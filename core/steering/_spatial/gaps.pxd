from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter, Location

# A line across a narrow place, from wall to wall.
cdef struct Gap:
    Vec middle
    Vec across  # its direction
    double width

cdef Gap gap_through(Filter walls, Location at, double radius, double limit) noexcept nogil
