"""Geometry of discs and rays against wall edges."""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._engine.state import (
    FENCE_SIDE,
    OPEN_WALL,
    SOLID_SIDE,
    EdgeRef,
    Plane,
    Sieve,
    SieveRef,
)
from cython.cimports.steering._engine.vec import (
    Vec,
    capped,
    cross,
    dot,
    length,
    length2,
    perp,
    scaled,
    unit,
    vec,
)
from cython.cimports.steering.space._tree import Search, advance, begin, concerns, narrow
from cython.cimports.steering.space._walls import Hit, closest_on

MISS = cython.declare(cython.double, 2.0)  # any share of a move above 1
TINY = cython.declare(cython.double, 1e-9)
FAR = cython.declare(cython.double, 4e9)  # farther than any two points are apart
SLIDES = cython.declare(cython.int, 4)
PUSHES = cython.declare(cython.int, 4)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def away_from(edge: EdgeRef, point: Vec, normal: cython.pointer[Vec]) -> float:
    """Return the distance from the edge's surface, and the direction that leads away from it."""
    offset = point - edge.a
    along = dot(offset, edge.direction)
    if 0 < along < edge.length:
        height = cross(edge.direction, offset)
        normal[0] = perp(edge.direction) if height >= 0 else -perp(edge.direction)
        return abs(height) - edge.thickness
    offset = offset if along <= 0 else point - edge.b
    distance = length(offset)
    normal[0] = scaled(offset, 1 / distance) if distance > 1e-100 else perp(edge.direction)
    return distance - edge.thickness


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def meets_disc(offset: Vec, move: Vec, radius: float) -> float:
    """Return the share of a move from `offset` at which it comes within `radius` of the origin."""
    closing = -dot(offset, move)
    room = radius * radius * length2(move) - cross(offset, move) ** 2
    if closing <= 0 or room <= 0:
        return MISS
    return max(0.0, (length2(offset) - radius * radius) / (closing + sqrt(room)))


def meets(
    edge: EdgeRef, start: Vec, move: Vec, radius: float, normal: cython.pointer[Vec]
) -> float:
    """Return the share of the move at which a disc hits the edge; above 1 if it does not.

    A disc that already touches the edge hits it only by moving closer.
    """
    reach = radius + edge.thickness
    offset = start - edge.a
    height = cross(edge.direction, offset)
    rise = cross(edge.direction, move)
    if min(height, height + rise) > reach or max(height, height + rise) < -reach:
        return MISS
    along = dot(edge.direction, offset)
    run = dot(edge.direction, move)
    slack = TINY * edge.length
    if (
        min(along, along + run) > edge.length + reach + slack
        or max(along, along + run) < -reach - slack
    ):
        return MISS
    if abs(height) <= reach and reach > 0 and away_from(edge, start, normal) <= radius:
        return 0 if dot(move, normal[0]) < -TINY * (abs(rise) + abs(run)) else MISS
    closing = -rise if height >= 0 else rise
    if abs(height) >= reach and closing > 0:
        share = (abs(height) - reach) / closing
        if -slack <= along + run * share <= edge.length + slack:
            normal[0] = perp(edge.direction) if height >= 0 else -perp(edge.direction)
            return share
    share = meets_disc(offset, move, reach)
    other = meets_disc(start - edge.b, move, reach)
    if min(share, other) <= 1:
        normal[0] = unit(offset + move * share if share <= other else start - edge.b + move * other)
    return min(share, other)


def cast(
    sieve: SieveRef, start: Vec, move: Vec, radius: float, hit: cython.pointer[Hit]
) -> cython.bint:
    """Find the first wall that a moving disc hits. With no radius, it is a ray."""
    search = cython.declare(Search)
    normal = cython.declare(Vec)
    begin(cython.address(search), sieve, start, move, radius)
    hit.share = MISS
    while advance(cython.address(search)):
        share = meets(search.edge, start, move, radius, cython.address(normal))
        if share < hit.share and share <= 1:
            hit.share = share
            hit.normal = normal
            hit.edge = search.edge
            narrow(cython.address(search), scaled(move, share), search.pad)
    return hit.share <= 1


def clear(sieve: SieveRef, start: Vec, move: Vec, radius: float) -> cython.bint:
    """Return whether a moving disc hits no wall."""
    search = cython.declare(Search)
    normal = cython.declare(Vec)
    begin(cython.address(search), sieve, start, move, radius)
    while advance(cython.address(search)):
        if meets(search.edge, start, move, radius, cython.address(normal)) <= 1:
            return False
    return True


