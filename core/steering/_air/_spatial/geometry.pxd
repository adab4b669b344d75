from steering._math.vector cimport Vec
from steering._spatial.boxes cimport WallGap
from steering._spatial.edges cimport OPEN_WALL, EdgeRef, EdgeSearch, Filter

cdef extern from *:
    const double FAR "8e9"

cdef WallGap away_from(EdgeRef edge, Vec point) noexcept nogil
cdef Vec way_out(EdgeRef edge, Vec point, double beyond) noexcept nogil
cdef double meets_edge(EdgeRef edge, Vec start, Vec move, double radius, Vec* normal) noexcept nogil
cdef bint encloses(Filter walls, Vec point) noexcept nogil


cdef inline Vec closest_on(EdgeRef edge, Vec point) noexcept nogil:
    cdef WallGap gap = away_from(edge, point)
    return point - gap.normal * gap.distance

cdef inline double inset_at(EdgeSearch* search) noexcept nogil:
    return 0

cdef inline bint is_closed(EdgeRef edge) noexcept nogil:
    return edge.kind != OPEN_WALL
