from steering._engine.state cimport StateRef, TickRef

cdef enum:
    SORTED_AT_ONCE = 32  # a shorter loop would be unrolled, and then not vectorised

# Ranges of ranks.
cdef struct Spans:
    int count
    int total
    int first[128]
    int end[128]

cdef void spans_in(StateRef state, double complex low, double complex high, Spans* spans) noexcept nogil
cdef double look(TickRef tick, double distance) noexcept nogil
cdef int pick_nearest(
    TickRef tick, double distance, int most, int* chosen, double* farthest
) noexcept nogil
cdef bint anyone_awake_near(StateRef state, int rank, double distance) noexcept nogil
cdef list slots_within(StateRef state, double complex center, double distance)
