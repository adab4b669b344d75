"""Balls, rays and points against one piece of a surface, and which side of them a point is on."""

from typing import Final

import cython
from cython import bint, declare, pointer
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import TINY, TINY2, clamp
from cython.cimports.steering._math.vector import (
    Vec,
    cross,
    dot,
    length,
    length2,
    level,
    manhattan,
    right_of,
    unit,
    upward,
    vec,
    x_of,
    y_of,
    z_of,
)
from cython.cimports.steering._spatial.boxes import WallGap
from cython.cimports.steering._spatial.edges import (
    CAPSULE,
    DOME,
    FENCE_SIDE,
    LID,
    PILLAR,
    SOLID_SIDE,
    TRIANGLE,
    UPRIGHT,
    EdgeRef,
    EdgeSearch,
    Filter,
)
from cython.cimports.steering._spatial.geometry import FAR
from cython.cimports.steering._spatial.tree import begin_search, next_edge

from steering._kernel import inline_kernel, kernel

MISS: Final[float] = 2.0  # any share of a move above 1
SLACK: Final[float] = 1e-9  # share of a length that covers its rounding
TOUCHES: Final[float] = 1e-6  # radii of gap at which a sweep has found its hit
STEPS: Final[int] = 32  # a sweep that only grazes gains one bit in each


@inline_kernel
def from_line(offset: Vec, line: Vec) -> Vec:
    """Return the way from a segment to a point, both given from the segment's start."""
    return offset - line * clamp(dot(offset, line) / (length2(line) + TINY2), 0, 1)


@inline_kernel
def gap_along(offset: Vec, otherwise: Vec) -> WallGap:
    distance = length(offset)
    normal = offset * (1 / distance) if distance > TINY else otherwise
    return WallGap(distance, normal)


@inline_kernel
def from_triangle(edge: EdgeRef, point: Vec) -> WallGap:
    first, second, third = edge.b - edge.a, edge.c - edge.b, edge.a - edge.c
    face = cross(first, second)
    beyond_first: bint = dot(cross(first, point - edge.a), face) <= 0
    beyond_second: bint = dot(cross(second, point - edge.b), face) <= 0
    beyond_third: bint = dot(cross(third, point - edge.c), face) <= 0
    if not (beyond_first or beyond_second or beyond_third):
        face = unit(face)
        height = dot(point - edge.a, face)
        return WallGap(height, face) if height >= 0 else WallGap(-height, -face)
    offset = from_line(point - edge.a, first) if beyond_first else vec(FAR, FAR)
    if beyond_second:
        other = from_line(point - edge.b, second)
        offset = other if length2(other) < length2(offset) else offset
    if beyond_third:
        other = from_line(point - edge.c, third)
        offset = other if length2(other) < length2(offset) else offset
    return gap_along(offset, upward(1))


@inline_kernel
def from_pillar(edge: EdgeRef, point: Vec) -> WallGap:
    side = gap_along(level(point - edge.a), vec(1, 0))
    side.distance -= edge.thickness
    above, below = z_of(point) - z_of(edge.b), z_of(edge.a) - z_of(point)
    end = WallGap(max(above, below), upward(1 if above > below else -1))
    if side.distance > 0 and end.distance > 0:
        return gap_along(side.normal * side.distance + end.normal * end.distance, end.normal)
    return side if side.distance > end.distance else end


@kernel
def away_from(edge: EdgeRef, point: Vec) -> WallGap:
    """Return the distance from the surface, which is negative within a round shape."""
    if edge.shape <= LID:
        return from_triangle(edge, point)
    if edge.shape == PILLAR:
        return from_pillar(edge, point)
    if edge.shape == UPRIGHT:
        offset, right = level(point - edge.a), vec(-y_of(edge.c), x_of(edge.c))
        along = dot(offset, edge.c)
        beyond = along - clamp(along, 0, dot(level(edge.b - edge.a), edge.c))
        above = z_of(point) - clamp(z_of(point), z_of(edge.a), z_of(edge.b))
        return gap_along(right * dot(offset, right) + edge.c * beyond + upward(above), right)
    gap = gap_along(from_line(point - edge.a, edge.b - edge.a), right_of(edge.b - edge.a))
    if edge.shape == DOME:
        return WallGap(edge.thickness - gap.distance, -gap.normal)
    return WallGap(gap.distance - edge.thickness, gap.normal)


