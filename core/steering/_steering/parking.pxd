from steering._math.vector cimport Vec
from steering._spatial.neighbors cimport NEAR_ROOM
from steering._steering.context cimport Context

cdef enum:
    PARKING_POINTS = 5  # enough for half a circle, and the place

# Those who have stopped round a goal, as offsets from it.
cdef struct Parked:
    Vec offsets[NEAR_ROOM]  # one for each neighbour at most
    double radii[NEAR_ROOM]  # summed
    int count

# The way round a heap to a free place at its edge, as offsets from the vehicle.
cdef struct Parking:
    Vec points[PARKING_POINTS]
    int count  # 0 if nobody has taken its goal
    bint is_there

cdef void find_parking(Context context, Parking* parking) noexcept nogil
cdef Vec way_to_parking(Context context) noexcept nogil
