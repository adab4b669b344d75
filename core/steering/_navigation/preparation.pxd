from steering._math.machine cimport Runner
from steering._navigation.corner_graph cimport CornerGraph, Effort

cdef class Preparation:
    cdef dict readiness
    cdef dict records  # of the graphs that have had their share of this tick; None if agents wait
    cdef int version
    cdef int room  # for records
    cdef Runner run
    cdef int threads
    cdef bint is_urgent  # the walls keep changing, so this tick is the only one for a while
    cdef bint is_fleeting  # or they change on every tick, so that landmarks would be wasted

    cdef list begin(self, tuple key)
    cdef long long advance(
        self, CornerGraph graph, tuple key, int goals, int agents, long long budget
    ) except -1
    cdef Effort effort_for(self, CornerGraph graph, tuple key, int agents) except *
    cdef bint is_ready(self, tuple key) except -1
    cdef int guides_for(self, CornerGraph graph, tuple key) except -1
