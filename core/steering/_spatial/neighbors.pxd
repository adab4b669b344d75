from steering._math.vector cimport Vec, splat
from steering._spatial.cells cimport MAX_SPANS, TIERS
from steering._spatial.grid cimport Grid

cdef enum:
    MAX_NEAR = 512 * TIERS  # bodies that one search lists; see _steering/crowding.py
    NEAR_ROOM = 600 * TIERS  # holds those, MAX_GIANTS, the agent itself and SORTED_AT_ONCE more
    MOST_SIFTED = 4096 * TIERS  # candidates that a search goes through to see if they are a crowd
    MAX_CHOSEN = 32  # the setting `max_neighbors` refuses more
    SORTED_AT_ONCE = 32  # a shorter loop would be unrolled, and then not vectorised

# Ranges of ranks.
cdef struct Spans:
    int count
    int total
    int first[MAX_SPANS]
    int end[MAX_SPANS]

# The bodies near one body, in no order.
cdef struct NeighborList:
    int count
    double searched  # how far the search did look
    int ranks[NEAR_ROOM]
    double distances2[NEAR_ROOM]
    Spans spans[1]  # where they were found

# The nearest few of a NeighborList.
cdef struct Nearest:
    int count
    double farthest
    int ranks[MAX_CHOSEN]

cdef void spans_in(Grid* grid, Vec low, Vec high, Spans* spans) noexcept nogil
cdef void add_giants(Grid* grid, Vec center, NeighborList* near) noexcept nogil
cdef int find_neighbors(
    Grid* grid, int rank, double distance, double least, NeighborList* near
) noexcept nogil
cdef void pick_nearest(
    NeighborList* near, double distance, double limit2, int most, Nearest* nearest
) noexcept nogil
cdef list slots_within(Grid* grid, Vec center, double distance)


cdef inline void spans_round(Grid* grid, Vec center, double distance, Spans* spans) noexcept nogil:
    spans_in(grid, center - splat(distance), center + splat(distance), spans)
