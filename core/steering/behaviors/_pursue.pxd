from steering._engine.state cimport TickRef
from steering._engine.vec cimport Vec
from steering.behaviors._vehicle cimport Quarry

cdef Vec predicted(TickRef tick, Quarry* quarry) noexcept nogil
