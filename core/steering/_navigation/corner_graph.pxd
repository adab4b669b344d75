cimport cython
from steering._math.heap cimport Heap
from steering._math.machine cimport Runner
from steering._math.vector cimport Vec
from steering._navigation.landmarks cimport Bounds, Landmarks
from steering._navigation.queues cimport Queuer
from steering._navigation.sight cimport GraphNode, NodeSet, View
from steering._spatial.edges cimport Location, QueryFilter

# How much trouble a search takes. All zero means as much as the best way needs.
cdef struct Effort:
    int patience  # expansions after which it hurries, or 0
    int look_work  # what an expansion is charged for a look that may be needed
    long long limit  # of the work, at which it gives up; or 0

@cython.final
cdef class CornerGraph:
    cdef object layout  # of the walls that it was made for
    cdef object array  # of the nodes
    cdef object storage  # the same, with the room that is left
    cdef QueryFilter walls[1]
    cdef QueryFilter end_walls[1]  # for the legs to and from the graph
    cdef Vec barrier  # no way crosses it; see Route
    cdef Vec barrier_half
    cdef Queuer queuer[1]
    cdef double radius
    cdef double own_radius  # of the agent that is planned for, who may stand nearer to a wall
    cdef GraphNode* nodes
    cdef NodeSet all[1]
    cdef Heap heap[1]
    cdef long long search
    cdef Location source
    cdef bint outward  # agents go from the source, not to it
    cdef Vec hint
    cdef View view[1]  # from the start that is planned for
    cdef Landmarks landmarks
    cdef int guides  # the landmarks that new searches may use
    cdef Effort effort
    cdef bint gave_up
    cdef double greed  # the weight of the estimate
    cdef long long expansions
    cdef long long hurries_at
    cdef bint guided  # this one does
    cdef Bounds bounds[1]  # of the hint
    cdef double best  # the cost of the way that was found last
    cdef long long work
    cdef long long pulling  # the part of it that has gone into making the shared tree straight
    cdef double work_per_length  # of a line of sight
    cdef list arrays
    cdef object branches
    cdef list lanes  # copies for other threads

    cdef void* keep(self, array) except? NULL
    cdef void take_nodes(self, nodes, branches)
    cdef void follow_links(self)
    cdef object lane(self, int number)
    cdef void look_ahead(self, int first, int end, Runner run, int threads) noexcept
    cdef void add_landmarks(self, int count, Runner run, int threads)
    cdef void look_round(self, Location start) noexcept nogil
    cdef double estimate(self, int index) noexcept nogil
    cdef void start_search(self, Location source, double radius, Vec hint, bint outward) noexcept nogil
    cdef double leg_cost(self, int parent, Location at) noexcept nogil
    cdef void offer(self, int index, int parent, double cost, bint by_link) noexcept nogil
    cdef void relax(self, int parent, int* neighbors, int count) noexcept nogil
    cdef int straightened(self, int parent, Location at, double radius) noexcept nogil
    cdef void hurry(self) noexcept nogil
    cdef bint goes_on(self) noexcept nogil
    cdef int expand(self) noexcept nogil
    cdef bint sees(self, Location start, Location end, double radius) noexcept nogil
    cdef bint improves(self, int other, Location at, double radius, double gain) noexcept nogil
    cdef int entry_for(self, Location start) noexcept nogil


cdef inline Location location_of(CornerGraph graph, int index) noexcept nogil:
    """That of a node, or for -1 the search's source."""
    return graph.nodes[index].at if index >= 0 else graph.source

cdef inline double cost_at(CornerGraph graph, int index) noexcept nogil:
    return graph.nodes[index].cost if index >= 0 else 0.0
