from steering._math.vector cimport Vec
from steering._navigation.corner_graph cimport CornerGraph
from steering._navigation.route cimport RouteRef
from steering._navigation.search cimport GroupSearch
from steering._spatial.edges cimport Walls
from steering._storage.agent cimport AgentRef
from steering._storage.rows cimport Tables

cdef struct Requests:
    unsigned char* places  # by slot: 1 + the place of the behaviour that wants a route, or 0
    Tables* tables
    Walls* walls

cdef class Planner:
    cdef object corners
    cdef object post_corners
    cdef int layers
    cdef list bottoms
    cdef list tops
    cdef dict graphs

    cdef int plan(self, Requests* requests, int cursor, int ticks) except -1
    cdef void plan_one(self, RouteRef route, AgentRef agent, Walls* walls)
    cdef object find_route(self, AgentRef agent, Vec goal, Walls* walls)
    cdef list all_corners(self, RouteRef route, AgentRef agent, Walls* walls)
    cdef GroupSearch begin_search(self, AgentRef agent, Walls* walls, Vec goal)
    cdef void serve(self, GroupSearch search, RouteRef route, AgentRef agent, Walls* walls)
    cdef bint minds_posts(self, AgentRef agent) except -1
    cdef tuple graph_key(self, AgentRef agent)
    cdef CornerGraph graph_for(self, AgentRef agent, Walls* walls, bint posts)
