from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter, Location

cdef bint crosses_floor(Filter walls, Vec eye, double start, Vec point, double end) noexcept nogil
cdef bint crosses_border(Filter walls, Location eye, Location point, double height) noexcept nogil
