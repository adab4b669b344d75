from steering._engine.state cimport StateRef, TickRef
from steering._engine.vec cimport Vec

cdef Vec parting(StateRef state, int rank, int other) noexcept nogil
cdef int find_contacts(TickRef tick) noexcept nogil
cdef void solve_contacts(StateRef state, int threads) noexcept nogil
