from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef extern from *:
    # Seconds by which arriving divides the distance.
    const double FAST "0.3"
    const double NORMAL "0.6"
    const double SLOW "0.9"
    const double TOUCHING "0.15"  # radii of gap at which an agent has arrived at another

cdef double braking_speed(Context context, double distance, double end_speed) noexcept nogil
cdef double arrival_speed(Context context, double distance, double time) noexcept nogil
cdef double stopping_distance(Context context, double speed) noexcept nogil
cdef double speed_at_lock(Context context, double lock) noexcept nogil
cdef double turn_in_distance(Context context, Vec before, Vec after) noexcept nogil
cdef double corner_speed(Context context, Vec before, Vec after, double room) noexcept nogil
cdef Vec arrival(Context context, TargetState goal, double time, double tolerance) noexcept nogil
