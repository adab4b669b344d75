from steering._engine.state cimport TickRef
from steering._engine.vec cimport Vec
from steering.behaviors._vehicle cimport Quarry

cdef Vec toward(TickRef tick, Quarry* quarry, Vec point) noexcept nogil
cdef Vec away(TickRef tick, Vec threat, Vec point, double panic_distance) noexcept nogil
