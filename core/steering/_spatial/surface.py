"""Geometry on the navigation mesh. It goes from polygon to polygon, so floors never mix."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.checks import ensure
from cython.cimports.steering._math.scalar import ANY_FLOOR, TINY, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    cross,
    dot,
    length,
    length2,
    manhattan,
)
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    EdgeRef,
    EdgeSearch,
    Filter,
    Flood,
    Ground,
    Location,
    QueryFilter,
    select_all,
)
from cython.cimports.steering._spatial.flood import begin_flood, end_flood, enqueue
from cython.cimports.steering._spatial.geometry import closest_on
from cython.cimports.steering._spatial.surface import BORDER_GAP, Walk, is_own, may_enter
from cython.cimports.steering._spatial.tree import begin_search, next_edge

from steering._kernel import inline_kernel, kernel
from steering.limits import MAX_COORDINATE

# A floor is as good as any within these shares of the agent's height, below and above a point.
BELOW: Final[float] = 0.5
ABOVE: Final[float] = 0.25
# Beyond that, height counts this much of a distance: too little for a slope to beat the ground
# straight under the point, and enough for the edge of a bridge to beat the road.
UPRIGHT: Final[float] = 0.5
TIE: Final[float] = 1e-3  # what it counts otherwise
FAR: Final[float] = 4 * MAX_COORDINATE

# The best location so far, in a search for the nearest.
Candidate = cython.struct(
    point=Vec, height=cython.double, limit=cython.double, cost=cython.double, best=Location
)


@kernel
def height_at(ground: pointer[Ground], polygon: cython.int, point: Vec) -> float:
    ensure(0 <= polygon < ground.polygon_count)
    shape = ground.polygons + polygon
    height = shape.height + dot(shape.slope, point - shape.center)
    # A bent polygon is a fan of triangles round its centre.
    for index in range(shape.first, shape.first + shape.count if shape.bent else 0):
        side = ground.sides + index
        a, b, offset = side.a - shape.center, side.b - shape.center, point - shape.center
        if cross(a, offset) >= 0 and cross(offset, b) >= 0 and cross(a, b) > 0:
            rise = cross(offset, b) * (side.bottom - shape.height)
            rise += cross(a, offset) * (side.top - shape.height)
            height = shape.height + rise / cross(a, b)
            break
    return clamp(height, shape.lowest, shape.highest)


@inline_kernel
def exit_side(
    ground: pointer[Ground], polygon: cython.int, start: Vec, move: Vec, share: cython.p_double
) -> EdgeRef:
    """Return the side by which a line leaves a polygon, and the share of the move at which."""
    shape = ground.polygons + polygon
    side: EdgeRef = ground.sides + shape.first
    # The line may pass beside a polygon that is joined across a gap.
    nearest: EdgeRef = cython.NULL
    share[0] = 1e300
    for _ in range(shape.count):
        before, after = cross(move, side.a - start), cross(move, side.b - start)
        if after > before:
            crossing = cross(side.a - start, side.b - side.a) / (after - before)
            if before <= 0 < after:
                share[0] = crossing
                return side
            if crossing < share[0]:
                nearest, share[0] = side, crossing
        side += 1
    return nearest


@kernel
def nearest_exit(ground: pointer[Ground], polygon: cython.int, start: Vec, move: Vec) -> EdgeRef:
    """Return the side that a point has left by. It is in the gap between two regions."""
    shape = ground.polygons + polygon
    nearest: EdgeRef = cython.NULL
    least = 1e300
    for index in range(shape.first, shape.first + shape.count):
        side = ground.sides + index
        distance2 = length2(closest_on(side, start) - start)
        if cross(move, side.b - side.a) > 0 and distance2 < least:
            nearest, least = side, distance2
    return nearest or ground.sides + shape.first


@kernel
def walk(walls: Filter, start: Location, end: Vec) -> Walk:
    """Go straight toward a point, until a border is in the way."""
    ground = walls.walls.ground
    move = end - start.point
    way = Walk(start, cython.NULL, 0, start.height, start.height)
    share = declare(cython.double[1])
    before: cython.int = OFF_MESH
    done = tolls = 0.0
    for step in range(ground.polygon_count + 1):
        shape = ground.polygons + way.end.polygon
        way.lowest, way.highest = min(way.lowest, shape.lowest), max(way.highest, shape.highest)
        side = exit_side(ground, way.end.polygon, start.point, move, share)
        if share[0] < 0:
            side = nearest_exit(ground, way.end.polygon, start.point, move)
        reached = clamp(share[0], done, 1)
        way.cost += (reached - done) * shape.cost
        done = reached
        if done == 1:
            break
        if not may_enter(walls, side.index) or side.index == before or step == ground.polygon_count:
            way.border = side
            way.cost += (1 - done) * shape.cost
            break
        beyond = ground.polygons + side.index
        tolls += beyond.enter_cost if beyond.region != shape.region else 0.0
        before, way.end.polygon = way.end.polygon, side.index
    way.end.point = start.point + move * done if way.border else end
    way.end.height = height_at(ground, way.end.polygon, way.end.point)
    way.cost = way.cost * length(move) + tolls if ground.priced else 0.0
    return way


@inline_kernel
def is_in_reach(search: pointer[EdgeSearch], side: EdgeRef) -> bint:
    inset = min(search.filter.inset, search.pad * (1 - 1e-6))
    pad = search.pad - inset
    height = cross(side.direction, search.start - side.a)
    after = height + cross(side.direction, search.move)
    if min(height, after) > pad:
        return False
    along = dot(side.direction, search.start - side.a)
    after = along + dot(side.direction, search.move)
    if min(along, after) > side.length + pad or max(along, after) < -pad:
        return False
    if search.move == ZERO:
        return True
    first, second = (
        cross(search.move, side.a - search.start),
        cross(search.move, side.b - search.start),
    )
    pad *= manhattan(search.move)
    return min(first, second) <= pad and max(first, second) >= -pad


@kernel
def next_border(search: pointer[EdgeSearch]) -> bint:
    """Point `search.edge` at the next border, among the polygons that the search reaches into.

    A border that the start is just outside of is no wall. So one who has slipped out can come back.
    """
    walls = search.filter
    ground = walls.walls.ground
    flood: pointer[Flood] = search.flood
    if flood.done < 0:
        begin_flood(flood)
        search.side = search.last_side = 0
        here = walls.here
        here = here if here.point == search.start else walk(walls, here, search.start).end
        enqueue(flood, ground, here.polygon)
    while True:
        while search.side < search.last_side:
            side = ground.sides + search.side
            search.side += 1
            if not is_in_reach(search, side):
                continue
            if may_enter(walls, side.index):
                enqueue(flood, ground, side.index)
            elif not BORDER_GAP < cross(search.start - side.a, side.direction) / walls.inset < 2:
                search.edge = side
                return True
        if flood.done == flood.count:
            end_flood(flood)
            return False
        shape = ground.polygons + flood.queue[flood.done]
        search.side, search.last_side = shape.first, shape.first + shape.count
        flood.done += 1


@kernel
def closest_in(ground: pointer[Ground], polygon: cython.int, point: Vec) -> Vec:
    shape = ground.polygons + polygon
    closest, least = point, 1e300
    for index in range(shape.first, shape.first + shape.count):
        side = ground.sides + index
        if cross(side.direction, point - side.a) < -1e-9 * side.length:
            on_side = closest_on(side, point)
            if length2(on_side - point) < least:
                closest, least = on_side, length2(on_side - point)
    return closest


@kernel
def next_floor(search: pointer[EdgeSearch], walls: Filter, found: pointer[Location]) -> bint:
    """Find the next still polygon over the start of a search among `Ground.boxes`."""
    ground, point = walls.walls.ground, search.start
    while next_edge(search):
        polygon = search.edge.index
        if is_own(walls, polygon) and closest_in(ground, polygon, point) == point:
            found[0] = Location(point, height_at(ground, polygon, point), polygon)
            return True
    return False


@kernel
def consider(walls: Filter, polygon: cython.int, candidate: pointer[Candidate]) -> void:
    if not is_own(walls, polygon):
        return
    point = closest_in(walls.walls.ground, polygon, candidate.point)
    distance = length(point - candidate.point)
    if distance >= candidate.cost or distance > candidate.limit:
        return
    height = height_at(walls.walls.ground, polygon, point)
    rise: float = height - (walls.feet if candidate.height == ANY_FLOOR else candidate.height)
    cost: float = distance + TIE * abs(rise)
    if candidate.height != ANY_FLOOR:
        tall = walls.head - walls.feet
        cost += UPRIGHT * max(0.0, rise - ABOVE * tall, -rise - BELOW * tall)
        if candidate.limit < FAR and distance > 0 and abs(rise) > BELOW * tall:
            return  # an agent cannot step over to it
    if cost < candidate.cost:
        candidate.cost, candidate.best = cost, Location(point, height, polygon)


@kernel
def moved_in(ground: pointer[Ground], at: Location, gap: float) -> Location:
    """Return a location on the outline of its polygon, moved toward the centre."""
    point = at.point + capped((ground.polygons[at.polygon].center - at.point) * 0.5, gap)
    return Location(point, height_at(ground, at.polygon, point), at.polygon)


@kernel
def nearest_location(
    walls: Filter, point: Vec, height: float, limit: float, gap: float
) -> Location:
    """Return the nearest location within `limit` to the side, or one that is OFF_MESH.

    If that is on a border, it is moved in by `gap`.
    """
    ground = walls.walls.ground
    candidate = declare(Candidate[1])
    candidate.point, candidate.height, candidate.limit, candidate.cost = point, height, limit, 1e300
    candidate.best = Location(point, height, OFF_MESH)
    for polygon in range(ground.still_count, ground.polygon_count):
        consider(walls, polygon, candidate)
    boxes, search = declare(QueryFilter[1]), declare(EdgeSearch[1])
    select_all(boxes, ground.boxes, -1)
    pad: float = 0.0
    while True:
        begin_search(search, boxes, point, ZERO, pad)
        while next_edge(search):
            consider(walls, search.edge.index, candidate)
        enough: float = min(candidate.cost, limit, FAR)
        if pad >= enough or (candidate.best.point == point and enough < gap):
            break
        pad = min(enough, max(4 * pad, 100 * gap, TINY))
    best = candidate.best
    return best if best.point == point else moved_in(ground, best, gap)
