from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter, Location

cdef extern from *:
    const double AMPLE "1e4"  # square radii of ground that nobody would call a sealed yard

cdef double room_at(Filter walls, Location at, double radius) noexcept nogil
cdef bint are_joined(Filter walls, int polygon, int other) noexcept nogil
