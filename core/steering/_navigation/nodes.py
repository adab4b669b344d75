"""The places where a best way can turn: corners of walls, ends of links, and edges of costs."""

from typing import Any, Final

import cython
import numpy as np
from cython import bint, cast, declare, pointer, void
from cython.cimports.libc.math import ceil, cos
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.scalar import HALF_TURN, clamp
from cython.cimports.steering._math.vector import (
    Vec,
    angle_from,
    length,
    rotated,
    rotation,
    scaled,
    vec,
)
from cython.cimports.steering._navigation.sight import GraphNode
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    SOLID_SIDE,
    EdgeRef,
    Filter,
    Location,
    QueryFilter,
)
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.surface import (
    BORDER_GAP,
    MAX_FLOORS,
    copy_at,
    floors_at,
    is_on_mesh,
    is_own,
    leave_out_borders,
    may_enter,
    moved_in,
    walk,
)
from cython.cimports.steering._spatial.walls import nearest_wall

from steering._kernel import kernel, struct_dtype
from steering._math.memory import joined, raw
from steering._math.vectors import VECTOR, xs

NODE = struct_dtype(GraphNode)
# Times the radius, so that edges along a wall do not touch it.
STAND_OFF: Final[float] = 1.002
# The angles that one node rounds, in radians. A finer node lies nearer to its corner.
COARSE: Final[float] = 1.5708
ROUND: Final[float] = 0.5236
FINE: Final[float] = 0.2618
# Radii by which corners are given extra room, if there is any. A mesh has its baker's margin.
COMFORT: Final[float] = 0.5
MESH_COMFORT: Final[float] = 0.1
STRAIGHT: Final[float] = 1e-6  # radians by which a border may bend and have no corner
MOST_FANS: Final[int] = 256  # polygons round one vertex
# Where the cost changes there is a row of nodes: so many radii onto the cheaper ground, and apart.
COST_GAP: Final[float] = 0.5
COST_SPACING: Final[float] = 6.0
MOST_IN_ROW: Final[int] = 32

# Each function adds (point, height, polygon, outward) to a list of spots.


@cython.cfunc
def has_room(walls: Filter, at: Location, radius: float) -> bint:
    there, shapes = declare(QueryFilter[1]), declare(QueryFilter[1])
    copy_at(there, walls, at, radius)
    leave_out_borders(shapes, there)
    return nearest_wall(shapes, at.point, radius).distance >= radius


@cython.cfunc
def add_spot(spots: list, walls: Filter, radius: float, at: Location, outward: Vec) -> bint:
    fits = has_room(walls, at, radius)
    if fits:
        spots.append((at.point, at.height, at.polygon, outward))
    return fits


@cython.cfunc
def add_on_floors(
    spots: list, walls: Filter, radius: float, point: Vec, outward: Vec, bottom: float, top: float
) -> bint:
    """Add a point on each floor that lies between two elevations. Returns whether all had room."""
    if not is_on_mesh(walls):
        return add_spot(spots, walls, radius, Location(point, 0, OFF_MESH), outward)
    found = declare(Location[MAX_FLOORS])
    count = floors_at(walls, point, found)
    fits: bint = count > 0
    for index in range(count):
        if bottom < found[index].height + walls.head - walls.feet and top > found[index].height:
            fits &= add_spot(spots, walls, radius, found[index], outward)
    return fits


@cython.cfunc
def round_obstacles(spots: list, walls: Filter, radius: float, corners: Any) -> void:
    middle: Vec
    corner: Vec
    angle: float
    thickness: float
    names = ["point", "middle", "sweep", "thickness", "bottom", "top"]
    for corner, middle, angle, thickness, bottom, top in corners[names].tolist():
        for most in (ROUND if thickness > 0 else COARSE, FINE):
            steps: cython.int = max(1, cast(cython.int, ceil(angle / cast(cython.double, most))))
            distance = (thickness + radius * STAND_OFF) / cos(0.5 * angle / steps)
            fitting: list[Any] = []
            all_fit: bint = True
            for step in range(steps):
                outward = rotated(middle, rotation(angle * ((step + 0.5) / steps - 0.5)))
                point, room = corner + outward * distance, outward * (COMFORT * radius)
                all_fit &= add_on_floors(fitting, walls, radius, point, room, bottom, top)
            if all_fit:
                break
        spots += fitting


@kernel
def angle_at_end(walls: Filter, polygon: cython.int, side: EdgeRef) -> float:
    """Return the angle of free ground at the end of a border."""
    ground = walls.walls.ground
    angle = 0.0
    for _ in range(MOST_FANS):
        shape = ground.polygons + polygon
        after = ground.sides + shape.first + (side - ground.sides - shape.first + 1) % shape.count
        angle += HALF_TURN - angle_from(side.direction, after.direction)
        if not may_enter(walls, after.index):
            break
        polygon, side = after.index, ground.sides + after.layer
    return angle


@cython.cfunc
def add_near_side(
    spots: list, walls: Filter, radius: float, at: Location, offset: Vec, outward: Vec
) -> void:
    """Add the location at an offset from one on the outline of a polygon, or the way there."""
    start = moved_in(walls.walls.ground, at, length(offset))
    way = walk(walls, start, at.point + offset)
    add_spot(spots, walls, radius, start if way.border else way.end, outward)


