# Where the cells of space lie in the neighbour grid's hash table.

from steering._math.scalar cimport cell_of
from steering._math.vector cimport Vec, x_of, y_of, z_of

cdef enum:
    LANES = 8  # agents in a row share fewer of their neighbours than on the ground
    TIERS = 3
    MOST_ROWS = 16  # along y, and along z
    MAX_SPANS = 2 * MOST_ROWS * MOST_ROWS  # a row may wrap round. `rows_are_apart` limits the rows


cdef inline long long tier_of(Vec point, double per_cell) noexcept nogil:
    return cell_of(z_of(point), per_cell)

cdef inline long long bucket_of(
    long long buckets, long long column, long long row, long long tier
) noexcept nogil:
    """The two steps were found by a random search.

    Among any n by m rows, up to MOST_ROWS, the starts are over 1 / (6 n m) of the table apart.
    """
    cdef unsigned long long phase = <unsigned long long>row * 0x94E3812926A4D000ULL
    phase = (phase + <unsigned long long>tier * 0xA411741518269800ULL) >> 32
    return (<long long>((phase * buckets) >> 32) + column) & (buckets - 1)

cdef inline bint rows_are_apart(Vec size, double per_cell, long long buckets) noexcept nogil:
    cdef double width = x_of(size) * per_cell + 2
    cdef double rows = y_of(size) * per_cell + 2
    cdef double tiers = z_of(size) * per_cell + 2
    return max(rows, tiers) <= MOST_ROWS and 6 * rows * tiers * (width + 1) <= buckets
