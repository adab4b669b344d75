from steering._navigation.route cimport Trip
from steering._steering.context cimport Context

cdef enum:
    MOST_EDGES = 96  # that a plan is tested against; of more, the nearest are kept

cdef void review_crossing(Context context, Trip trip, double touch) noexcept nogil
