from steering._spatial.edges cimport Location, QueryFilter, Walls
from steering._storage.agent cimport AgentRef
from steering._storage.footings cimport Footing


cdef class Site:
    cdef QueryFilter walls[1]
    cdef Location center

    cdef bint survey(self, Walls* walls, AgentRef agent, Footing* footing, Location point) except -1
