from steering._math.vector cimport Vec
from steering._navigation.corner_graph cimport CornerGraph
from steering._navigation.route cimport Route, Trip
from steering._spatial.edges cimport Location

cdef extern from *:
    Vec NOWHERE "(Vec2{1e300, 0})"  # is no search's source, and no post's centre

cdef enum:
    LEAST_WORK = 60  # that any request costs, in expansions of a node

cdef void add_corner(Trip trip, Location at) noexcept nogil

cdef class GroupSearch:
    cdef CornerGraph graph  # with the posts, if there are any
    cdef CornerGraph plain  # without them
    cdef Location goal
    cdef Location substitute
    cdef bint has_substitute
    cdef Route before[1]  # the route that is being replaced

    cdef void begin(self, CornerGraph graph, Location goal) noexcept
    cdef void allow_posts(self, CornerGraph plain) noexcept
    cdef bint gave_up(self) noexcept
    cdef long long work(self) noexcept nogil
    cdef long long own_work(self) noexcept
    cdef bint plan(self, Trip trip) noexcept nogil
    cdef bint plan_alone(self, Trip trip, int guides) noexcept nogil
    cdef void fall_back(self, Trip trip)
    cdef void count_setback(self, Trip trip) noexcept nogil
