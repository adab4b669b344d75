from steering._locomotion.driver cimport Driver
from steering._math.vector cimport Vec
from steering._steering.context cimport Context, Handling
from steering._storage.rows cimport RowHeader

cdef extern from *:
    const double CAR_TURN "3.0"  # radii; a small car's circle, for a disc that covers its length

cdef struct CarRow:
    RowHeader head
    Handling handling
    Driver driver  # it must come here, where other cars look for it
    int can_reverse
    double turning_radius
    double corner_speed
    int reversing  # its tail leads the way
    int backing  # the sign of the turn for which it goes against that way, or 0
    float backed  # how far

cdef Vec drive_car(Context context, CarRow* row) noexcept nogil
