from steering._math.vector cimport (
    ZERO, Vec, any_above, cross, length2, splat, upper, vec3, x_of, y_of, z_of,
)
from steering._spatial.boxes cimport Branch
from steering._spatial.edges cimport EdgeSearch, Filter, Tree
from steering._spatial.searches cimport aim_search


cdef inline void begin_search(
    EdgeSearch* search, Filter filter, Vec start, Vec move, double pad
) noexcept nogil:
    search.tree = 0
    aim_search(search, filter, start, move, pad)

cdef inline void abandon_search(EdgeSearch* search) noexcept nogil:
    pass

cdef inline bint overlaps(EdgeSearch* search, Branch* box) noexcept nogil:
    if any_above(box.low, search.high) | any_above(search.low, box.high):
        return False
    if search.move == ZERO:
        return length2(upper(upper(box.low - search.start, search.start - box.high), ZERO)) <= (
            search.pad * search.pad * (1 + 1e-9)
        )
    # Is the box wholly to one side of the segment, as seen along any axis? Both sides are doubled.
    cdef Vec size = box.high - box.low + splat(2 * search.pad)
    cdef Vec move = upper(search.move, -search.move)
    cdef Vec aside = cross(search.move, box.low + box.high - search.start - search.start)
    cdef Vec allowed = vec3(
        y_of(move) * z_of(size) + z_of(move) * y_of(size),
        z_of(move) * x_of(size) + x_of(move) * z_of(size),
        x_of(move) * y_of(size) + y_of(move) * x_of(size),
    )
    return not any_above(upper(aside, -aside), allowed * (1 + 1e-9))

cdef inline bint next_edge(EdgeSearch* search) noexcept nogil:
    cdef Branch* box
    cdef Tree* tree
    while search.tree < search.filter.walls.tree_count:
        tree = search.filter.walls.trees + search.tree
        while search.next < search.end:
            search.edge = tree.edges + search.next
            search.next += 1
            if search.edge.layer & search.filter.mask and search.edge.kind <= search.filter.last_kind:
                return True
        if search.branch >= tree.branch_count:
            search.tree, search.branch = search.tree + 1, 0
            continue
        box = tree.branches + search.branch
        if overlaps(search, box):
            search.next = box.first
            search.end = box.first + box.count
            search.branch += 1
        else:
            search.branch = box.skip
    return False
