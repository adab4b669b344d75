from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter, Location

cdef enum:
    SHORT_LIST = 64  # edges of cost areas, or areas, that a way meets before it allocates

cdef Location moved_to(Filter walls, Location start, Vec end) noexcept nogil
cdef bint passes(
    Filter walls, Location start, Location end, double radius, double short_by
) noexcept nogil
cdef double way_cost(Filter walls, Location start, Vec end) noexcept nogil
cdef bint is_cheapest(Filter walls, Location start, Vec end) noexcept nogil
cdef bint saves_cost(Filter walls, Location start, Vec corner, Vec end) noexcept nogil
cdef double cost_between(Filter walls, Location start, Location end) noexcept nogil