def slide(sieve: SieveRef, start: Vec, move: Vec, radius: float) -> Vec:
    """Return what is left of a move that slides along the walls that it meets."""
    hit = cython.declare(Hit)
    # A disc must be wider than the rounding of its coordinates.
    radius = max(radius, 1e-13 * (abs(start.real) + abs(start.imag) + length(move)))
    if not cast(sieve, start, move, radius, cython.address(hit)):
        return move
    straight = done = scaled(move, hit.share)
    rest = move
    for _ in range(SLIDES):
        rest = scaled(rest, 1 - hit.share)
        tangent = perp(hit.normal)
        rest = scaled(tangent, dot(rest, tangent))
        if dot(rest, move) <= 0:
            break
        if not cast(sieve, start + done, rest, radius, cython.address(hit)):
            done += rest
            break
        done += scaled(rest, hit.share)
    # Seen from outside a move is one straight step, and that must not cut a corner either.
    return done if clear(sieve, start, done, 0.5 * radius) else straight


def nearest(sieve: SieveRef, point: Vec, limit: float, normal: cython.pointer[Vec]) -> float:
    """Return the distance to the nearest wall, or `limit` if none is nearer."""
    search = cython.declare(Search)
    away = cython.declare(Vec)
    begin(cython.address(search), sieve, point, 0, limit)
    while advance(cython.address(search)):
        distance = away_from(search.edge, point, cython.address(away))
        if distance < limit:
            limit = distance
            normal[0] = away
            narrow(cython.address(search), 0, max(limit, 0.0))
    return limit


def push_out(sieve: SieveRef, point: Vec, radius: float) -> Vec:
    """Return the move that frees a disc from the walls that it overlaps, as far as one can."""
    normal = cython.declare(Vec)
    moved = vec(0, 0)
    for _ in range(PUSHES):
        distance = nearest(sieve, point + moved, radius, cython.address(normal))
        if distance >= radius * (1 - 1e-4):
            break
        moved += slide(sieve, point + moved, normal * (radius - distance), radius)
    return moved if moved == 0 or clear(sieve, point, moved, 1e-3 * radius) else 0


def bounding_planes(
    sieve: SieveRef, point: Vec, radius: float, limit: float, planes: cython.pointer[Plane]
) -> cython.int:
    """Given the nearest wall in `planes[0]`, add the next that is not hidden behind it."""
    search = cython.declare(Search)
    normal = cython.declare(Vec)
    first = vec(planes[0].x, planes[0].y)
    hidden = (planes[0].gap + radius) * 0.99
    count = 1
    begin(cython.address(search), sieve, point, 0, limit)
    while advance(cython.address(search)):
        distance = away_from(search.edge, point, cython.address(normal))
        if distance < limit and distance * dot(normal, first) < hidden:
            limit = distance
            planes[1] = Plane(normal.real, normal.imag, distance - radius)
            count = 2
    return count


def inside(sieve: SieveRef, point: Vec) -> cython.bint:
    """Return whether a point is in a solid shape, or outside all keep-inside shapes."""
    search = cython.declare(Search)
    solids: cython.int = 0
    fences: cython.int = 0
    begin(cython.address(search), sieve, point, FAR, 0)
    while advance(cython.address(search)):
        edge = search.edge
        if length2(point - edge.a) < edge.thickness * edge.thickness:
            return True
        rises: cython.bint = edge.b.imag > point.imag
        if rises != (edge.a.imag > point.imag) and rises == (
            cross(edge.b - edge.a, point - edge.a) > 0
        ):
            solids += (1 if rises else -1) * (edge.kind == SOLID_SIDE)
            fences += (1 if rises else -1) * (edge.kind == FENCE_SIDE)
    if solids == 0 and fences == 0:
        for index in range(sieve.walls.fence_count):
            edge = cython.address(sieve.walls.fences[index])
            if concerns(sieve, edge):
                return True
    return solids != 0


def step_out(sieve: SieveRef, point: Vec, radius: float, stride: float) -> Vec:
    """Return a step from a point that is inside toward the nearest free ground.

    It goes through closed shapes, as it must, but not through open walls.
    """
    walls: Sieve = sieve[0]
    walls.last_kind = OPEN_WALL
    search = cython.declare(Search)
    normal = cython.declare(Vec)
    limit = 2 * radius
    best = vec(0, 0)
    while best == 0 and limit < 8 * FAR:
        begin(cython.address(search), sieve, point, 0, limit)
        while advance(cython.address(search)):
            edge = search.edge
            if edge.kind == OPEN_WALL:
                continue
            distance = away_from(edge, point, cython.address(normal))
            if edge.thickness > 0:
                offset = normal * (0.1 * radius - distance)
            else:
                offset = closest_on(edge, point) - point + perp(edge.direction) * (0.1 * radius)
            if length(offset) < limit and not inside(sieve, point + offset):
                cost = length(offset) * (1 if clear(cython.address(walls), point, offset, 0) else 4)
                best = offset if cost < limit else best
                limit = min(limit, cost)
        limit *= 8
    return slide(cython.address(walls), point, capped(best, stride), radius)