@cython.cfunc
def in_row(edge_length: float, radius: float) -> cython.int:
    return cast(cython.int, clamp(ceil(edge_length / (COST_SPACING * radius)), 1, MOST_IN_ROW))


@kernel
def along_row(edge: EdgeRef, step: cython.int, steps: cython.int, gap: float) -> Vec:
    """Return an offset from a point of an edge. The row's ends lie beyond the edge's."""
    onward = -abs(gap) if step == 0 else abs(gap) if step == steps else 0.0
    return rotated(vec(onward, gap), edge.direction)


@cython.cfunc
def round_borders(spots: list, walls: Filter, radius: float) -> void:
    ground = walls.walls.ground
    polygon: cython.int
    for polygon in range(ground.still_count):
        shape = ground.polygons + polygon
        for index in range(shape.first, shape.first + shape.count if is_own(walls, polygon) else 0):
            side = ground.sides + index
            if not may_enter(walls, side.index):
                angle = angle_at_end(walls, polygon, side)
                if angle > HALF_TURN + STRAIGHT:
                    outward = scaled(rotated(-side.direction, rotation(-0.5 * angle)), radius)
                    corner, gap = Location(side.b, 0, polygon), scaled(outward, 3 * BORDER_GAP)
                    add_near_side(spots, walls, radius, corner, gap, scaled(outward, MESH_COMFORT))
                continue
            beyond = ground.polygons + side.index
            if beyond.cost > shape.cost or (
                beyond.region != shape.region and beyond.enter_cost > 0
            ):
                steps = in_row(side.length, radius)
                for step in range(steps + 1):
                    at = Location(
                        side.a + scaled(side.b - side.a, step / cast(float, steps)), 0, polygon
                    )
                    offset = along_row(side, step, steps, COST_GAP * radius)
                    add_near_side(spots, walls, radius, at, offset, 0)


@cython.cfunc
def round_areas(spots: list, walls: Filter, radius: float, edges: Any) -> void:
    first = cast(EdgeRef, data_of(edges))
    for index in range(len(edges)):
        edge = first + index
        is_dear: bint = walls.walls.ground.costs[edge.index] > 1
        gap = COST_GAP * radius * (1 if is_dear == (edge.kind == SOLID_SIDE) else -1)
        steps = in_row(edge.length, radius)
        for step in range(steps + 1):
            point = edge.a + scaled(edge.b - edge.a, step / cast(float, steps))
            point += along_row(edge, step, steps, gap)
            add_on_floors(spots, walls, radius, point, 0, edge.bottom, edge.top)


@cython.cfunc
def link_ends(walls: Filter, radius: float) -> Any:
    """Return the nodes of the links that the agent may use, the two of each in a row."""
    ground = walls.walls.ground
    nodes = np.zeros(2 * ground.link_count if is_on_mesh(walls) else 0, NODE)
    first = cast(pointer[GraphNode], data_of(nodes))
    count: cython.int = 0
    for index in range(len(nodes) // 2):
        link = ground.links + index
        usable: bint = link.navigation_layers & walls.navigation_layers != 0
        if usable and is_own(walls, link.ends[0].polygon) and is_own(walls, link.ends[1].polygon):
            for end in range(2):
                node = first + count + end
                node.at, node.other_end, node.link_cost = link.ends[end], count + 1 - end, link.cost
                # Nodes on one spot would not see each other, nor an agent that stands there.
                aside = scaled(rotation(count + end + 1), BORDER_GAP * BORDER_GAP * radius)
                node.at = moved_to(walls, node.at, node.at.point + aside)
                node.entrance = 2 * link.id + end if link.both_ways or end == 0 else 0
            count += 2
    return nodes[:count]


def concerning(rows: np.ndarray, mask: cython.int, feet: float, head: float) -> np.ndarray:
    return rows[(rows["layer"] & mask != 0) & (rows["top"] > feet) & (rows["bottom"] < head)]


@cython.cfunc
def place_nodes(walls: Filter, radius: float, corners: Any, areas: Any) -> Any:
    """Return the nodes for a body, in the order of a `NodeSet`."""
    on_mesh = is_on_mesh(walls)
    feet, head = (-1e300, 1e300) if on_mesh else (walls.feet, walls.head)
    spots: list[Any] = []
    round_obstacles(spots, walls, radius, concerning(corners, walls.mask, feet, head))
    round_areas(spots, walls, radius, concerning(areas, walls.mask, feet, head))
    if on_mesh:
        round_borders(spots, walls, radius)
    names = [("point", VECTOR), ("height", "f8"), ("polygon", "i4"), ("outward", VECTOR)]
    table = np.array(list(dict.fromkeys(spots)), names)
    nodes = np.zeros(len(table), NODE)
    nodes["outward"], nodes["other_end"] = table["outward"], -1
    for name in ("point", "height", "polygon"):
        nodes["at"][name] = table[name]
    nodes = joined(link_ends(walls, radius), nodes)
    order = np.argsort(
        nodes["at"]["polygon"] if on_mesh else xs(nodes["at"]["point"]), kind="stable"
    )
    nodes = raw(nodes)[order].view(NODE)
    linked = nodes["other_end"] >= 0
    nodes["other_end"][linked] = np.argsort(order)[nodes["other_end"][linked]]
    nodes["neighbor_count"] = -1
    return nodes
