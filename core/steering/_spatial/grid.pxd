# The neighbour grid. A body's slot is its number for life, and its rank is its place in this
# tick's order by cell.

from steering._math.scalar cimport cell_of
from steering._math.vector cimport Vec, x_of, y_of
from steering._spatial.cells cimport bucket_of, tier_of

cdef enum:
    MAX_GIANTS = 32  # any more count in `Grid.reach`, which widens every search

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


cdef inline long long bucket_at(Grid* grid, Vec point) noexcept nogil:
    cdef long long column = cell_of(x_of(point), grid.per_cell)
    cdef long long row = cell_of(y_of(point), grid.per_cell)
    return bucket_of(grid.bucket_count, column, row, tier_of(point, grid.per_cell))
