from steering._math.heap cimport Heap
from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter, QueryFilter

cdef enum:
    CONES = 12
    BLOCKERS = 4  # remembered for each cone
    ALL_BLOCKERS = BLOCKERS * CONES

cdef struct GraphNode:
    Vec point
    Vec outward  # away from its corner
    double cost  # from the search's source; this and `parent` hold if `search` is the current one
    long long search
    int parent
    int neighbor_count  # -1 until the neighbors are first needed
    int neighbors[CONES]

cdef class CornerGraph:
    cdef QueryFilter walls[1]
    cdef QueryFilter end_walls[1]  # for the legs to and from the graph
    cdef Vec barrier  # no way crosses it; see Route
    cdef Vec barrier_half
    cdef double radius
    cdef double own_radius  # of the agent that is planned for, who may stand nearer to a wall
    cdef GraphNode* nodes
    cdef Vec* points
    cdef int count
    cdef double spacing
    cdef Heap heap[1]
    cdef long long search
    cdef Vec source
    cdef Vec hint
    cdef long long work
    cdef list arrays

    cdef void place_nodes(self, corners)
    cdef int visible_from(self, Filter walls, Vec point, double radius, int enough, int* found) noexcept
    cdef void start_search(self, Vec source, double radius, Vec hint) noexcept
    cdef void relax(self, int parent, Vec point, double cost, int* neighbors, int count) noexcept
    cdef int expand(self) noexcept
    cdef int entry_for(self, Vec start) noexcept
