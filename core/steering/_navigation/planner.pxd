from steering._navigation.corner_graph cimport CornerGraph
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
    cdef tuple graph_key(self, AgentRef agent)
    cdef CornerGraph graph_for(self, tuple key, bint posts, Requests* requests, int slot)
