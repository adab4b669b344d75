# The walls that flyers meet. In the air, an edge is a convex piece of an obstacle's surface.
# NumPy owns the memory.

from steering._math.vector cimport Vec
from steering._spatial.boxes cimport Branch

cdef enum:  # Edge.kind
    OPEN_WALL  # has no inside
    SOLID_SIDE
    FENCE_SIDE  # of a keep-inside shape

cdef enum:  # Edge.shape
    TRIANGLE  # a, b and c. If solid, cross(b - a, c - a) points out of it
    LID  # a triangle that closes upright sides, which say where the inside is
    UPRIGHT  # a rectangle from a at the bottom to b at the top. c is its level direction
    PILLAR  # all within `thickness` beside the line from a up to b
    CAPSULE  # all within `thickness` of the line from a to b, which may be one point
    DOME  # all that is farther than `thickness` from a

cdef struct Edge:
    Vec a
    Vec b
    Vec c
    double thickness
    int layer
    int obstacle
    int kind
    int shape

# A tree for each part of the level, so that a change copies none of the others.
cdef struct Tree:
    Edge* edges
    Branch* branches
    long long branch_count

cdef struct Walls:
    Tree* trees
    int tree_count
    int lasting_count  # the trees but that of the obstacles that are passing by, which is the last
    int version  # a checksum of those
    int fence_layers  # of all keep-inside shapes

cdef struct QueryFilter:
    Walls* walls
    int mask
    int last_kind  # OPEN_WALL leaves out the closed shapes

ctypedef Edge* EdgeRef
ctypedef QueryFilter* Filter

cdef struct EdgeSearch:
    Filter filter
    Vec start
    Vec move
    Vec low
    Vec high
    double pad
    int tree
    int branch
    int next
    int end
    EdgeRef edge


cdef inline void select_all(Filter filter, Walls* walls, int mask) noexcept nogil:
    filter.walls, filter.mask, filter.last_kind = walls, mask, FENCE_SIDE

cdef inline double thickness_of(Filter filter, EdgeRef edge) noexcept nogil:
    """`closest_on` gives a point of the surface itself."""
    return 0

cdef inline bint has_walls(Filter filter) noexcept nogil:
    return filter.walls.tree_count

cdef inline bint is_on_mesh(Filter walls) noexcept nogil:
    return False

cdef inline void leave_out_borders(Filter copy, Filter walls) noexcept nogil:
    copy[0] = walls[0]

cdef inline Vec third_corner(EdgeRef edge) noexcept nogil:
    return edge.c if edge.shape <= LID else edge.a
