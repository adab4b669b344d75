from steering._math.vector cimport Vec
from steering._steering.context cimport Context

cdef Vec free_velocity(Context context, double swing) noexcept nogil
cdef double room_ahead(Context context, Vec heading, double angle, double radius, double reach) noexcept nogil
cdef double stopping_distance(Context context) noexcept nogil
cdef void stop_beside_others(Context context) noexcept nogil
cdef bint parks(Context context) noexcept nogil
cdef Vec park(Context context) noexcept nogil
cdef bint makes_way(Context context) noexcept nogil
cdef int gear_toward(Context context, Vec wanted, int gear) noexcept nogil
cdef Vec roll(Context context, double speed) noexcept nogil
