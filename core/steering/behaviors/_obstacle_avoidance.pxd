from steering._math.vector cimport Vec
from steering._simulation.context cimport Context

cdef extern from *:
    const double DEAD_AHEAD "0.02"  # radians within which a wall offers no side of its own

# The side on which an agent is going round a wall (+1, -1 or 0), and for how long it keeps to it.
cdef struct Detour:
    float side
    float memory

cdef Vec round_walls(Context context, Vec desired, double distance, Detour* detour) noexcept nogil
