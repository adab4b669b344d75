from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter
from steering._steering.context cimport Context

cdef bint sees_past(Context context, Filter walls, Vec eye, Vec point) noexcept nogil
