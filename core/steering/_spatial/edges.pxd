# The walls of a world: straight edges under a tree of bounding boxes. NumPy owns the memory.

from steering._math.vector cimport Vec

cdef enum:  # Edge.kind
    OPEN_WALL  # of a polyline
    SOLID_SIDE  # of a solid shape
    FENCE_SIDE  # of a keep-inside shape
    POST  # an immovable agent, which only routes take for a wall

cdef struct Edge:
    Vec a
    Vec b
    Vec direction  # a closed shape is free on the side of perp(direction)
    double length
    double thickness  # a circle is a thick point
    double bottom
    double top
    int layer
    int kind
    int obstacle
    int index

# A box of the tree, stored in preorder. Leaves have edges.
cdef struct Branch:
    Vec low
    Vec high
    int first
    int count
    int skip

cdef struct Walls:
    Edge* edges
    Branch* branches
    Edge* fences  # one edge of each keep-inside shape
    int branch_count
    int fence_count
    int version

# Selects the walls that concern one agent.
cdef struct QueryFilter:
    Walls* walls
    double feet
    double head
    int mask
    int last_kind  # OPEN_WALL leaves out the closed shapes, and FENCE_SIDE the posts
    Vec spared  # a post here is left out too: it is where the agent is going

ctypedef Edge* EdgeRef
ctypedef QueryFilter* Filter
