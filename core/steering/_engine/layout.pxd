cdef void* sample() noexcept
