from steering._engine.state cimport TickRef
from steering._engine.vec cimport Vec

# The side on which an agent is going round a wall (+1, -1 or 0), and for how long it keeps to it.
cdef struct Detour:
    float side
    float memory

cdef Vec round_walls(TickRef tick, Vec desired, double distance, Detour* detour) noexcept nogil
