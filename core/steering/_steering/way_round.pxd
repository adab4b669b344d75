from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._storage.agent cimport Detour
from steering._steering.outline cimport Course

cdef extern from *:
    const double MEMORY "0.3"  # seconds for which the side is kept once the way looks free

cdef void find_way(Context context, Detour* detour, Course* course, double front) noexcept nogil
cdef bint is_walled_in(Context context, Course* course) noexcept nogil
cdef Vec past_obstacle(Context context, Vec point, Vec onward) noexcept nogil
