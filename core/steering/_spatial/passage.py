"""Whether a body can go straight from one location to another, and what that costs.

These are the same on a mesh and off it, so the planner is too.
"""

from typing import Final

import cython
from cython import bint, cast, declare, pointer, sizeof, void
from cython.cimports.steering._math.growing import doubled, let_go
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    any_above,
    capped,
    cross,
    length,
    splat,
)
from cython.cimports.steering._spatial.doors import door_costs
from cython.cimports.steering._spatial.edges import (
    FENCE_SIDE,
    OFF_MESH,
    EdgeRef,
    EdgeSearch,
    Filter,
    Ground,
    Location,
    QueryFilter,
    leave_out_borders,
    select_all,
)
from cython.cimports.steering._spatial.passage import SHORT_LIST
from cython.cimports.steering._spatial.surface import BORDER_GAP, Walk, moved_in, walk
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import is_clear

from steering._kernel import kernel
from steering.limits import MAX_COORDINATE

# Share of a body's height by which the ground may rise, and one test for obstacles still do.
LEVEL_ENOUGH: Final[float] = 0.25
HALVINGS: Final[int] = 8  # of a way, at most
SAME_COST: Final[float] = 1.001  # a way that costs this many times another is as good
# Mean edges of an area. It is no round number, so that a stretch does not end on a corner of tiles.
FIRST_STRETCH: Final[float] = 1.2345
FAR: Final[float] = 4 * MAX_COORDINATE

# An edge of a cost area, at a share of a way.
Crossing = cython.struct(share=cython.double, area=cython.int)
Crossings = cython.struct(
    count=cython.int, room=cython.int, items=pointer[Crossing], short_list=Crossing[SHORT_LIST]
)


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
    first = walk(walls, start, (start.point + way.end.point) * 0.5)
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
def begin_list(crossings: pointer[Crossings]) -> void:
    crossings.count, crossings.room, crossings.items = 0, SHORT_LIST, crossings.short_list


@kernel
def insert(
    ground: pointer[Ground], crossings: pointer[Crossings], share: float, area: cython.int
) -> void:
    """Add a crossing, in the order of the shares."""
    if crossings.count == crossings.room:
        larger = doubled(crossings.items, crossings.short_list, crossings.room * sizeof(Crossing))
        if not larger:
            ground.out_of_memory = True
            return
        crossings.items, crossings.room = cast(pointer[Crossing], larger), 2 * crossings.room
    place: cython.int = crossings.count
    while place > 0 and crossings.items[place - 1].share > share:
        crossings.items[place] = crossings.items[place - 1]
        place -= 1
    crossings.items[place] = Crossing(share, area)
    crossings.count += 1


@kernel
def toggle(ground: pointer[Ground], inside: pointer[Crossings], area: cython.int) -> void:
    """Enter an area, or leave it."""
    for index in range(inside.count):
        if inside.items[index].area == area:
            inside.count -= 1
            inside.items[index] = inside.items[inside.count]
            return
    insert(ground, inside, 0, area)


@kernel
def share_at(edge: EdgeRef, start: Vec, move: Vec) -> float:
    """Return the share of a way at which its line crosses an edge. It is huge if it does not."""
    before, after = cross(move, edge.a - start), cross(move, edge.b - start)
    if (before > 0) == (after > 0):
        return FAR * FAR
    return cross(edge.a - start, edge.b - edge.a) / (after - before)


@kernel
def begins_in(areas: Filter, box: EdgeRef, start: Vec, move: Vec) -> bint:
    """Return whether a way begins in an area, by following its line back until that is known.

    It is known outside the area's box. For tiles, whose outline never crosses itself, it is also
    known as soon as the line has gone in more often than out, or the other way round.
    """
    search, size = declare(EdgeSearch[1]), length(move)
    outside = (length(box.b - box.a) + box.length) / size
    near: float = 0.0
    far: float = FIRST_STRETCH * box.length / size if box.kind == FENCE_SIDE else outside
    entries: cython.int = 0
    while near < outside and not entries:
        begin_search(search, areas, start - move * near, move * (near - far), 1e-6 * size)
        while next_edge(search):
            if search.edge.index == box.index and near <= -share_at(search.edge, start, move) < far:
                entries += 1 if cross(move, search.edge.a - start) > 0 else -1
        near, far = far, 2 * far
    return entries > 0 if box.kind == FENCE_SIDE else entries & 1


@kernel
def list_areas_round(areas: Filter, start: Vec, move: Vec, inside: pointer[Crossings]) -> void:
    boxes, search, ground = declare(QueryFilter[1]), declare(EdgeSearch[1]), areas.walls.ground
    select_all(boxes, ground.area_boxes, areas.mask)
    boxes.feet, boxes.head = areas.feet, areas.head
    begin_search(search, boxes, start, ZERO, 0)
    while next_edge(search):
        box, pad = search.edge, splat(1e-6 * search.edge.length)
        is_near: bint = not (any_above(box.a - pad, start) or any_above(start, box.b + pad))
        if is_near and begins_in(areas, box, start, move):
            insert(ground, inside, 0, box.index)


@kernel
def list_crossings(
    areas: Filter, start: Vec, move: Vec, ahead: pointer[Crossings], may_halve: bint
) -> bint:
    """List the edges on a way.

    Returns false if it had better be halved, because a long list is slow to keep in order.
    """
    search = declare(EdgeSearch[1])
    begin_search(search, areas, start, move, 1e-6 * length(move))
    while next_edge(search):
        share = share_at(search.edge, start, move)
        if 0 < share < 1:
            if may_halve and ahead.count == SHORT_LIST:
                return False
            insert(areas.walls.ground, ahead, share, search.edge.index)
    return True


@kernel
def cost_with_areas(walls: Filter, start: Location, end: Vec, depth: cython.int) -> float:
    ground = walls.walls.ground
    areas, ahead, inside = declare(QueryFilter[1]), declare(Crossings[1]), declare(Crossings[1])
    select_all(areas, ground.areas, walls.mask)
    last = moved_to(walls, start, end).height
    areas.feet, areas.head = (
        min(start.height, last),
        max(start.height, last) + walls.head - walls.feet,
    )
    origin, move = start.point, end - start.point
    begin_list(ahead)
    begin_list(inside)
    total = 0.0
    if move == ZERO:
        return 0
    if list_crossings(areas, origin, move, ahead, depth < HALVINGS):
        list_areas_round(areas, origin, move, inside)
        for index in range(ahead.count + 1):
            area: cython.int = -1
            for place in range(inside.count):
                area = max(area, inside.items[place].area)
            point = origin + move * ahead.items[index].share if index < ahead.count else end
            total += mesh_cost(walls, start, point) * (ground.costs[area] if area >= 0 else 1.0)
            start = moved_to(walls, start, point)
            if index < ahead.count:
                toggle(ground, inside, ahead.items[index].area)
    else:
        middle = moved_to(walls, start, origin + move * 0.5)
        total = cost_with_areas(walls, start, middle.point, depth + 1)
        total += cost_with_areas(walls, middle, end, depth + 1)
    let_go(ahead.items, ahead.short_list)
    let_go(inside.items, inside.short_list)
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
    doors = door_costs(walls, start, end) if ground.doors.branch_count else 0.0
    if ground.areas.branch_count:
        return cost_with_areas(walls, start, end, 0) + doors
    return mesh_cost(walls, start, end) + doors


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
