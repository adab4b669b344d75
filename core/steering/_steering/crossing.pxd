from steering._math.vector cimport Vec
from steering._navigation.route cimport Trip
from steering._steering.context cimport Context

cdef enum:
    MOST_EDGES = 96  # that a plan is tested against; of more, the nearest are kept

# A plan: to go to a place, and to leave it at a time.
cdef struct Siding:
    Vec place
    double time
    bint waits
    double cost  # seconds

cdef void review_crossing(Context context, Trip trip, double touch) noexcept nogil
