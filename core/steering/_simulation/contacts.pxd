from steering._simulation.context cimport Context
from steering._simulation.state cimport StateRef

cdef double find_contacts(Context context) noexcept nogil
cdef void solve_contacts(StateRef state, int threads) noexcept nogil
