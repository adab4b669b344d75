from steering._navigation.corner_graph cimport CornerGraph
from steering._spatial.edges cimport Location

cdef enum:
    THREAT_NODES = 400  # nearest to the threat, that its search goes through
    MOST_LOOPS = 32  # of more, the longest are kept
    OPEN = 1
    CLOSED = 2

# What is known of a node of the graph.
cdef struct Stage:
    double lead  # the length of the threat's way to it
    int source  # the node before it on that way, or -1
    int state  # 0, OPEN or CLOSED
    # The same for the one who escapes:
    double run
    int before
    int by_link
    int run_state  # the same, plus the `base` of that search

# The far side of an obstacle that can be run round. The threat's two ways there are equally long.
cdef struct Loop:
    Location at
    double lead
    double girth  # about the length of the way round
    int ends[2]  # the nodes to either side

# How far a threat has to go, to anywhere near it.
cdef struct Danger:
    Location threat
    double radius  # with which it passes walls
    double frontier  # the nodes that were not searched are at least this far; 0 if there are none
    bint walks  # or else walls mean nothing to it
    Stage* stages  # by node
    int count
    int closed[THREAT_NODES]
    int loop_count
    Loop loops[MOST_LOOPS]

cdef void spread_danger(CornerGraph graph, Danger* danger) noexcept nogil
cdef double lead_at_node(CornerGraph graph, Danger* danger, int index) noexcept nogil
cdef double lead_at(CornerGraph graph, Danger* danger, Location at) noexcept nogil
