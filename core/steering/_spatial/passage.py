"""Whether a body can go straight from one location to another, and what that costs.

These are the same on a mesh and off it, so the planner is too.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.vector import Vec, capped, cross, length, scaled, unit
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    EdgeSearch,
    Filter,
    Location,
    QueryFilter,
    select_all,
)
from cython.cimports.steering._spatial.surface import (
    BORDER_GAP,
    Walk,
    leave_out_borders,
    moved_in,
    walk,
)
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import is_clear

from steering._kernel import kernel
from steering.limits import MAX_COORDINATE

# Share of a body's height by which the ground may rise, and one test for obstacles still do.
LEVEL_ENOUGH: Final[float] = 0.25
HALVINGS: Final[int] = 8  # of a way, at most
SAME_COST: Final[float] = 1.001  # a way that costs this many times another is as good
FAR: Final[float] = 4 * MAX_COORDINATE

# The edges of cost areas that a way crosses, in order, and the areas that it is in.
Crossings = cython.struct(
    count=cython.int,
    shares=cython.double[64],
    areas=cython.int[64],
    depth=cython.int,
    inside=cython.int[64],
)
ROOM: Final[int] = 64


@kernel
def moved_to(walls: Filter, start: Location, end: Vec) -> Location:
    """Return where a straight way ends. Only borders stop it."""
    if start.polygon == OFF_MESH:
        return Location(end, start.height, OFF_MESH)
    way = walk(walls, start, end)
    if way.border:
        return moved_in(walls.walls.ground, way.end, BORDER_GAP * walls.inset)
    return way.end


@kernel
def misses_obstacles(
    walls: Filter, start: Location, way: Walk, radius: float, depth: cython.int
) -> bint:
    """An obstacle that a slope leads over or under is told apart by halving the way."""
    shapes = declare(QueryFilter[1])
    leave_out_borders(shapes, walls)
    tall = walls.head - walls.feet
    lowest, highest = way.lowest, way.highest
    if way.end.polygon == start.polygon:
        lowest, highest = min(start.height, way.end.height), max(start.height, way.end.height)
    shapes.feet, shapes.head = lowest, highest + tall
    if is_clear(shapes, start.point, way.end.point - start.point, radius):
        return True
    if highest - lowest <= LEVEL_ENOUGH * tall or depth == HALVINGS:
        return False
    first = walk(walls, start, scaled(start.point + way.end.point, 0.5))
    if not misses_obstacles(walls, start, first, radius, depth + 1):
        return False
    second = walk(walls, first.end, way.end.point)
    return misses_obstacles(walls, first.end, second, radius, depth + 1)


@kernel
def passes(walls: Filter, start: Location, end: Location, radius: float, short_by: float) -> bint:
    """Return whether a body gets to within `short_by` of a point, on that point's floor."""
    stop = end.point - capped(end.point - start.point, short_by) if short_by > 0 else end.point
    if start.polygon == OFF_MESH:
        return is_clear(walls, start.point, stop - start.point, radius)
    way = walk(walls, start, end.point)
    if way.border or abs(way.end.height - end.height) > radius:
        return False
    if not walls.branch_count:
        return True
    way = walk(walls, start, stop) if short_by > 0 else way
    return misses_obstacles(walls, start, way, radius, 0)


@kernel
def toggle(crossings: pointer[Crossings], area: cython.int) -> void:
    for index in range(crossings.depth):
        if crossings.inside[index] == area:
            crossings.depth -= 1
            crossings.inside[index] = crossings.inside[crossings.depth]
            return
    if crossings.depth < ROOM:
        crossings.inside[crossings.depth] = area
        crossings.depth += 1


