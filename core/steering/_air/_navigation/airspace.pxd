from steering._math.vector cimport Vec
from steering._spatial.boxes cimport WallGap
from steering._spatial.edges cimport QueryFilter, Walls, select_all
from steering._spatial.walls cimport WallHit

cdef extern from *:
    # Radii from every surface at which the points of a route lie, where there is room. An opening
    # 25% wider than the body has that, even if the radius was rounded up by 6%.
    const double CLEARANCE "1.17"
    const double LEG_CLEARANCE "1.1"  # the same for a straight way that cuts others short

# The air that is free for one size of body.
cdef struct Airspace:
    Walls walls[1]
    QueryFilter filter[1]
    double radius
    long long work  # in tests of one piece of surface

cdef WallHit any_hit(Airspace* space, Vec start, Vec end, double radii) noexcept nogil
cdef WallGap gap_at(Airspace* space, Vec point, double radii) noexcept nogil
cdef double find_room(Airspace* space, Vec* point, Vec axis, double reach) noexcept nogil


cdef inline void open_airspace(Airspace* space, Walls* walls, int mask) noexcept nogil:
    """Routes do not lead round obstacles that are passing by."""
    space.walls[0] = walls[0]
    space.walls.tree_count = walls.lasting_count
    select_all(space.filter, space.walls, mask)

cdef inline bint is_free(Airspace* space, Vec start, Vec end, double radii) noexcept nogil:
    return not any_hit(space, start, end, radii).edge
