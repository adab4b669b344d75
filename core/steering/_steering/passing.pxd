from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._storage.agent cimport Detour

cdef Vec pass_wall(
    Context context, Vec heading, double reach, bint moves, Detour* detour
) noexcept nogil
