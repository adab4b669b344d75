cdef enum:
    CHUNK = 256  # whole blocks of LANES
    MAX_WORKERS = 64  # a world refuses more threads

ctypedef void (*Job)(void* subject, int first, int end) noexcept nogil

cdef int hire(int threads, int count) noexcept
cdef void run_job(Job job, void* subject, int count, int threads) noexcept nogil
