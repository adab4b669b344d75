"""The places where a best way can turn: corners of walls, and edges of costs."""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Any, Final

import cython
import numpy as np
from cython import bint, cast, declare, pointer, void
from cython.cimports.libc.math import ceil, cos
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.scalar import HALF_TURN, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    angle_from,
    length,
    rotated,
    rotation,
    vec,
)
from cython.cimports.steering._navigation.sight import GraphNode
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    SOLID_SIDE,
    EdgeRef,
    EdgeSearch,
    Filter,
    Location,
    QueryFilter,
    is_on_mesh,
    leave_out_borders,
    select_all,
)
from cython.cimports.steering._spatial.surface import (
    BORDER_GAP,
    copy_at,
    is_own,
    may_enter,
    moved_in,
    next_floor,
    walk,
)
from cython.cimports.steering._spatial.tree import begin_search
from cython.cimports.steering._spatial.walls import nearest_wall

from steering._kernel import kernel, struct_dtype
from steering._math.memory import joined
from steering._spatial.shapes import CORNER

NODE = struct_dtype(GraphNode)
# Times the radius, so that edges along a wall do not touch it.
STAND_OFF: Final[float] = 1.002
# The angles that one node rounds, in radians. A finer node lies nearer to its corner.
COARSE: Final[float] = 1.5708
ROUND: Final[float] = 0.5236
FINE: Final[float] = 0.2618
# Radii by which corners are given extra room, if there is any. A mesh has its baker's margin.
COMFORT: Final[float] = 0.5
MESH_COMFORT: Final[float] = 0.06
STRAIGHT: Final[float] = 1e-6  # radians by which a border may bend and have no corner
# Where the cost changes there is a row of nodes: so many radii onto the cheaper ground, and apart.
COST_GAP: Final[float] = 0.5
COST_SPACING: Final[float] = 6.0
MOST_IN_ROW: Final[int] = 32  # along a longer edge they are farther apart
# Radii from a corner, beyond its thickness, or from an edge, in which walls matter to its nodes.
SPAN: Final[float] = 3.0

Corner = cython.struct(
    point=Vec,
    middle=Vec,
    sweep=cython.double,
    thickness=cython.double,
    bottom=cython.double,
    top=cython.double,
    layer=cython.int,
)
assert struct_dtype(Corner) == CORNER


@kernel
def is_near_change(changes: Filter, origin: Vec, span: float) -> bint:
    return span > 0 and nearest_wall(changes, origin, span).distance < span


class Placing:
    """Collects nodes. If it has `changes`, it takes only those that they may have affected."""

    def begin(self, origin: Vec, span: float) -> bint:
        """Say what the next nodes belong to. Returns whether they are wanted."""
        self.origin, self.span = origin, span
        return not self.changes or is_near_change(self.changes, origin, span)

    def append(self, at: Location, outward: Vec) -> pointer[GraphNode]:
        if self.count == self.room:
            self.array = joined(self.array, np.zeros(self.room + 64, NODE))
            self.nodes, self.room = cast(pointer[GraphNode], data_of(self.array)), len(self.array)
        node = self.nodes + self.count
        node.at, node.outward, node.origin, node.span = at, outward, self.origin, self.span
        node.other_end, node.neighbor_count, node.serial = -1, -1, self.count
        self.count += 1
        return node

    def add(self, at: Location, outward: Vec) -> bint:
        """Add a node if the body has room there."""
        there, shapes = declare(QueryFilter[1]), declare(QueryFilter[1])
        copy_at(there, self.walls, at, self.radius)
        leave_out_borders(shapes, there)
        fits: bint = nearest_wall(shapes, at.point, self.radius).distance >= self.radius
        if fits:
            self.append(at, outward)
        return fits


@cython.cfunc
def concerns_body(walls: Filter, layer: cython.int, bottom: float, top: float) -> bint:
    return layer & walls.mask and (is_on_mesh(walls) or (top > walls.feet and bottom < walls.head))


@cython.cfunc
def add_on_floors(placing: Placing, point: Vec, outward: Vec, bottom: float, top: float) -> bint:
    """Add a point on each floor that lies between two elevations. Returns whether all had room."""
    walls = placing.walls
    if not is_on_mesh(walls):
        return placing.add(Location(point, 0, OFF_MESH), outward)
    boxes, search, found = declare(QueryFilter[1]), declare(EdgeSearch[1]), declare(Location[1])
    select_all(boxes, walls.walls.ground.boxes, -1)
    begin_search(search, boxes, point, ZERO, 0)
    has_floor: bint = False
    fits: bint = True
    while next_floor(search, walls, found):
        has_floor = True
        if bottom < found.height + walls.head - walls.feet and top > found.height:
            fits &= placing.add(found[0], outward)
    return has_floor and fits


@cython.cfunc
def round_corner(placing: Placing, corner: pointer[Corner], most: float) -> bint:
    """Add nodes that each round at most an angle. Returns whether all had room."""
    steps = max(1, cast(cython.int, ceil(corner.sweep / most)))
    distance = (corner.thickness + placing.radius * STAND_OFF) / cos(0.5 * corner.sweep / steps)
    all_fit: bint = True
    for step in range(steps):
        outward = rotated(corner.middle, rotation(corner.sweep * ((step + 0.5) / steps - 0.5)))
        point, room = corner.point + outward * distance, outward * (COMFORT * placing.radius)
        all_fit &= add_on_floors(placing, point, room, corner.bottom, corner.top)
    return all_fit


