from steering._engine.state cimport Branch, EdgeRef, SieveRef
from steering._engine.vec cimport Vec, cross, vec

# A search for the edges that may lie within `pad` of a segment.
cdef struct Search:
    SieveRef sieve
    Vec start
    Vec move
    Vec low
    Vec high
    double pad
    int branch
    int next
    int end
    EdgeRef edge


cdef inline void narrow(Search* search, Vec move, double pad) noexcept nogil:
    """Set how far the search reaches. That may shrink while it runs."""
    search.move = move
    search.pad = pad
    search.low = search.start + vec(min(move.real, 0.0) - pad, min(move.imag, 0.0) - pad)
    search.high = search.start + vec(max(move.real, 0.0) + pad, max(move.imag, 0.0) + pad)

cdef inline void begin(
    Search* search, SieveRef sieve, Vec start, Vec move, double pad
) noexcept nogil:
    search.sieve = sieve
    search.start = start
    search.branch = search.next = search.end = 0
    # The extra covers rounding, so that an edge that is only just touched is found.
    narrow(search, move, pad + 1e-13 * (abs(start.real) + abs(start.imag) + 1))

cdef inline bint concerns(SieveRef sieve, EdgeRef edge) noexcept nogil:
    return (
        ((edge.layer & sieve.mask) != 0) & (edge.kind <= sieve.last_kind)
        & (edge.bottom < sieve.head) & (edge.top > sieve.feet)
    )

cdef inline bint overlaps(Search* search, Branch* box) noexcept nogil:
    if (
        (box.low.real > search.high.real) | (box.high.real < search.low.real)
        | (box.low.imag > search.high.imag) | (box.high.imag < search.low.imag)
    ):
        return False
    # Is the box wholly to one side of the segment? Both sides are doubled.
    cdef Vec size = box.high - box.low
    return abs(cross(search.move, box.low + box.high - search.start - search.start)) <= (
        abs(search.move.real) * (size.imag + 2 * search.pad)
        + abs(search.move.imag) * (size.real + 2 * search.pad)
    ) * (1 + 1e-9)

cdef inline bint advance(Search* search) noexcept nogil:
    """Point `search.edge` at the next edge. Returns false when there is none."""
    cdef Branch* box
    while True:
        while search.next < search.end:
            search.edge = &search.sieve.walls.edges[search.next]
            search.next += 1
            if concerns(search.sieve, search.edge):
                return True
        if search.branch >= search.sieve.walls.branch_count:
            return False
        box = &search.sieve.walls.branches[search.branch]
        if overlaps(search, box):
            search.next = box.first
            search.end = box.first + box.count
            search.branch += 1
        else:
            search.branch = box.skip
