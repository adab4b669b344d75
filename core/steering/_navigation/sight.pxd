from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter, Location

cdef enum:
    FEW_CONES = 12
    CONES = 32  # of an exact graph
    BLOCKERS = 4  # remembered for each cone
    ALL_BLOCKERS = BLOCKERS * CONES
    MAX_WINDOWS = 16384  # that wait at one time; a power of two

cdef struct GraphNode:
    Location at
    Vec outward  # where there is more room, times how much of it to use
    # For the end of a link:
    int other_end  # a node, or -1
    int entrance  # if the link may be entered here; see Footing
    double link_cost
    # These hold if `search` is the current one:
    long long search
    double cost  # from the search's source
    double length
    int parent
    int by_link  # to the parent
    int neighbor_count  # -1 until the neighbors are first needed
    int neighbors[CONES]

# The directions between which a polygon is seen, less than a half turn; or 0 for all round.
cdef struct Window:
    Vec first
    Vec last
    int polygon

# The nodes are in the order of their x, or on a mesh in that of their polygons.
cdef struct NodeSet:
    GraphNode* nodes
    Vec* points
    int count
    double spacing  # the mean distance between them
    bint exact  # has more cones, and its searches pull ways straight as they go
    int visits  # to polygons, in the last look
    # By polygon:
    int* firsts  # node
    int* waiting  # where its last window was put
    Window* windows  # a ring

cdef int visible_from(
    NodeSet* nodes, Filter walls, Location eye, double radius, int enough, int* found
) noexcept nogil
