"""Tells ground that leads on from a pocket that walls seal off, without a graph."""

from typing import Final

import cython
from cython import bint, declare, pointer
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import ZERO, Vec, cross, dot, length, perp
from cython.cimports.steering._spatial.edges import (
    EdgeRef,
    EdgeSearch,
    Filter,
    Flood,
    Location,
    QueryFilter,
    thickness_of,
)
from cython.cimports.steering._spatial.flood import begin_flood, end_flood, enqueue
from cython.cimports.steering._spatial.geometry import away_from, inset_at
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.pockets import AMPLE
from cython.cimports.steering._spatial.surface import copy_at, may_enter, stand_at
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import sweep

from steering._kernel import kernel

STEPS: Final[int] = 600  # along an outline; a longer one is no pocket's
ROUNDING: Final[float] = 0.4  # radians that one step goes round a corner
FULL_TURN: Final[int] = 24  # steps at one edge, which has then been gone round
LOOSE: Final[float] = 1.01  # times the least distance from the edge that is followed
POLYGONS: Final[int] = 4096  # of a floor; a larger one is no roof


@kernel
def nearest_edge(walls: Filter, point: Vec, limit: float) -> EdgeRef:
    search = declare(EdgeSearch[1])
    nearest: EdgeRef = cython.NULL
    begin_search(search, walls, point, ZERO, limit)
    while next_edge(search):
        distance = away_from(search.edge, point).distance + inset_at(search)
        if distance < limit:
            nearest, limit = search.edge, distance
    return nearest


@kernel
def step_along(walls: Filter, edge: EdgeRef, point: Vec, radius: float, inward: bint) -> Vec:
    """Return the move on to an edge's end or round that, or the one back `inward` to touch it."""
    gap, orbit = away_from(edge, point), radius + thickness_of(walls, edge)
    if inward:
        return gap.normal * (LOOSE * orbit - edge.thickness - gap.distance)
    way = perp(gap.normal)
    along = clamp(dot(point - edge.a, edge.direction), 0, edge.length)
    is_beside: bint = 0 < along < edge.length
    left = edge.length - along if dot(way, edge.direction) > 0 else along
    return way * (left * is_beside + ROUNDING * orbit)


@kernel
def room_at(walls: Filter, at: Location, radius: float) -> float:
    """Return the square radii of ground that a body can reach from beside a wall, up to AMPLE.

    It keeps a hand on the wall until it is back. That leads one way round a pocket, and the other
    way round an island.
    """
    own = declare(QueryFilter[1])
    copy_at(own, walls, at, radius)
    edge = nearest_edge(own, at.point, 4 * radius)
    first: EdgeRef = cython.NULL
    start, area = at.point, 0.0
    changes: cython.int = 0
    stayed: cython.int = 0
    for _ in range(STEPS if edge else 0):
        move = step_along(own, edge, at.point, radius, stayed % 2 == 1 or not (stayed or changes))
        hit = sweep(own, at.point, move, radius)
        move = move * min(hit.share, 1.0)
        area -= 0.5 * cross(at.point - start, move)
        at = moved_to(own, at, at.point + move)
        stand_at(own, at, radius)
        if not hit.edge or hit.edge == edge:
            stayed += 1 if stayed or changes else 2
            if stayed > 2 * FULL_TURN:
                break
            continue
        edge, stayed, changes = hit.edge, 0, changes + 1
        if changes == 2:  # by now it is on the loop that it will keep to
            first, start, area = edge, at.point, 0.0
        elif edge == first and length(at.point - start) < ROUNDING * radius:
            return min(area / radius**2, AMPLE) if area > -0.5 * radius**2 else AMPLE
    return AMPLE


@kernel
def are_joined(walls: Filter, polygon: cython.int, other: cython.int) -> bint:
    """Return whether one can walk from a polygon to another, or to very many."""
    ground = walls.walls.ground
    floods = declare(Flood[1])
    flood: pointer[Flood] = floods
    begin_flood(flood)
    enqueue(flood, ground, polygon)
    while flood.done < min(flood.count, POLYGONS) and flood.queue[flood.done] != other:
        shape = ground.polygons + flood.queue[flood.done]
        flood.done += 1
        for index in range(shape.first, shape.first + shape.count):
            if may_enter(walls, ground.sides[index].index):
                enqueue(flood, ground, ground.sides[index].index)
    found: bint = flood.done < flood.count
    end_flood(flood)
    return found
