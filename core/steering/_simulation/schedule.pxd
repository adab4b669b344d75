from steering._steering.state cimport StateRef

cdef void run_tick(StateRef state, int threads) noexcept nogil
