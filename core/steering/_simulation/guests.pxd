from steering._steering.state cimport StateRef

cdef void describe_all(StateRef state, int threads) noexcept nogil
cdef void admit_all(StateRef state, double* elevations, int threads) noexcept nogil  # air only
