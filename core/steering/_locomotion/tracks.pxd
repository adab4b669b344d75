from steering._locomotion.driver cimport Driver
from steering._locomotion.traffic cimport Track
from steering._locomotion.way cimport Way
from steering._steering.context cimport Context

cdef Track* begin_track(Context context, Driver* driver) noexcept nogil
cdef void show_track(Context context, Driver* driver, Way* way) noexcept nogil
