from steering._math.machine cimport Job

cdef enum:
    CHUNK = 256  # whole blocks of LANES
    MAX_WORKERS = 64  # a world refuses more threads

cdef int start_workers(int threads, int count) noexcept
cdef void run_job(Job job, void* subject, int count, int threads) noexcept nogil