@cython.cfunc
def round_obstacles(placing: Placing, corners: Any) -> void:
    first = cast(pointer[Corner], data_of(corners))
    for index in range(len(corners)):
        corner, before = first + index, placing.count
        if (
            concerns_body(placing.walls, corner.layer, corner.bottom, corner.top)
            and placing.begin(corner.point, 1.1 * corner.thickness + SPAN * placing.radius)
            and not round_corner(placing, corner, ROUND if corner.thickness > 0 else COARSE)
        ):
            placing.count = before
            round_corner(placing, corner, FINE)


@kernel
def angle_at_end(walls: Filter, polygon: cython.int, side: EdgeRef) -> float:
    """Return the angle of free ground at the end of a border."""
    ground = walls.walls.ground
    angle = 0.0
    for _ in range(ground.side_count):  # the fan of polygons round the end has no side twice
        shape = ground.polygons + polygon
        after = ground.sides + shape.first + (side - ground.sides - shape.first + 1) % shape.count
        angle += HALF_TURN - angle_from(side.direction, after.direction)
        if not may_enter(walls, after.index):
            break
        polygon, side = after.index, ground.sides + after.layer
    return angle


@cython.cfunc
def begin_edge(placing: Placing, edge: EdgeRef) -> bint:
    return placing.begin((edge.a + edge.b) * 0.5, 0.5 * edge.length + SPAN * placing.radius)


@cython.cfunc
def add_near_side(placing: Placing, at: Location, offset: Vec, outward: Vec) -> void:
    """Add the location at an offset from one on the outline of a polygon, or the way there."""
    start = moved_in(placing.walls.walls.ground, at, length(offset))
    way = walk(placing.walls, start, at.point + offset)
    placing.add(start if way.border else way.end, outward)


@cython.cfunc
def in_row(edge_length: float, radius: float) -> cython.int:
    return cast(cython.int, clamp(ceil(edge_length / (COST_SPACING * radius)), 1, MOST_IN_ROW))


@kernel
def along_row(edge: EdgeRef, step: cython.int, steps: cython.int, gap: float) -> Vec:
    """Return an offset from a point of an edge. The row's ends lie beyond the edge's."""
    onward = -abs(gap) if step == 0 else abs(gap) if step == steps else 0.0
    return rotated(vec(onward, gap), edge.direction)


@cython.cfunc
def round_borders(placing: Placing) -> void:
    walls, radius, ground = placing.walls, placing.radius, placing.walls.walls.ground
    polygon: cython.int
    for polygon in range(ground.still_count):
        shape = ground.polygons + polygon
        for index in range(shape.first, shape.first + shape.count if is_own(walls, polygon) else 0):
            side = ground.sides + index
            if not begin_edge(placing, side):
                continue
            if not may_enter(walls, side.index):
                angle = angle_at_end(walls, polygon, side)
                if angle > HALF_TURN + STRAIGHT:
                    outward = rotated(-side.direction, rotation(-0.5 * angle)) * radius
                    corner, gap = Location(side.b, 0, polygon), outward * (3 * BORDER_GAP)
                    add_near_side(placing, corner, gap, outward * MESH_COMFORT)
                continue
            beyond = ground.polygons + side.index
            if beyond.cost > shape.cost or (
                beyond.region != shape.region and beyond.enter_cost > 0
            ):
                steps = in_row(side.length, radius)
                for step in range(steps + 1):
                    at = Location(
                        side.a + (side.b - side.a) * (step / cast(float, steps)), 0, polygon
                    )
                    offset = along_row(side, step, steps, COST_GAP * radius)
                    add_near_side(placing, at, offset, ZERO)


@cython.cfunc
def round_areas(placing: Placing, edges: Any) -> void:
    first = cast(EdgeRef, data_of(edges))
    for index in range(len(edges)):
        edge = first + index
        counts = concerns_body(placing.walls, edge.layer, edge.bottom, edge.top)
        if not (counts and begin_edge(placing, edge)):
            continue
        is_dear: bint = placing.walls.walls.ground.costs[edge.index] > 1
        gap = COST_GAP * placing.radius * (1 if is_dear == (edge.kind == SOLID_SIDE) else -1)
        steps = in_row(edge.length, placing.radius)
        for step in range(steps + 1):
            point = edge.a + (edge.b - edge.a) * (step / cast(float, steps))
            point += along_row(edge, step, steps, gap)
            add_on_floors(placing, point, ZERO, edge.bottom, edge.top)


@cython.cfunc
def place_nodes(walls: Filter, radius: float, corners: Any, areas: Any, changes: Filter) -> Any:
    """Return the nodes for a body: all, or those near `changes` unless that is null."""
    placing: Placing = Placing()
    placing.walls, placing.radius, placing.changes = walls, radius, changes
    placing.room = 0 if changes else len(corners)
    placing.array = np.zeros(placing.room, NODE)
    placing.nodes = cast(pointer[GraphNode], data_of(placing.array))
    if is_on_mesh(walls):
        round_borders(placing)
    round_obstacles(placing, corners)
    round_areas(placing, areas)
    return placing.array[: placing.count]
