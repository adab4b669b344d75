from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef double way_left(Context context, TargetState place) noexcept nogil
cdef bint falls_short(Context context, TargetState place) noexcept nogil
cdef Vec go_on(Context context, TargetState place, Vec after, double beyond) noexcept nogil
cdef TargetState free_place(Context context, Vec point, double height) noexcept nogil
cdef TargetState place_in_sight(Context context, Vec point, double share) noexcept nogil
