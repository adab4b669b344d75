"""Bodies and rays against all the walls. geometry.pxd answers for one edge."""

from typing import Final

from cython import bint, declare, pointer
from cython.cimports.steering._math.vector import (
    IN_AIR,
    ZERO,
    OneVec,
    Vec,
    across,
    crease_of,
    dot,
    length,
    manhattan,
)
from cython.cimports.steering._spatial.boxes import WallGap
from cython.cimports.steering._spatial.edges import (
    OPEN_WALL,
    EdgeSearch,
    Filter,
    QueryFilter,
    leave_out_borders,
)
from cython.cimports.steering._spatial.geometry import (
    FAR,
    away_from,
    encloses,
    inset_at,
    is_closed,
    meets_edge,
    way_out,
)
from cython.cimports.steering._spatial.searches import narrow_search
from cython.cimports.steering._spatial.tree import abandon_search, begin_search, next_edge
from cython.cimports.steering._spatial.walls import WallHit, no_hit

from steering._kernel import inline_kernel, kernel

# Walls that one move slides along, and that one body is pushed out of. A corner has two.
SLIDES: Final[int] = 4
PUSHES: Final[int] = 4
CREASE: Final[float] = 1e-6  # radians into the last wall; less is rounding
# A way out that an open wall bars counts as this many times as long.
BARRED: Final[float] = 1e3 if IN_AIR else 4.0


@inline_kernel
def radius_at(search: pointer[EdgeSearch], radius: float) -> float:
    return max(0.0, radius - inset_at(search))


@kernel
def sweep(walls: Filter, start: Vec, move: Vec, radius: float) -> WallHit:
    """Find the first wall that a moving disc hits. With no radius, it is a ray."""
    search = declare(EdgeSearch[1])
    normal = declare(OneVec)
    hit = no_hit()
    begin_search(search, walls, start, move, radius)
    while next_edge(search):
        share = meets_edge(search.edge, start, move, radius_at(search, radius), normal)
        if share < hit.share and share <= 1:
            hit = WallHit(search.edge, share, normal[0])
            narrow_search(search, move * share, search.pad)
    return hit


@kernel
def is_clear(walls: Filter, start: Vec, move: Vec, radius: float) -> bint:
    """Return whether a moving disc hits no wall."""
    search = declare(EdgeSearch[1])
    normal = declare(OneVec)
    begin_search(search, walls, start, move, radius)
    while next_edge(search):
        if meets_edge(search.edge, start, move, radius_at(search, radius), normal) <= 1:
            abandon_search(search)
            return False
    return True


@inline_kernel
def above_rounding(radius: float, start: Vec, move: Vec) -> float:
    """A disc must be wider than the rounding of its coordinates."""
    return max(radius, 1e-13 * (manhattan(start) + length(move)))


@kernel
def slide(walls: Filter, start: Vec, move: Vec, radius: float) -> Vec:
    """Return what is left of a move that slides along the walls that it meets."""
    radius = above_rounding(radius, start, move)
    hit = sweep(walls, start, move, radius)
    if not hit.edge:
        return move
    straight = done = move * hit.share
    rest = move
    before = hit.normal
    for _ in range(SLIDES):
        rest = rest * (1 - hit.share)
        rest = across(rest, hit.normal)
        if IN_AIR and dot(rest, before) < -CREASE * length(rest):
            crease = crease_of(before, hit.normal)
            rest = crease * dot(rest, crease)
        before = hit.normal
        if dot(rest, move) <= 0:
            break
        hit = sweep(walls, start + done, rest, radius)
        if not hit.edge:
            done += rest
            break
        done += rest * hit.share
    # Seen from outside a move is one straight step, and that must not cut a corner either.
    return done if is_clear(walls, start, done, 0.5 * radius) else straight


@kernel
def stop_at_wall(walls: Filter, start: Vec, move: Vec, radius: float) -> Vec:
    """Return the part of a move before the first wall that it meets."""
    hit = sweep(walls, start, move, above_rounding(radius, start, move))
    return move * hit.share if hit.edge else move


