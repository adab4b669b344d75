"""Where a body comes out of a wall that has been put on it.

Of the places where it fits, those behind the fewest other walls count. Of those it takes the
nearest that is in no pocket. The bearings are fixed, so an exit stays the best on the way to it.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import HALF_TURN
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    cross,
    dot,
    length,
    length2,
    perp,
    rotation,
    unit,
)
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    OPEN_WALL,
    EdgeRef,
    EdgeSearch,
    Filter,
    Location,
    QueryFilter,
    leave_out_borders,
    select_all,
)
from cython.cimports.steering._spatial.exits import BEARINGS, ROUGH, Exit, Exits
from cython.cimports.steering._spatial.geometry import FAR, away_from, is_closed
from cython.cimports.steering._spatial.passage import moved_to, passes
from cython.cimports.steering._spatial.pockets import AMPLE, are_joined, room_at
from cython.cimports.steering._spatial.searches import narrow_search
from cython.cimports.steering._spatial.surface import (
    BORDER_GAP,
    copy_at,
    is_own,
    may_enter,
    moved_in,
)
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import (
    SNUG,
    is_inside,
    nearest_wall,
    nearest_way_out,
    next_wall,
    push_out,
    slide,
    step_out,
)

from steering._kernel import kernel

# Radii:
REACH: Final[float] = 200.0  # within which exits are looked for; no building is larger
BEYOND: Final[float] = 0.1  # past an outline, at which the way ends
LONGEST_SLIT: Final[int] = 40  # that a body moves along
SHAPES: Final[int] = 8  # that one way leads out of, at most
POCKET: Final[float] = 0.25  # share of the largest room below which another is a pocket
# A mesh counts as the body's floor up to this share of its height, plus of the way, above or below.
LEVEL: Final[float] = 0.5


@kernel
def is_wedged(walls: Filter, point: Vec, radius: float) -> bint:
    """Return whether walls leave no room to push a body out of them."""
    freed = point + slide(walls, point, push_out(walls, point, radius), radius)
    return nearest_wall(walls, freed, radius).distance < SNUG * radius


@kernel
def crossing_of(edge: EdgeRef, start: Vec, way: Vec, outward: bint) -> float:
    """Return how far along a direction a line leaves an edge's shape, or enters it; or else FAR."""
    offset = edge.a - start
    if edge.length == 0:
        half2 = edge.thickness**2 - cross(way, offset) ** 2
        distance = dot(way, offset) + sqrt(max(half2, 0.0)) * (1 if outward else -1)
        return distance if half2 > 0 and distance >= 0 else FAR
    slant = cross(edge.direction, way)
    if slant == 0 or ((slant > 0) != outward and edge.kind != OPEN_WALL):
        return FAR
    distance = cross(edge.direction, offset) / slant
    is_between: bint = (cross(way, offset) > 0) != (cross(way, edge.b - start) > 0)
    return distance if is_between and distance >= 0 else FAR


@kernel
def count_crossings(exits: pointer[Exits], way: Vec) -> cython.int:
    search, heading = declare(EdgeSearch[1]), unit(way)
    count: cython.int = 0
    begin_search(search, exits.shapes, exits.start, way, 0)
    while next_edge(search):
        if crossing_of(search.edge, exits.start, heading, False) <= length(way):
            gap = away_from(search.edge, exits.start)
            is_own_wall: bint = gap.distance < exits.radius and dot(gap.normal, exits.inward) < -0.9
            count += not (is_own_wall and is_closed(search.edge))
    return count


@kernel
def begin_exits(
    exits: pointer[Exits], walls: Filter, shapes: Filter, start: Vec, radius: float
) -> void:
    exits.walls, exits.shapes, exits.start, exits.radius = walls, shapes, start, radius
    exits.count, exits.inward = 0, ZERO
    snug = SNUG * radius
    wall = nearest_wall(shapes, start, snug)
    if wall.distance < snug and dot(next_wall(shapes, start, snug, wall).normal, wall.normal) >= 0:
        exits.inward = ZERO if is_inside(shapes, start) else -wall.normal


