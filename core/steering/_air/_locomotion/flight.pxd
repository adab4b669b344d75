from steering._math.vector cimport Vec
from steering._steering.context cimport Context, Handling
from steering._storage.rows cimport RowHeader

cdef struct FlightRow:
    RowHeader head
    Handling handling
    double max_climb
    double max_dive
    double min_speed
    double max_bank
    double known_climb  # the angles whose sines `handling` has
    double known_dive

cdef Vec fly(Context context, FlightRow* row) noexcept nogil
