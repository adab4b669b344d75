from steering._navigation.corner_graph cimport CornerGraph
from steering._navigation.graphs cimport Graphs
from steering._navigation.preparation cimport Preparation
from steering._navigation.requests cimport Requests
from steering._navigation.route cimport Trip
from steering._navigation.search cimport GroupSearch
from steering._spatial.edges cimport Location, Walls
from steering._spatial.tree cimport begin_search
from steering._storage.agent cimport AgentRef
from steering._storage.footings cimport Footing

cdef class Planner:
    cdef Graphs graphs

    cdef int plan(self, Requests* requests, int cursor, int ticks, bint is_changing, dict readiness) except -1
    cdef int serve_round(
        self, Requests* requests, int cursor, long long budget, bint standing, Preparation preparation
    ) except -1
    cdef long long plan_unshared_goals(
        self, Requests* requests, CornerGraph graph, int guides, list slots, long long budget
    ) except -1
    cdef void serve_more(
        self, GroupSearch search, tuple key, Requests* requests, int first, int count, long long budget
    )
    cdef void plan_one(self, Trip trip)
    cdef object find_route(
        self, AgentRef agent, Footing* footing, Location goal, Walls* walls, double within
    )
    cdef list all_corners(self, Trip trip)
    cdef GroupSearch begin_search(self, Trip trip, Location goal)
    cdef bint serve(self, GroupSearch search, Trip trip)
    cdef bint minds_posts(self, AgentRef agent) except -1
    cdef tuple group_key(self, Trip trip)