@kernel
def way_out(edge: EdgeRef, point: Vec, beyond: float) -> Vec:
    gap = away_from(edge, point)
    through: bint = edge.thickness == 0 and gap.distance > 0
    return gap.normal * ((-beyond if through else beyond) - gap.distance)


@kernel
def meets_dome(edge: EdgeRef, start: Vec, move: Vec, radius: float, normal: pointer[Vec]) -> float:
    """Even a move along it leads out of a dome, so a body that touches it is turned inward."""
    offset, speed2 = start - edge.a, length2(move) + TINY2
    reach = max(edge.thickness - radius, length(offset))
    if length(offset + move) <= reach * (1 + 1e-12) or length(offset) > edge.thickness:
        return MISS
    out = dot(offset, move)
    share = (sqrt(max(0.0, out * out + speed2 * (reach * reach - length2(offset)))) - out) / speed2
    share = clamp(share, 0, 1)
    normal[0] = -unit(offset + move * (share if share > TOUCHES else 0.5))
    return share


@kernel
def meets_edge(edge: EdgeRef, start: Vec, move: Vec, radius: float, normal: pointer[Vec]) -> float:
    """Return the share of the move at which a ball hits a piece; above 1 if it does not.

    The distance from a convex piece is a convex function along a line. So Newton's method comes
    up to the first touch from outside, and never steps past it.
    """
    if edge.shape == DOME:
        return meets_dome(edge, start, move, radius, normal)
    way = manhattan(move)
    near = TOUCHES * radius + SLACK * way
    share = 0.0
    gap = away_from(edge, start)
    for _ in range(STEPS):
        closing = -dot(move, gap.normal)
        normal[0] = gap.normal
        if closing <= SLACK * way:
            return MISS
        if gap.distance - radius <= near:
            break
        share += (gap.distance - radius) / closing
        if share > 1:
            return MISS
        gap = away_from(edge, start + move * share)
        if gap.distance <= near + 1e-15 * manhattan(start):  # a ray is too near to have a normal
            break
    return share


@inline_kernel
def winding(start: Vec, end: Vec, point: Vec) -> cython.int:
    """Count a line's crossing of the ray from a point along +x, seen from above.

    A line and its reverse always cancel, so the ray cannot slip between two triangles.
    """
    rises: bint = y_of(end) > y_of(point)
    if rises == (y_of(start) > y_of(point)):
        return 0
    low, high = start if rises else end, end if rises else start
    return (1 if rises else -1) * (z_of(cross(high - low, point - low)) > 0)


@kernel
def is_under_triangles(walls: Filter, point: Vec) -> bint:
    """A ray upward leaves a solid more often than it enters. That holds for terrain too."""
    search = declare(EdgeSearch[1])
    count: cython.int = 0
    begin_search(search, walls, point, upward(FAR), 0)
    while next_edge(search):
        edge = search.edge
        if edge.shape == TRIANGLE and edge.kind == SOLID_SIDE:
            way = winding(edge.a, edge.b, point) + winding(edge.b, edge.c, point)
            way += winding(edge.c, edge.a, point)
            face = cross(edge.b - edge.a, edge.c - edge.a)
            count += way * (way * dot(face, edge.a - point) > 0)
    return count > 0


@kernel
def encloses(walls: Filter, point: Vec) -> bint:
    search = declare(EdgeSearch[1])
    solids: cython.int = 0  # the winding numbers of the two kinds of shape
    fences: cython.int = 0
    in_dome: bint = False
    begin_search(search, walls, point, vec(FAR, 0), 0)
    while next_edge(search):
        edge = search.edge
        if edge.shape == UPRIGHT and z_of(edge.a) <= z_of(point) < z_of(edge.b):
            solids += winding(edge.a, edge.b, point) * (edge.kind == SOLID_SIDE)
            fences += winding(edge.a, edge.b, point) * (edge.kind == FENCE_SIDE)
        elif edge.shape == DOME:
            in_dome |= away_from(edge, point).distance > 0
        elif (edge.shape == PILLAR or edge.shape == CAPSULE) and away_from(
            edge, point
        ).distance < 0:
            return True
    is_fenced_out: bint = walls.walls.fence_layers & walls.mask and not (fences or in_dome)
    return solids != 0 or is_fenced_out or is_under_triangles(walls, point)
