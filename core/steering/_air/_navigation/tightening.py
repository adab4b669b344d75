"""Pulls a way through the octree's nodes taut, as far as the body keeps its clearance."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.scalar import TINY2
from cython.cimports.steering._math.vector import ZERO, Vec, dot, length, unit, upward, z_of
from cython.cimports.steering._navigation.airspace import (
    LEG_CLEARANCE,
    Airspace,
    any_hit,
    is_free,
)
from cython.cimports.steering._navigation.pool import Polyline
from cython.cimports.steering._spatial.edges import LID, UPRIGHT
from cython.cimports.steering._spatial.walls import WallHit, no_hit

from steering._kernel import kernel

ROUNDS: Final[int] = 4
TRIES: Final[int] = 3  # at one move, each half as long as the last
WORTHWHILE: Final[float] = 0.01  # share of the way that a round must save for another to follow
# In radii:
LEAST_GAIN: Final[float] = 0.03  # that a move must save
ONE_BEND: Final[float] = 4.0  # between corners that are moved together
LEAST_CUT: Final[float] = 0.25  # that one more corner must save


@kernel
def detour_by(before: Vec, corner: Vec, after: Vec) -> float:
    return length(corner - before) + length(after - corner) - length(after - before)


@kernel
def length_with(way: pointer[Vec], count: cython.int, move: Vec) -> float:
    """`way` has a point, some corners, and another point. Only its outer legs change."""
    return length(way[1] + move - way[0]) + length(way[count + 1] - way[count] - move)


@kernel
def hit_with(
    space: pointer[Airspace], way: pointer[Vec], count: cython.int, move: Vec, radii: float
) -> WallHit:
    hit = any_hit(space, way[0], way[1] + move, radii)
    if not hit.edge:
        hit = any_hit(space, way[count + 1], way[count] + move, radii)
    for at in range(1, count):
        if not hit.edge:
            hit = any_hit(space, way[at] + move, way[at + 1] + move, radii)
    return hit


@kernel
def along_edge(hit: WallHit, move: Vec) -> Vec:
    """Return the part of a move along the side of a piece that a leg has hit."""
    edge = hit.edge
    side = edge.b - edge.a
    if edge.shape == UPRIGHT:
        side = upward(1) if abs(z_of(hit.normal)) < abs(dot(hit.normal, edge.c)) else edge.c
    elif edge.shape <= LID:
        for other in range(2):
            then = edge.c - (edge.a if other else edge.b)
            is_nearer: bint = abs(dot(unit(then), hit.normal)) < abs(dot(unit(side), hit.normal))
            side = then if is_nearer else side
    return unit(side) * dot(move, unit(side))


@kernel
def try_move(
    space: pointer[Airspace], way: pointer[Vec], count: cython.int, move: Vec, radii: float
) -> WallHit:
    """Move the corners by as much of it as is free and saves way. Returns the last hit."""
    last = no_hit()
    for _ in range(TRIES):
        gain = length_with(way, count, ZERO) - length_with(way, count, move)
        if gain < LEAST_GAIN * space.radius:
            break
        hit = hit_with(space, way, count, move, radii)
        last = hit if hit.edge else last
        for at in range(1, count + 1):
            way[at] += ZERO if hit.edge else move
        move *= 0.5
    return last


@kernel
def toward_straight(way: pointer[Vec], count: cython.int) -> Vec:
    back, on = way[0] - way[1], way[count + 1] - way[count]
    share = length(back) / (length(back) + length(on) + TINY2)
    return back * (1 - share) + on * share


@kernel
def pull_in(space: pointer[Airspace], way: pointer[Vec], count: cython.int) -> void:
    """Move some corners together toward the straight way, then along the edge that they meet."""
    radii = 1.0 if hit_with(space, way, count, ZERO, LEG_CLEARANCE).edge else LEG_CLEARANCE
    hit = try_move(space, way, count, toward_straight(way, count) * 0.5, radii)
    if not hit.edge:
        return
    try_move(space, way, count, along_edge(hit, toward_straight(way, count)), radii)
    if count == 1:  # along one of its legs, toward the edge that this one leads round
        try_move(space, way, 1, (way[2] - way[1]) * 0.5, radii)
        try_move(space, way, 1, (way[0] - way[1]) * 0.5, radii)


@cython.cfunc
def pull_in_bends(space: pointer[Airspace], way: Polyline) -> void:
    """Corners that are close to each other could only creep along an edge one by one."""
    points = way.points()
    first: cython.int = 1
    for at in range(1, way.count - 1):
        if at + 2 == way.count or length(points[at + 1] - points[at]) > ONE_BEND * space.radius:
            if at > first:
                pull_in(space, points + first - 1, at - first + 1)
            first = at + 1


@cython.cfunc
def drop_corners(space: pointer[Airspace], way: Polyline) -> void:
    at: cython.int = 1
    while at + 1 < way.count:
        points = way.points()
        is_double: bint = points[at] == points[at - 1] or points[at] == points[at + 1]
        if is_double or is_free(space, points[at - 1], points[at + 1], LEG_CLEARANCE):
            way.remove(at)
        else:
            at += 1


@cython.cfunc
def cut_corner(space: pointer[Airspace], way: Polyline, at: cython.int) -> bint:
    """Put two corners in the place of one that is far from what it leads round."""
    before, corner, after = way.points()[at - 1], way.points()[at], way.points()[at + 1]
    share = 0.5
    while True:
        first, second = corner + (before - corner) * share, corner + (after - corner) * share
        if detour_by(first, corner, second) < LEAST_CUT * space.radius:
            return False
        if is_free(space, first, second, LEG_CLEARANCE):
            way.points()[at] = second
            way.insert(at, first)
            return True
        share *= 0.5


@cython.cfunc
def tighten(space: pointer[Airspace], way: Polyline) -> void:
    drop_corners(space, way)
    for _ in range(ROUNDS):
        before = way.length_from(0)
        at: cython.int = 1
        while at + 1 < way.count:
            pull_in(space, way.points() + at - 1, 1)
            at += 1 + cut_corner(space, way, at)
        pull_in_bends(space, way)
        drop_corners(space, way)
        if way.length_from(0) > (1 - WORTHWHILE) * before:
            break
