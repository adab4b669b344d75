from steering._math.checks cimport ensure
from steering._math.vector cimport Vec
from steering._spatial.edges cimport OFF_MESH, EdgeRef, EdgeSearch, Filter, Ground, Location

cdef extern from *:
    const double BORDER_GAP "0.001"  # radii that a centre keeps from a border, against rounding

# A straight way over the mesh.
cdef struct Walk:
    Location end  # as far as it got
    EdgeRef border  # that stopped it, or null
    double cost
    double lowest  # of the polygons on the way
    double highest

cdef double height_at(Ground* ground, int polygon, Vec point) noexcept nogil
cdef Walk walk(Filter walls, Location start, Vec end) noexcept nogil
cdef bint next_border(EdgeSearch* search) noexcept nogil
cdef bint next_floor(EdgeSearch* search, Filter walls, Location* found) noexcept nogil
cdef Location moved_in(Ground* ground, Location at, double gap) noexcept nogil
cdef Location nearest_location(
    Filter walls, Vec point, double height, double limit, double gap
) noexcept nogil


cdef inline bint may_enter(Filter walls, int polygon) noexcept nogil:
    """Whether the agent may use a polygon of its own map."""
    if polygon == OFF_MESH:
        return False
    ensure(0 <= polygon < walls.walls.ground.polygon_count)
    return walls.walls.ground.polygons[polygon].navigation_layers & walls.navigation_layers != 0

cdef inline bint is_own(Filter walls, int polygon) noexcept nogil:
    """Whether the agent may use any polygon."""
    cdef bint on_map = walls.walls.ground.polygons[polygon].navigation_map == walls.navigation_map
    return on_map and may_enter(walls, polygon)

cdef inline void stand_at(Filter walls, Location here, double radius) noexcept nogil:
    """Select the walls that stop a body at a location. One off the mesh changes nothing."""
    if here.polygon != OFF_MESH:
        walls.here, walls.inset = here, (1 - BORDER_GAP) * radius
        walls.feet, walls.head = here.height, here.height + (walls.head - walls.feet)
        walls.branch_count = walls.walls.unbaked_branches
        walls.fence_count = walls.walls.unbaked_fences

cdef inline void copy_at(Filter copy, Filter walls, Location here, double radius) noexcept nogil:
    copy[0] = walls[0]
    stand_at(copy, here, radius)
