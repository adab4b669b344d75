cdef void think(void* subject, int first, int end) noexcept nogil
cdef void move_touching(void* subject, int first, int end) noexcept nogil
