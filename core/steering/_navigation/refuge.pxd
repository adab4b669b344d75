from steering._navigation.corner_graph cimport CornerGraph
from steering._navigation.danger cimport Danger
from steering._navigation.route cimport Trip
from steering._navigation.search cimport GroupSearch
from steering._spatial.edges cimport Location
from steering._storage.rows cimport RowHeader

# What steering tells navigation about a threat, which is where the route's `wanted` is.
cdef struct Threat:
    float speed
    float touch  # the distance at which it has caught the agent
    int flies

# The row of a behaviour that asks for routes AWAY starts like this.
cdef struct FugitiveRow:
    RowHeader head
    Threat threat

cdef class EscapeSearch(GroupSearch):
    cdef Danger danger[1]
    cdef object stages
    cdef int runs  # searches so far

    cdef void begin(self, CornerGraph graph, Location goal) noexcept
    cdef bint plan(self, Trip trip) noexcept nogil
