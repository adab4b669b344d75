from steering._engine.state cimport Job, StateRef

cdef void hire(int threads) noexcept
cdef void run(Job job, StateRef state, int count, int threads) noexcept nogil
