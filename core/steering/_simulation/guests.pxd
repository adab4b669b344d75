from steering._steering.state cimport StateRef

cdef void describe_all(StateRef state, int threads) noexcept nogil
