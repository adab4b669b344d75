from steering._steering.parking cimport Parking
from steering._math.vector cimport Vec
from steering._navigation.route cimport ROUTE_POINTS
from steering._steering.context cimport Context

cdef enum:
    WAY_POINTS = ROUTE_POINTS + 5  # the corners, the end, and the marks of a lane

# What is left of a car's route, as offsets from the car.
cdef struct Way:
    Vec points[WAY_POINTS]
    double rests[WAY_POINTS]  # the length after each
    int count
    int marks  # so many of the first points are no corners, and it may not cut them
    double slack  # by which it may miss the last
    bint can_reverse  # on it
    bint in_lane  # see fairway.py
    bint stops  # the last point is where it parks

cdef void add_point(Way* way, Vec point) noexcept nogil
cdef void measure_way(Way* way) noexcept nogil
cdef bint read_way(Context context, Parking* parking, bint can_reverse, Way* way) noexcept nogil
cdef int leg_at(Way* way, int leg, Vec point) noexcept nogil
cdef Vec aim_from(Way* way, int leg, Vec point, double lead) noexcept nogil