@kernel
def add_exit(exits: pointer[Exits], at: Location, way: Vec) -> void:
    """Keep the exits in the order of their crossings, and then of their distance."""
    new = Exit(at, way, count_crossings(exits, way), -1)
    place: cython.int = exits.count
    while place > 0:
        before = exits.all[place - 1]
        is_nearer: bint = length2(way) < length2(before.way)
        if new.crossings > before.crossings - (not is_nearer):
            break
        exits.all[place] = before
        place -= 1
    exits.all[place] = new
    exits.count += 1


@kernel
def add_if_free(exits: pointer[Exits], way: Vec) -> bint:
    """Add the place that a body is pushed to at the end of a way, if it fits there."""
    own, point, radius = declare(QueryFilter[1]), exits.start + way, exits.radius
    at = moved_to(exits.walls, exits.walls.here, point)
    copy_at(own, exits.walls, at, radius)
    if at.point != point or is_inside(own, point) or is_wedged(own, point, radius):
        return False
    add_exit(exits, moved_to(own, at, point + push_out(own, point, radius)), way)
    return True


@kernel
def look_through_shapes(exits: pointer[Exits], heading: Vec) -> void:
    """Add the exit where a bearing first comes out into the open."""
    search, radius, gone = declare(EdgeSearch[1]), exits.radius, 0.0
    for _ in range(SHAPES):
        start, nearest = exits.start + heading * gone, REACH * radius
        begin_search(search, exits.shapes, start, heading * nearest, 0)
        while next_edge(search):
            distance = crossing_of(search.edge, start, heading, True)
            if distance < nearest and is_closed(search.edge):
                nearest = distance
                narrow_search(search, heading * nearest, 0)
        if nearest == REACH * radius:
            return
        gone += nearest + BEYOND * radius
        if not is_inside(exits.shapes, exits.start + heading * gone):
            add_if_free(exits, heading * gone)
            return


@kernel
def look_along_slit(exits: pointer[Exits], heading: Vec) -> void:
    for step in range(1, LONGEST_SLIT + 1 if heading != ZERO else 0):
        way = heading * (step * exits.radius)
        if count_crossings(exits, way) or add_if_free(exits, way):
            return


@kernel
def look_for_mesh(exits: pointer[Exits], heading: Vec, uphill: float) -> bint:
    """Add the exit where a bearing first comes onto a floor that it takes no climbing to reach.

    Returns whether that is higher than the body's own, and so may be a roof.
    """
    walls, boxes, search = exits.walls, declare(QueryFilter[1]), declare(EdgeSearch[1])
    ground, nearest = walls.walls.ground, REACH * exits.radius
    found = Location(exits.start, 0, OFF_MESH)
    select_all(boxes, ground.boxes, -1)
    begin_search(search, boxes, exits.start, heading * nearest, 0)
    while next_edge(search):
        polygon = search.edge.index
        shape = ground.polygons + polygon
        for index in range(shape.first, shape.first + shape.count * is_own(walls, polygon)):
            side = ground.sides + index
            distance = crossing_of(side, exits.start, heading, True)
            if distance >= nearest or may_enter(walls, side.index):
                continue
            at = Location(exits.start + heading * distance, 0, polygon)
            at = moved_in(ground, at, 2 * BORDER_GAP * exits.radius)
            reach = LEVEL * (walls.head - walls.feet + distance)
            if -reach <= at.height - walls.feet <= uphill * reach + ROUGH * exits.radius:
                found, nearest = at, distance
                narrow_search(search, heading * nearest, 0)
    if found.polygon != OFF_MESH:
        add_exit(exits, found, found.point - exits.start)
    return found.polygon != OFF_MESH and found.height > walls.feet + ROUGH * exits.radius


