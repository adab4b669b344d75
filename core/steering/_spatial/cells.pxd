# Where the cells of the plane lie in the neighbour grid's hash table. The plane has one tier.

from steering._math.vector cimport Vec, x_of, y_of

cdef enum:
    LANES = 16  # floats in the widest vector, and ranks in a block
    TIERS = 1  # that a typical search reads
    MAX_SPANS = 128  # two for each row, as a row may wrap round. `rows_are_apart` limits the rows


cdef inline long long tier_of(Vec point, double per_cell) noexcept nogil:
    return 0

cdef inline long long bucket_of(
    long long buckets, long long column, long long row, long long tier
) noexcept nogil:
    """A row of cells lies in consecutive buckets.

    Rows start at multiples of the golden ratio, which keeps nearby rows from sharing buckets.
    """
    cdef unsigned long long phase = (<unsigned long long>row * 0x9E3779B97F4A7C15ULL) >> 32
    return (<long long>((phase * buckets) >> 32) + column) & (buckets - 1)

cdef inline bint rows_are_apart(Vec size, double per_cell, long long buckets) noexcept nogil:
    """Whether the rows of a box are few enough, and share no bucket."""
    cdef double width = x_of(size) * per_cell + 2
    cdef double height = y_of(size) * per_cell + 2
    return not (height > MAX_SPANS // 2 - 2 or 3 * height * (width + 1) > buckets)
