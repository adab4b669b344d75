from steering._math.vector cimport Vec
from steering._navigation.ballistics cimport Ability
from steering._spatial.edges cimport Filter
from steering._storage.leapers cimport Foothold, Leap

cdef enum:  # LeapStop.role has these bits
    TAKES_OFF = 1
    LANDS = 2
    AT_EDGE = 4  # of its floor. Most leaps have such a stop at one end

cdef enum:  # Hop.state
    UNTRIED, FLIABLE, UNFLIABLE

# A place on the ground.
cdef struct LeapStop:
    Foothold at
    Vec outward  # from its floor, if it is at the edge
    int floor  # a polygon, or in side view the first stop of its stretch
    int role
    int first[2]  # two ranges of the stops to which it has a straight walk
    int end[2]
    int first_hop
    int hop_count  # -1 until they are listed
    # What only leaps need; see `measure`:
    float to_edge  # the distance to the true edge of its floor, or 0 at a wall
    float above  # the true floor
    unsigned char is_measured
    unsigned char is_open  # a body can leave the floor here

# A leap or a link that may lead to a stop.
cdef struct Hop:
    double cost
    int source
    int link  # its id, or 0
    int state

# Where on a graph's ground something is.
cdef struct Whereabouts:
    Foothold at
    int first  # the range of the stops to which it has a straight walk; empty if there is no ground
    int end
    int floor
    double low  # in side view, the ends of its floor
    double high

cdef class LeapGraph:
    cdef Ability ability[1]
    cdef public object stop_array
    cdef LeapStop* stops
    cdef int count
    cdef object hop_array
    cdef Hop* hops
    cdef int hop_count
    cdef object by_x  # the stops' numbers, in the order of their x
    cdef int* in_order
    cdef dict links  # by the stop to which they lead: their sources, costs and ids
    cdef dict arcs  # by the coordinates of both ends: the bytes of a Leap, or None
    cdef str name  # in the ledger of the budget
    cdef public dict trees  # the last searches
    cdef public long long tests  # of arcs, so far
    cdef double stretch  # by which the very edges of two floors can shorten a leap

    cdef LeapStop* add_stop(self, Foothold at, int floor, int role) except NULL
    cdef void reorder(self, order)
    cdef void sort_by_x(self)
    cdef int first_from(self, double x) noexcept
    cdef void add_link(self, int source, int landing, double cost, int number)
    cdef void add_hop(self, int source, double cost, int link)
    cdef void list_hops(self, int landing)
    cdef bint can_fly(self, int hop, int landing) except -1
    cdef bint leap_of(self, int hop, int landing, Leap* leap) except -1
    cdef bint find_arc(self, LeapStop* source, LeapStop* landing, Leap* leap) noexcept
    cdef bint find_jump(self, Leap* leap) noexcept
    cdef bint try_apex(self, Leap* leap, double apex) noexcept
    cdef void keep_arcs(self, LeapGraph earlier, changes)
    # What differs with the kind of ground:
    cdef Whereabouts locate(self, Filter walls, Foothold spot) noexcept
    cdef bint walks_straight(self, Filter walls, Whereabouts* start, Whereabouts* end) noexcept
    cdef bint floor_below(self, Filter walls, Foothold spot, Foothold* found) noexcept
    cdef bint stand_near(self, Filter walls, Leap* leap, Vec aside) noexcept
    cdef void measure(self, LeapStop* stop) noexcept
    cdef bint may_pair(self, LeapStop* source, LeapStop* landing) noexcept
    cdef bint is_clear(self, Leap* leap) noexcept
