from steering._math.vector cimport ZERO, Vec
from steering._spatial.boxes cimport WallGap
from steering._spatial.edges cimport EdgeRef, Filter

cdef extern from *:
    const double SNUG "0.97"  # radii; a body that touches a wall still fits past it

cdef struct WallHit:
    EdgeRef edge  # null if nothing was hit
    double share  # of the move
    Vec normal

cdef WallHit sweep(Filter walls, Vec start, Vec move, double radius) noexcept nogil
cdef bint is_clear(Filter walls, Vec start, Vec move, double radius) noexcept nogil
cdef Vec slide(Filter walls, Vec start, Vec move, double radius) noexcept nogil
cdef Vec stop_at_wall(Filter walls, Vec start, Vec move, double radius) noexcept nogil
cdef WallGap nearest_wall(Filter walls, Vec point, double limit) noexcept nogil
cdef WallGap next_wall(Filter walls, Vec point, double limit, WallGap first) noexcept nogil
cdef bint has_third_wall(
    Filter walls, Vec point, double limit, WallGap first, WallGap second
) noexcept nogil
cdef Vec push_out(Filter walls, Vec point, double radius) noexcept nogil
cdef bint is_inside(Filter walls, Vec point) noexcept nogil
cdef Vec nearest_way_out(Filter walls, Vec point, double radius) noexcept nogil
cdef Vec step_out(Filter walls, Vec point, Vec way, double radius) noexcept nogil


cdef inline WallHit no_hit() noexcept nogil:
    return WallHit(NULL, 2, ZERO)
