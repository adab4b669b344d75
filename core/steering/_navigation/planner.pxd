from steering._navigation.corner_graph cimport CornerGraph
from steering._navigation.route cimport Trip
from steering._navigation.search cimport GroupSearch
from steering._spatial.edges cimport Location, Walls
from steering._storage.agent cimport AgentRef, Footing
from steering._storage.rows cimport Tables

cdef struct Requests:
    unsigned char* places  # by slot: 1 + the place of the behaviour that wants a route, or 0
    Tables* tables
    Walls* walls

cdef class Planner:
    cdef object corners
    cdef object baked_corners
    cdef object post_corners
    cdef object areas
    cdef int layers
    cdef list bottoms
    cdef list tops
    cdef dict graphs

    cdef int plan(self, Requests* requests, int cursor, int ticks) except -1
    cdef void serve_more(
        self, GroupSearch search, tuple key, Requests* requests, int first, int count, long long budget
    )
    cdef void plan_one(self, Trip trip)
    cdef object find_route(self, AgentRef agent, Footing* footing, Location goal, Walls* walls)
    cdef list all_corners(self, Trip trip)
    cdef GroupSearch begin_search(self, Trip trip, Location goal)
    cdef void serve(self, GroupSearch search, Trip trip)
    cdef bint minds_posts(self, AgentRef agent) except -1
    cdef tuple group_key(self, Trip trip)
    cdef tuple graph_key(self, Trip trip)
    cdef CornerGraph graph_for(self, Trip trip, bint posts)
