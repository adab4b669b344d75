from steering._math.machine cimport Runner
from steering._steering.context cimport Context
from steering._steering.state cimport StateRef

cdef double find_contacts(Context context) noexcept nogil
cdef void solve_contacts(StateRef state, Runner run, int threads) noexcept nogil
