from steering._locomotion.manoeuvres cimport Plan
from steering._locomotion.traffic cimport Traffic
from steering._steering.context cimport Context

cdef void pass_arcs(Context context, Plan* plan) noexcept nogil
cdef bint has_left(Context context, Plan* plan) noexcept nogil
cdef double curvature_on(Context context, Plan* plan) noexcept nogil
cdef double speed_on(Context context, Plan* plan, Traffic* traffic) noexcept nogil
