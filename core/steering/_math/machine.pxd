# What systems spell differently: atomics, threads and prefetching.

cdef extern from *:
    """
    #if defined(_WIN32)
      extern "C" __declspec(dllimport) int __stdcall SwitchToThread(void);
      #define steering_yield() SwitchToThread()
    #else
      #include <sched.h>
      #define steering_yield() sched_yield()
    #endif
    #define steering_add(x, n) __atomic_fetch_add(&(x), n, __ATOMIC_ACQ_REL)
    #define steering_swap(x, n) __atomic_exchange_n(&(x), n, __ATOMIC_ACQ_REL)
    #define steering_load(x) __atomic_load_n(&(x), __ATOMIC_ACQUIRE)
    /* Without the empty statement, GCC deletes a function that only prefetches. */
    #define steering_prefetch(p) do { __builtin_prefetch(p); __asm__ volatile(""); } while (0)
    #if defined(__x86_64__)
      #define steering_preclaim(p) __asm__ volatile("prefetchw %0" : : "m"(*(const char*)(p)))
    #else
      #define steering_preclaim(p) do { __builtin_prefetch(p, 1); __asm__ volatile(""); } while (0)
    #endif
    """
    # These three are macros, which change the very variable that they are given.
    long long atomic_add "steering_add"(long long counter, long long amount) noexcept nogil
    long long atomic_swap "steering_swap"(long long counter, long long value) noexcept nogil
    long long atomic_load "steering_load"(long long counter) noexcept nogil
    void yield_core "steering_yield"() noexcept nogil
    void prefetch "steering_prefetch"(void* memory) noexcept nogil
    void preclaim "steering_preclaim"(void* memory) noexcept nogil

cdef extern from "pythread.h" nogil:
    ctypedef void* Lock "PyThread_type_lock"
    Lock new_lock "PyThread_allocate_lock"()
    int acquire "PyThread_acquire_lock"(Lock lock, int wait)
    void release "PyThread_release_lock"(Lock lock)
    long start_thread "(long)PyThread_start_new_thread"(void (*main)(void*) noexcept nogil, void* argument)

ctypedef void (*Job)(void* subject, int first, int end) noexcept nogil
# Shares the range from 0 to `count` among threads. The lower layers are given one by the schedule.
ctypedef void (*Runner)(Job job, void* subject, int count, int threads) noexcept nogil


cdef inline void* data_of(array) except? NULL:
    """Where a NumPy array's first element is."""
    return <void*><size_t>array.ctypes.data

cdef inline void fetch(void* memory, int lines) noexcept nogil:
    """Ask for some cache lines that will soon be needed."""
    cdef int line
    for line in range(lines):
        prefetch(<char*>memory + 64 * line)

cdef inline void claim(void* memory, int lines) noexcept nogil:
    """Like `fetch`, for lines that will be written. Other cores give up their copies meanwhile."""
    cdef int line
    for line in range(lines):
        preclaim(<char*>memory + 64 * line)

cdef inline void* numbers_of(array, str kind) except? NULL:
    """Like `data_of`, for an array from outside. A typed memoryview is slow to compile."""
    if array.dtype != kind or not array.flags.carray:
        raise ValueError(f"a buffer must be a writable, contiguous array of {kind}")
    return data_of(array)

cdef extern from * nogil:
    int lowest_bit "__builtin_ctzll"(unsigned long long bits) noexcept  # its place; one must be set
