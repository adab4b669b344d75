from steering._math.vector cimport Vec
from steering._navigation.route cimport Trip
from steering._steering.context cimport Context

cdef void look_for_gate(Context context, Trip trip, bint due, double touch) noexcept nogil
cdef Vec heed_gate(Context context, Trip trip, Vec desired) noexcept nogil
