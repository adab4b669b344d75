# The bounds of a search for edges, which tree.pxd runs.

from steering._math.vector cimport ZERO, Vec, lower, manhattan, splat, upper
from steering._spatial.edges cimport EdgeSearch, Filter

cdef inline void narrow_search(EdgeSearch* search, Vec move, double pad) noexcept nogil:
    """Set how far the search reaches. That may shrink while it runs."""
    search.move = move
    search.pad = pad
    search.low = search.start + (lower(move, ZERO) - splat(pad))
    search.high = search.start + (upper(move, ZERO) + splat(pad))

cdef inline void aim_search(
    EdgeSearch* search, Filter filter, Vec start, Vec move, double pad
) noexcept nogil:
    search.filter = filter
    search.start = start
    search.branch = search.next = search.end = 0
    # The extra covers rounding, so that an edge that is only just touched is found.
    narrow_search(search, move, pad + 1e-13 * (manhattan(start) + 1))
