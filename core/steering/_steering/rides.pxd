from steering._math.vector cimport Vec
from steering._steering.context cimport Context

cdef Vec ride(Context context) noexcept nogil
