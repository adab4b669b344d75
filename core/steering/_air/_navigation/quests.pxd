from steering._math.vector cimport Vec
from steering._navigation.octree cimport Octree
from steering._navigation.pool cimport Polyline, Pool
from steering._navigation.search cimport Search
from steering._spatial.boxes cimport Branch

cdef enum:  # Quest.outcome
    UNDECIDED
    FOUND
    NOT_FOUND

cdef class Quest:
    cdef Octree octree
    cdef int stamp  # the octree's, when it began
    cdef double body
    cdef bint may_squeeze
    cdef Vec goal
    cdef Vec wanted
    cdef Branch box[1]
    cdef Search shared  # from the goal
    # For the flyer whose turn it is:
    cdef Search own  # from its start
    cdef Pool entries
    cdef int outcome
    cdef int steps
    cdef int best  # the best label of `own` so far
    cdef double merit  # of that
    cdef int best_at  # the steps of `own` when it was found
    cdef int meeting  # a node that both searches have reached, or -1
    cdef int joint  # the label of `shared` that the start is best joined to
    cdef double joint_cost

    cdef void begin(self, Octree octree, job)
    cdef Search search_from(self, Vec point, bint is_free)
    cdef void turn_to(self, Vec start)
    cdef void join(self, int label) noexcept
    cdef void judge(self) noexcept
    cdef bint step_shared(self) except? -1
    cdef bint step_own(self) except? -1
    cdef bint step(self) except? -1
    cdef Polyline way(self)
    cdef Polyline way_to_best(self)
    cdef bint shares_fate(self, Vec start) except? -1
