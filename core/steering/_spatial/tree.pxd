from steering._math.vector cimport Vec, any_above, cross, x_of, y_of
from steering._spatial.boxes cimport Branch
from steering._spatial.edges cimport DOORWAY, OFF_MESH, POST, EdgeRef, EdgeSearch, Filter, bars
from steering._spatial.flood cimport end_flood
from steering._spatial.searches cimport aim_search
from steering._spatial.surface cimport next_border


cdef inline void begin_search(
    EdgeSearch* search, Filter filter, Vec start, Vec move, double pad
) noexcept nogil:
    search.flood.done = -1
    aim_search(search, filter, start, move, pad)
    search.branch = filter.first_branch

cdef inline void abandon_search(EdgeSearch* search) noexcept nogil:
    """A search on a mesh needs this if it is left before `next_edge` has returned false."""
    end_flood(search.flood)

cdef inline bint stops_route(Filter filter, EdgeRef edge) noexcept nogil:
    if edge.kind != DOORWAY:
        return edge.kind <= filter.last_kind and not (edge.kind == POST and edge.a == filter.spared)
    return filter.for_route and bars(filter.walls.ground.gates + edge.index, filter.keys, filter.wary)

cdef inline bint concerns(Filter filter, EdgeRef edge) noexcept nogil:
    cdef bint is_near = (
        ((edge.layer & filter.mask) != 0) & (edge.bottom < filter.head) & (edge.top > filter.feet)
    )
    if edge.kind < POST:
        return is_near & (edge.kind <= filter.last_kind)
    return is_near and stops_route(filter, edge)

cdef inline bint overlaps(EdgeSearch* search, Branch* box) noexcept nogil:
    if any_above(box.low, search.high) | any_above(search.low, box.high):
        return False
    # Is the box wholly to one side of the segment? Both sides are doubled.
    cdef Vec size = box.high - box.low
    return abs(cross(search.move, box.low + box.high - search.start - search.start)) <= (
        abs(x_of(search.move)) * (y_of(size) + 2 * search.pad)
        + abs(y_of(search.move)) * (x_of(size) + 2 * search.pad)
    ) * (1 + 1e-9)

cdef inline bint next_edge(EdgeSearch* search) noexcept nogil:
    """Point `search.edge` at the next edge. Returns false when there is none."""
    cdef Branch* box
    while True:
        while search.next < search.end:
            search.edge = &search.filter.walls.edges[search.next]
            search.next += 1
            if concerns(search.filter, search.edge):
                return True
        if search.branch >= search.filter.branch_count:
            return search.filter.here.polygon != OFF_MESH and next_border(search)
        box = &search.filter.walls.branches[search.branch]
        if overlaps(search, box):
            search.next = box.first
            search.end = box.first + box.count
            search.branch += 1
        else:
            search.branch = box.skip
