from steering._math.vector cimport Vec
from steering._steering.context cimport Context, Handling
from steering._storage.rows cimport RowHeader

cdef struct TankRow:
    RowHeader head
    Handling handling
    double turn_rate
    int can_reverse
    int reversing
    double wedged  # seconds; negative while it backs out

cdef Vec drive_tank(Context context, TankRow* row) noexcept nogil
