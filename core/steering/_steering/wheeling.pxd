from steering._math.vector cimport Vec
from steering._navigation.route cimport Trip
from steering._steering.context cimport Context

cdef void choose_swing(Context context, Trip trip) noexcept nogil
cdef Vec swing_round(Context context, Trip trip, Vec desired) noexcept nogil
