from steering._steering.state cimport StateRef

cdef void build_index(StateRef state, int threads) noexcept nogil
cdef double typical_sight(StateRef state) noexcept nogil
cdef bint anyone_awake_near(StateRef state, int rank, double distance) noexcept nogil
