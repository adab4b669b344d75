from steering._engine.state cimport AgentRef, StateRef

cdef double stride_of(AgentRef agent, double dt) noexcept nogil
cdef void build_index(StateRef state, int threads) noexcept nogil


cdef inline long long cell_of(double coordinate, double per_cell) noexcept nogil:
    cdef double cells = coordinate * per_cell
    cdef long long whole = <long long>cells
    return whole - (cells < whole)

cdef inline long long bucket_of(long long buckets, long long column, long long row) noexcept nogil:
    """A row of cells lies in consecutive buckets.

    Rows start at multiples of the golden ratio, which keeps nearby rows from sharing buckets.
    """
    cdef unsigned long long phase = (<unsigned long long>row * 0x9E3779B97F4A7C15ULL) >> 32
    return (<long long>((phase * buckets) >> 32) + column) & (buckets - 1)
