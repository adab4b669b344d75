from steering._locomotion.traffic cimport Traffic
from steering._locomotion.way cimport Way
from steering._math.vector cimport Vec
from steering._steering.context cimport Context

cdef void keep_to_side(Context context, Traffic* traffic, Way* way) noexcept nogil
cdef void order_in_file(Context context, Traffic* traffic, Way* way) noexcept nogil
cdef Vec within_banks(Context context, Vec wanted) noexcept nogil