@kernel
def nearest_wall(walls: Filter, point: Vec, limit: float) -> WallGap:
    """Find the nearest wall. Its distance is `limit` if none is nearer."""
    search = declare(EdgeSearch[1])
    nearest = WallGap(limit, ZERO)
    begin_search(search, walls, point, ZERO, limit)
    while next_edge(search):
        gap = away_from(search.edge, point)
        gap.distance += inset_at(search)
        if gap.distance < nearest.distance:
            nearest = gap
            narrow_search(search, ZERO, max(gap.distance, 0.0))
    return nearest


@inline_kernel
def is_apart(gap: WallGap, inset: float, known: WallGap) -> bint:
    """The next edge of the same straight wall is no other wall, nor is what lies behind it."""
    return gap.distance * dot(gap.normal, known.normal) < 0.99 * (known.distance - inset)


@kernel
def next_wall(walls: Filter, point: Vec, limit: float, first: WallGap) -> WallGap:
    """Like `nearest_wall`, among the walls that are not hidden behind the `first`."""
    search = declare(EdgeSearch[1])
    nearest = WallGap(limit, ZERO)
    begin_search(search, walls, point, ZERO, limit)
    while next_edge(search):
        gap = away_from(search.edge, point)
        inset = inset_at(search)
        apart: bint = is_apart(gap, inset, first)
        gap.distance += inset
        if gap.distance < nearest.distance and apart:
            nearest = gap
    return nearest


@kernel
def has_third_wall(
    walls: Filter, point: Vec, limit: float, first: WallGap, second: WallGap
) -> bint:
    """Return whether a wall within `limit` is hidden behind neither of two others."""
    search = declare(EdgeSearch[1])
    found: bint = False
    begin_search(search, walls, point, ZERO, limit)
    while next_edge(search):
        gap, inset = away_from(search.edge, point), inset_at(search)
        if gap.distance + inset < limit:
            found |= is_apart(gap, inset, first) and is_apart(gap, inset, second)
    return found


@kernel
def push_out(walls: Filter, point: Vec, radius: float) -> Vec:
    """Return the move that frees a disc from the walls that it overlaps, as far as one can."""
    moved = ZERO
    for _ in range(PUSHES):
        wall = nearest_wall(walls, point + moved, radius)
        if wall.distance >= radius * (1 - 1e-4):
            break
        moved += slide(walls, point + moved, wall.normal * (radius - wall.distance), radius)
    return moved if moved == ZERO or is_clear(walls, point, moved, 1e-3 * radius) else ZERO


@kernel
def is_inside(walls: Filter, point: Vec) -> bint:
    """Return whether a point is in a solid shape, or outside all keep-inside shapes."""
    return encloses(walls, point)


@kernel
def nearest_way_out(walls: Filter, point: Vec, radius: float) -> Vec:
    """Return the way from a point that is inside to the nearest free ground."""
    open_walls, shapes = declare(QueryFilter[1]), declare(QueryFilter[1])
    open_walls[0] = walls[0]
    leave_out_borders(shapes, walls)  # a search for those might go over the whole mesh
    open_walls.last_kind = OPEN_WALL
    search = declare(EdgeSearch[1])
    beyond = 0.1 * radius  # how far past the outline the step aims
    limit = 2 * radius
    best = ZERO
    while best == ZERO and limit < 8 * FAR:
        begin_search(search, shapes, point, ZERO, limit)
        while next_edge(search):
            if not is_closed(search.edge):
                continue
            offset = way_out(search.edge, point, beyond)
            if length(offset) < limit and not is_inside(walls, point + offset):
                cost = length(offset) * (1 if is_clear(open_walls, point, offset, 0) else BARRED)
                best = offset if cost < limit else best
                limit = min(limit, cost)
        limit *= 8
    return best


@kernel
def step_out(walls: Filter, point: Vec, way: Vec, radius: float) -> Vec:
    """Like `slide`, for a body in a closed shape. Only open walls and borders stop that."""
    open_walls = declare(QueryFilter[1])
    open_walls[0] = walls[0]
    open_walls.last_kind = OPEN_WALL
    return slide(open_walls, point, way, radius)
