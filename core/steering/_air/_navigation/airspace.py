"""What the planner asks of the surfaces. Each question counts its work."""

from typing import Final

from cython import bint, declare, pointer
from cython.cimports.steering._math.vector import (
    ZERO,
    OneVec,
    Vec,
    across,
    dot,
    length2,
    vec3,
)
from cython.cimports.steering._navigation.airspace import CLEARANCE, Airspace
from cython.cimports.steering._spatial.boxes import WallGap
from cython.cimports.steering._spatial.edges import EdgeSearch
from cython.cimports.steering._spatial.geometry import away_from, meets_edge
from cython.cimports.steering._spatial.searches import narrow_search
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import WallHit, no_hit

from steering._kernel import kernel

PUSHES: Final[int] = 8  # a square opening needs two, and one with sharp corners more
STEEPEST: Final[float] = 0.1  # a push across an axis must have this much of a normal, squared


@kernel
def any_hit(space: pointer[Airspace], start: Vec, end: Vec, radii: float) -> WallHit:
    """Return a hit of a ball that moves in a straight line. It need not be the first."""
    search, normal = declare(EdgeSearch[1]), declare(OneVec)
    move, radius = end - start, radii * space.radius
    begin_search(search, space.filter, start, move, radius)
    space.work += 2 + space.walls.tree_count
    while next_edge(search):
        space.work += 2
        share = meets_edge(search.edge, start, move, radius, normal)
        if share <= 1:
            return WallHit(search.edge, share, normal[0])
    return no_hit()


@kernel
def gap_at(space: pointer[Airspace], point: Vec, radii: float) -> WallGap:
    """Return the nearest surface within some radii. The order of the pieces makes no difference."""
    search, nearest = declare(EdgeSearch[1]), WallGap(radii * space.radius, ZERO)
    skew = vec3(1, 0.0123, 0.000151)
    begin_search(search, space.filter, point, ZERO, nearest.distance)
    space.work += 1
    while next_edge(search):
        space.work += 1
        gap = away_from(search.edge, point)
        ties: bint = gap.distance == nearest.distance and dot(gap.normal - nearest.normal, skew) > 0
        if gap.distance < nearest.distance or ties:
            nearest = gap
            narrow_search(search, ZERO, max(gap.distance, 0.0) + 1e-6 * space.radius)
    return nearest


@kernel
def find_room(space: pointer[Airspace], point: pointer[Vec], axis: Vec, reach: float) -> float:
    """Move a point off the surfaces, across a unit axis or 0, and by `reach` radii at most.

    Returns the radii from there to the nearest, which is CLEARANCE if it has found that much.
    """
    start = at = point[0]
    wanted, best = CLEARANCE * space.radius, -1e300
    for _ in range(PUSHES):
        gap = gap_at(space, at, CLEARANCE)
        if gap.distance > best:
            best, point[0] = gap.distance, at
        away = across(gap.normal, axis)
        if gap.distance >= 0.995 * wanted or length2(away) < STEEPEST:
            break
        at += away * ((1.001 * wanted - gap.distance) / length2(away))
        if length2(at - start) > (reach * space.radius) ** 2:
            break
    return best / space.radius
