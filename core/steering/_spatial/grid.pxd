# The neighbour grid. A body's slot is its number for life, and its rank is its place in this
# tick's order by cell.

from steering._math.vector cimport Vec, x_of, y_of

cdef enum:
    MAX_GIANTS = 32

cdef struct Grid:
    # By slot. The caller of `sort_by_bucket` fills these two:
    int* buckets
    float* reaches  # radius plus stride
    int* ranks
    # By rank:
    int* slots
    Vec* positions  # the caller fills this after sorting; it can be read a block beyond its end
    int* starts  # by bucket: its first rank
    int count
    int bucket_count  # a power of two
    double cell
    double per_cell
    # Giants are the bodies that are too large or fast for a cell. Every search tests them.
    int giants[MAX_GIANTS]  # ranks
    double giant_reach[MAX_GIANTS]
    int giant_count
    double reach  # the largest of all the others

cdef void sort_by_bucket(Grid* grid, unsigned char* taken, int slot_count) noexcept nogil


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

cdef inline long long bucket_at(Grid* grid, Vec point) noexcept nogil:
    cdef long long column = cell_of(x_of(point), grid.per_cell)
    return bucket_of(grid.bucket_count, column, cell_of(y_of(point), grid.per_cell))