@kernel
def list_crossings(areas: Filter, start: Vec, move: Vec, crossings: pointer[Crossings]) -> bint:
    """Follow the way's line from far behind its start. Returns false if there are too many."""
    search = declare(EdgeSearch[1])
    crossings.count = crossings.depth = 0
    begin_search(search, areas, start + move, scaled(unit(move), -FAR), 1e-6 * length(move))
    while next_edge(search):
        edge = search.edge
        before, after = cross(move, edge.a - start), cross(move, edge.b - start)
        if (before > 0) == (after > 0):
            continue
        share = cross(edge.a - start, edge.b - edge.a) / (after - before)
        if share <= 0:
            toggle(crossings, edge.index)
        elif share < 1:
            if crossings.count == ROOM:
                return False
            place: cython.int = crossings.count
            while place > 0 and crossings.shares[place - 1] > share:
                crossings.shares[place] = crossings.shares[place - 1]
                crossings.areas[place] = crossings.areas[place - 1]
                place -= 1
            crossings.shares[place], crossings.areas[place] = share, edge.index
            crossings.count += 1
    return True


@kernel
def cost_with_areas(walls: Filter, start: Location, end: Vec, depth: cython.int) -> float:
    ground = walls.walls.ground
    areas, crossings = declare(QueryFilter[1]), declare(Crossings[1])
    select_all(areas, ground.areas, walls.mask)
    last = moved_to(walls, start, end).height
    areas.feet, areas.head = (
        min(start.height, last),
        max(start.height, last) + walls.head - walls.feet,
    )
    origin, move = start.point, end - start.point
    if not list_crossings(areas, origin, move, crossings) and depth < HALVINGS:
        middle = moved_to(walls, start, origin + scaled(move, 0.5))
        first = cost_with_areas(walls, start, middle.point, depth + 1)
        return first + cost_with_areas(walls, middle, end, depth + 1)
    total = 0.0
    for index in range(crossings.count + 1):
        area: cython.int = -1
        for place in range(crossings.depth):
            area = max(area, crossings.inside[place])
        point = origin + scaled(move, crossings.shares[index]) if index < crossings.count else end
        total += mesh_cost(walls, start, point) * (ground.costs[area] if area >= 0 else 1.0)
        start = moved_to(walls, start, point)
        if index < crossings.count:
            toggle(crossings, crossings.areas[index])
    return total


@kernel
def mesh_cost(walls: Filter, start: Location, end: Vec) -> float:
    return length(end - start.point) if start.polygon == OFF_MESH else walk(walls, start, end).cost


@kernel
def way_cost(walls: Filter, start: Location, end: Vec) -> float:
    """Return the length of a free straight way, each part times the cost of its ground."""
    ground = walls.walls.ground
    if not ground.priced or end == start.point:
        return length(end - start.point)
    if ground.areas.branch_count:
        return cost_with_areas(walls, start, end, 0)
    return mesh_cost(walls, start, end)


@kernel
def cost_between(walls: Filter, start: Location, end: Location) -> float:
    """Like `way_cost`. A point in the gap between two regions may be in one that is not entered."""
    cost = way_cost(walls, start, end.point)
    polygons = walls.walls.ground.polygons
    if end.polygon == OFF_MESH or polygons[end.polygon].enter_cost == 0:
        return cost
    entered: bint = (
        polygons[walk(walls, start, end.point).end.polygon].region == polygons[end.polygon].region
    )
    return cost if entered else cost + polygons[end.polygon].enter_cost


@kernel
def is_cheapest(walls: Filter, start: Location, end: Vec) -> bint:
    """Return whether no way round could cost less than a free straight way."""
    ground = walls.walls.ground
    if not ground.priced:
        return True
    return way_cost(walls, start, end) <= SAME_COST * ground.cheapest * length(end - start.point)


@kernel
def saves_cost(walls: Filter, start: Location, corner: Vec, end: Vec) -> bint:
    """Return whether a free straight way costs no more than one round a corner."""
    if not walls.walls.ground.priced:
        return True
    around = way_cost(walls, start, corner) + way_cost(walls, moved_to(walls, start, corner), end)
    return way_cost(walls, start, end) <= SAME_COST * around
