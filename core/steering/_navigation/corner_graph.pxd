from steering._math.heap cimport Heap
from steering._math.vector cimport Vec
from steering._navigation.sight cimport GraphNode, NodeSet
from steering._spatial.edges cimport Location, QueryFilter

cdef class CornerGraph:
    cdef QueryFilter walls[1]
    cdef QueryFilter end_walls[1]  # for the legs to and from the graph
    cdef Vec barrier  # no way crosses it; see Route
    cdef Vec barrier_half
    cdef double radius
    cdef double own_radius  # of the agent that is planned for, who may stand nearer to a wall
    cdef GraphNode* nodes
    cdef NodeSet all[1]
    cdef Heap heap[1]
    cdef long long search
    cdef Location source
    cdef bint outward  # agents go from the source, not to it
    cdef Vec hint
    cdef double best  # the cost of the way that was found last
    cdef long long work
    cdef long long pulling  # the part of it that has gone into making the shared tree straight
    cdef double work_per_length  # of a line of sight
    cdef list arrays

    cdef void* keep(self, array) except? NULL
    cdef void take_nodes(self, nodes)
    cdef void start_search(self, Location source, double radius, Vec hint, bint outward) noexcept
    cdef double leg_cost(self, int parent, Location at) noexcept
    cdef void offer(self, int index, int parent, double cost, bint by_link) noexcept
    cdef void relax(self, int parent, int* neighbors, int count) noexcept
    cdef int straightened(self, int parent, Location at, double radius) noexcept
    cdef int expand(self) noexcept
    cdef bint sees(self, Location start, Location end, double radius) noexcept
    cdef bint improves(self, int other, Location at, double radius, double gain) noexcept
    cdef int entry_for(self, Location start) noexcept


cdef inline Location location_of(CornerGraph graph, int index) noexcept:
    """That of a node, or for -1 the search's source."""
    return graph.nodes[index].at if index >= 0 else graph.source

cdef inline double cost_at(CornerGraph graph, int index) noexcept:
    return graph.nodes[index].cost if index >= 0 else 0.0
