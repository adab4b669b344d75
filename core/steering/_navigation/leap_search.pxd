from steering._navigation.leap_graph cimport LeapGraph, Whereabouts

# A way to the goal that begins at a stop.
cdef struct Prospect:
    double cost
    int stop
    int onward  # the next stop, or -1 at its end
    int hop  # that leads there, or -1 for a walk

# What a search knows of a stop.
cdef struct Branching:
    Prospect prospect
    double bound  # the cost of the best way that is known to work, or 0
    double length
    long long work  # the stops that were closed, up to this one; 0 while it is open
    int root  # where the way ends
    int take_off  # the stop of its first leap, or -1

cdef class LeapSearch:
    cdef object arrays
    cdef Branching* ways
    cdef Prospect* heap
    cdef int heap_count
    cdef int goal
    cdef str name  # in the ledger of the budget
    cdef list shunned
    cdef object stand_ins  # all stops, the nearest to the goal first
    cdef int next_stand_in
    cdef long long work

    cdef void begin(self, LeapGraph graph, int goal, list shunned)
    cdef void offer(self, Prospect prospect, bint works)
    cdef Prospect take(self) noexcept
    cdef void seed(self, LeapGraph graph)
    cdef bint is_shunned(self, LeapGraph graph, int stop) except -1
    cdef void close(self, LeapGraph graph, Prospect prospect)
    cdef long long work_for(self, LeapGraph graph, Whereabouts* start, long long limit) except -1
    cdef int entry_for(self, LeapGraph graph, Whereabouts* start) except -1
