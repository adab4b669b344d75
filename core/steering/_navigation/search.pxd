from steering._math.vector cimport Vec
from steering._navigation.corner_graph cimport CornerGraph
from steering._navigation.route cimport Route, RouteRef
from steering._storage.agent cimport AgentRef

cdef extern from *:
    const double NOWHERE "1e300"  # a point that is no search's source, and no post's centre

cdef enum:
    LEAST_WORK = 60  # that any request costs, in expansions of a node

cdef class GroupSearch:
    cdef CornerGraph graph  # with the posts, if there are any
    cdef CornerGraph plain  # without them
    cdef Vec goal
    cdef Vec substitute
    cdef bint has_substitute
    cdef Route before  # the route that is being replaced

    cdef void begin(self, CornerGraph graph, Vec goal) noexcept
    cdef void allow_posts(self, CornerGraph plain) noexcept
    cdef long long work(self) noexcept
    cdef bint plan(self, RouteRef route, AgentRef agent, int version) except -1
    cdef bint avoid_jam(self, RouteRef route, AgentRef agent) except -1
    cdef void fall_back(self, RouteRef route, AgentRef agent)
    cdef void count_setback(self, RouteRef route, AgentRef agent) noexcept
