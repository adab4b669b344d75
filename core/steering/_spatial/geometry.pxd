# Discs, rays and points against one edge, and which side of the outlines a point is on.

from libc.math cimport sqrt
from steering._math.scalar cimport TINY, clamp
from steering._math.vector cimport Vec, cross, dot, length, length2, perp, unit, vec, y_of
from steering._spatial.boxes cimport WallGap
from steering._spatial.edges cimport (
    DOORWAY, FENCE_SIDE, OPEN_WALL, SIDE, SOLID_SIDE, EdgeRef, EdgeSearch, Filter, QueryFilter,
    leave_out_borders,
)
from steering._spatial.tree cimport begin_search, concerns, next_edge

cdef extern from *:
    const double MISS "2.0"  # any share of a move above 1
    const double SLACK "1e-9"  # share of a length that covers its rounding
    const double FAR "4e9"  # farther than any two points are apart


cdef inline Vec closest_on(EdgeRef edge, Vec point) noexcept nogil:
    cdef double along = clamp(dot(point - edge.a, edge.direction), 0, edge.length)
    return edge.a + edge.direction * along

cdef inline double inset_at(EdgeSearch* search) noexcept nogil:
    return search.filter.inset if search.edge.kind == SIDE else 0.0

cdef inline bint is_closed(EdgeRef edge) noexcept nogil:
    return edge.kind != OPEN_WALL and edge.kind != SIDE

cdef inline Vec side_normal(EdgeRef edge, double height) noexcept nogil:
    return perp(edge.direction) if height >= 0 or edge.kind == SIDE else -perp(edge.direction)

cdef inline WallGap away_from(EdgeRef edge, Vec point) noexcept nogil:
    """The distance from the edge's surface, and the direction that leads away from it."""
    cdef Vec offset = point - edge.a
    cdef double along = dot(offset, edge.direction)
    cdef double height
    if 0 < along < edge.length:
        height = cross(edge.direction, offset)
        return WallGap(abs(height) - edge.thickness, side_normal(edge, height))
    offset = offset if along <= 0 else point - edge.b
    cdef double distance = length(offset)
    cdef Vec normal = offset * (1 / distance) if distance > TINY else perp(edge.direction)
    return WallGap(distance - edge.thickness, normal)

cdef inline Vec way_out(EdgeRef edge, Vec point, double beyond) noexcept nogil:
    """The move that takes a point a little beyond an edge of a closed shape."""
    cdef WallGap gap
    if edge.thickness > 0:
        gap = away_from(edge, point)
        return gap.normal * (beyond - gap.distance)
    return closest_on(edge, point) - point + perp(edge.direction) * beyond

cdef inline double meets_disc(Vec offset, Vec move, double radius) noexcept nogil:
    """The share of a move from `offset` at which it comes within `radius` of the origin."""
    cdef double closing = -dot(offset, move)
    cdef double room = radius * radius * length2(move) - cross(offset, move) ** 2
    if closing <= 0 or room <= 0:
        return MISS
    return max(0.0, (length2(offset) - radius * radius) / (closing + sqrt(room)))

cdef inline double meets_edge(
    EdgeRef edge, Vec start, Vec move, double radius, Vec* normal
) noexcept nogil:
    """The share of the move at which a disc hits the edge; above 1 if it does not.

    A disc that already touches the edge hits it only by moving closer.
    """
    cdef double reach = radius + edge.thickness
    cdef Vec offset = start - edge.a
    cdef double height = cross(edge.direction, offset)
    cdef double rise = cross(edge.direction, move)
    if min(height, height + rise) > reach or max(height, height + rise) < -reach:
        return MISS
    cdef double along = dot(edge.direction, offset)
    cdef double run = dot(edge.direction, move)
    cdef double slack = SLACK * edge.length
    if (
        min(along, along + run) > edge.length + reach + slack
        or max(along, along + run) < -reach - slack
    ):
        return MISS
    cdef WallGap gap
    if abs(height) <= reach and reach > 0:
        gap = away_from(edge, start)
        normal[0] = gap.normal
        if gap.distance <= radius:
            return 0 if dot(move, gap.normal) < -SLACK * (abs(rise) + abs(run)) else MISS
    cdef double closing = -rise if height >= 0 else rise
    cdef double share
    if abs(height) >= reach and closing > 0:
        share = (abs(height) - reach) / closing
        if -slack <= along + run * share <= edge.length + slack:
            normal[0] = side_normal(edge, height)
            return share
    share = meets_disc(offset, move, reach)
    cdef double other = meets_disc(start - edge.b, move, reach)
    if min(share, other) <= 1:
        normal[0] = unit(offset + move * share if share <= other else start - edge.b + move * other)
    return min(share, other)

cdef inline bint encloses(Filter walls, Vec point) noexcept nogil:
    cdef EdgeSearch search[1]
    cdef QueryFilter shapes[1]
    cdef EdgeRef edge
    cdef int solids = 0  # the winding numbers of the two kinds of shape
    cdef int fences = 0
    cdef int index
    cdef bint rises
    leave_out_borders(shapes, walls)
    begin_search(search, shapes, point, vec(FAR, 0), 0)
    while next_edge(search):
        edge = search.edge
        if length2(point - edge.a) < edge.thickness * edge.thickness:
            return True
        rises = y_of(edge.b) > y_of(point)
        if rises != (y_of(edge.a) > y_of(point)) and rises == (cross(edge.b - edge.a, point - edge.a) > 0):
            solids += (1 if rises else -1) * (edge.kind == SOLID_SIDE or edge.kind == DOORWAY)
            fences += (1 if rises else -1) * (edge.kind == FENCE_SIDE)
    if solids == 0 and fences == 0:
        for index in range(walls.fence_count):
            if concerns(walls, walls.walls.fences + index):
                return True
    return solids != 0
