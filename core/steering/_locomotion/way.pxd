from steering._math.vector cimport Vec
from steering._navigation.route cimport ROUTE_POINTS
from steering._steering.context cimport Context

cdef enum:
    WAY_POINTS = ROUTE_POINTS + 2  # the corners, one beside a heap, and the end

# What is left of a car's route, as offsets from the car.
cdef struct Way:
    Vec points[WAY_POINTS]
    double rests[WAY_POINTS]  # the length after each
    int count
    bint stops  # the last point is where it parks

cdef bint read_way(Context context, Way* way) noexcept nogil
cdef int leg_at(Way* way, int leg, Vec point) noexcept nogil
cdef Vec aim_from(Way* way, int leg, Vec point, double lead) noexcept nogil
