from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._storage.agent cimport Detour

cdef extern from *:
    const double WARNING "0.6"  # seconds of travel that a probe covers, beyond the braking distance
    const double DEAD_AHEAD "0.02"  # radians within which a wall offers no side of its own
    const double WALL_CLEARANCE "1.5"  # radii from its centre to a wall that an agent goes round

cdef Vec round_walls(Context context, Vec desired, double distance, Detour* detour) noexcept nogil
cdef double within_aim(Context context, double reach) noexcept nogil
cdef Vec keep_clear(Context context, Vec heading, double ahead) noexcept nogil