@kernel
def find_room(exits: pointer[Exits], index: cython.int) -> float:
    """An exit has the room of an earlier one that it sees."""
    own, walls = exits.all + index, declare(QueryFilter[1])
    copy_at(walls, exits.walls, own.at, exits.radius)
    for before in range(index):
        if passes(walls, own.at, exits.all[before].at, SNUG * exits.radius, 0):
            return exits.all[before].room
    return room_at(walls, own.at, exits.radius)


@kernel
def best_exit(exits: pointer[Exits]) -> pointer[Exit]:
    """There must be one."""
    largest = 0.0
    for index in range(exits.count):
        if exits.all[index].crossings > exits.all[0].crossings or largest == AMPLE:
            break
        exits.all[index].room = max(0.0, find_room(exits, index))
        largest = max(largest, exits.all[index].room)
    best: pointer[Exit] = exits.all
    while best.room < POCKET * largest:
        best += 1
    return best


@kernel
def way_to_exit(walls: Filter, point: Vec, radius: float) -> Vec:
    """Return the way out for a body that is inside or wedged. It is 0 if no exit is found."""
    exits, shapes = declare(Exits[1]), declare(QueryFilter[1])
    leave_out_borders(shapes, walls)
    begin_exits(exits, walls, shapes, point, radius)
    is_covered: bint = is_inside(shapes, point)
    if is_covered:
        is_free: bint = add_if_free(exits, nearest_way_out(walls, point, radius))
        if is_free and not exits.all[0].crossings and best_exit(exits).room >= POCKET * AMPLE:
            return exits.all[0].way
    else:
        wall = nearest_wall(walls, point, radius)
        other = next_wall(walls, point, 2 * radius, wall)
        look_along_slit(exits, unit(wall.normal + other.normal))
        for side in range(-1, 2, 2):
            look_along_slit(exits, perp(wall.normal) * side)
            look_along_slit(exits, perp(other.normal) * side)
    for bearing in range(BEARINGS):
        heading = rotation(2 * HALF_TURN * bearing / BEARINGS)
        if is_covered or dot(heading, exits.inward) > 0:
            look_through_shapes(exits, heading)
    return best_exit(exits).way if exits.count else ZERO


@kernel
def can_slip_out(walls: Filter, point: Vec, radius: float) -> bint:
    """Return whether a body is wedged between walls, and there is an exit for it."""
    return is_wedged(walls, point, radius) and way_to_exit(walls, point, radius) != ZERO


@kernel
def step_to_exit(walls: Filter, point: Vec, radius: float, stride: float) -> Vec:
    """Return a step toward the best exit, or without one toward the nearest free ground."""
    way = way_to_exit(walls, point, radius)
    if way == ZERO and is_inside(walls, point):
        way = nearest_way_out(walls, point, radius)
    # Just short of its exit, a body that has come out might be wedged, and go back in.
    is_last: bint = length(way) < stride + 2 * BEYOND * radius
    return step_out(walls, point, way if is_last and stride > 0 else capped(way, stride), radius)


@kernel
def exit_to_mesh(walls: Filter, nearest: Location, radius: float) -> Location:
    """Return where a body goes whose floor has been cut out of the mesh.

    `walls` are those off the mesh. `nearest` may be a roof, a yard or OFF_MESH, and is returned
    if there is nothing better.
    """
    exits, point = declare(Exits[1]), walls.here.point
    begin_exits(exits, walls, walls, point, radius)
    is_above: bint = nearest.polygon != OFF_MESH and nearest.point == point
    sides: cython.int = 0
    for bearing in range(BEARINGS):
        heading, before = rotation(2 * HALF_TURN * bearing / BEARINGS), exits.count
        if look_for_mesh(exits, heading, 1):
            look_for_mesh(exits, heading, 0)
        sides += exits.count > before
    # With mesh on few sides and no wall on it, a whole region has gone. Then it walks without one.
    is_hole: bint = 2 * sides >= BEARINGS or is_inside(walls, point) or exits.inward != ZERO
    if not exits.count or not (is_hole or nearest.polygon != OFF_MESH):
        return nearest
    best = best_exit(exits).at
    return nearest if is_above and are_joined(walls, nearest.polygon, best.polygon) else best
