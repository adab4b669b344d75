from steering._engine.state cimport AgentRef, StateRef, TickRef
from steering._engine.vec cimport Vec

cdef void prepare(TickRef tick, StateRef state, AgentRef agent, int rank) noexcept nogil
cdef void decide(TickRef tick) noexcept nogil
