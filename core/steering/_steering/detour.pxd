from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._storage.agent cimport Detour

cdef extern from *:
    const double WARNING "0.6"  # seconds of travel that a probe covers, beyond the braking distance
    const double DEAD_AHEAD "0.02"  # radians within which a wall offers no side of its own

cdef Vec round_walls(Context context, Vec desired, double distance, Detour* detour) noexcept nogil
