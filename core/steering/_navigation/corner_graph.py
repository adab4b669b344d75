"""A graph of the places where a body of one size can round a corner, and searches over it.

Each node is joined to the nearest node that it can see in each of twelve cones (a Yao graph), which
keeps routes near the shortest with few edges. They are found when a search first needs them.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated"

from typing import Any, Final

import cython
import numpy as np
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import ceil, cos, sqrt
from cython.cimports.steering._math.heap import heap_offer, heap_take
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import (
    Vec,
    length,
    length2,
    rotated,
    rotation,
    x_of,
    y_of,
)
from cython.cimports.steering._navigation.corner_graph import (
    ALL_BLOCKERS,
    BLOCKERS,
    CONES,
    GraphNode,
)
from cython.cimports.steering._navigation.route import crosses_barrier
from cython.cimports.steering._spatial.edges import EdgeRef, Filter
from cython.cimports.steering._spatial.walls import meets_edge, nearest_wall, sweep

from steering._kernel import kernel
from steering._math.vectors import VECTOR, xs, ys

FAR: Final[float] = 1e300
# Times the radius, so that edges along a wall do not touch it.
STAND_OFF: Final[float] = 1.002
# The angles that one node rounds, in radians. A finer node lies nearer to its corner.
COARSE: Final[float] = 1.5708
ROUND: Final[float] = 0.5236
FINE: Final[float] = 0.2618
TAN_30: Final[float] = 0.5773502691896257
ENOUGH: Final[int] = 5  # neighbours that a route's start needs to find a good way in
# What finding a point's neighbours costs, in expansions of a node.
LOOK_WORK: Final[int] = 50
# Neighbours are looked for in ever wider rings, unless there are so few that one look is cheaper.
FIRST_RING: Final[float] = 1.5  # mean distances between nodes
RING_GROWTH: Final[float] = 1.7
FEW_NODES: Final[int] = 64


@kernel
def cone_of(offset: Vec) -> cython.int:
    x, y = abs(x_of(offset)), abs(y_of(offset))
    return (y > TAN_30 * x) + (x < TAN_30 * y) + 3 * (x_of(offset) < 0) + 6 * (y_of(offset) < 0)


@kernel
def first_from(points: pointer[Vec], count: cython.int, x: float) -> cython.int:
    low: cython.int = 0
    while low < count:
        middle = (low + count) // 2
        if x_of(points[middle]) < x:
            low = middle + 1
        else:
            count = middle
    return low


@kernel
def sees(walls: Filter, point: Vec, offset: Vec, radius: float, blockers: pointer[EdgeRef]) -> bint:
    """Test a line of sight. What blocked the last ones in this cone is tried first."""
    normal = declare(Vec[1])
    for index in range(BLOCKERS):
        if blockers[index] and meets_edge(blockers[index], point, offset, radius, normal) <= 1:
            return False
    hit = sweep(walls, point, offset, radius)
    if not hit.edge:
        return True
    for index in range(BLOCKERS - 1, 0, -1):
        blockers[index] = blockers[index - 1]
    blockers[0] = hit.edge
    return False


class CornerGraph:
    """The planner sets `walls` and `radius`, and then calls `place_nodes`."""

    def place_nodes(self, corners: Any) -> void:
        middle: Vec
        corner: Vec
        angle: float
        thickness: float
        spots = []
        for corner, middle, angle, thickness in corners[
            ["point", "middle", "sweep", "thickness"]
        ].tolist():
            for most in (ROUND if thickness > 0 else COARSE, FINE):
                steps: cython.int = max(
                    1, cython.cast(cython.int, ceil(angle / cython.cast(cython.double, most)))
                )
                distance = (thickness + self.radius * STAND_OFF) / cos(0.5 * angle / steps)
                fitting = []
                for step in range(steps):
                    outward = rotated(middle, rotation(angle * ((step + 0.5) / steps - 0.5)))
                    point = corner + outward * distance
                    if nearest_wall(self.walls, point, self.radius).distance >= self.radius:
                        fitting.append((point, outward))
                if len(fitting) == steps:
                    break
            spots += fitting
        table = np.array(spots, VECTOR).reshape(-1, 2)
        table = table[np.argsort(xs(table[:, 0]), kind="stable")]
        size = self.count = len(table)
        points = np.ascontiguousarray(table[:, 0])
        area = np.ptp(xs(points)) * np.ptp(ys(points)) if size else 0
        self.spacing = max(self.radius, sqrt(area / max(size, 1)))
        self.arrays = [points, np.zeros(size * cython.sizeof(GraphNode), np.uint8)]
        self.arrays += [np.zeros(size + 1, code) for code in ("i4", "f8", "i4")]
        self.points = cython.cast(pointer[Vec], data_of(points))
        self.nodes = cython.cast(pointer[GraphNode], data_of(self.arrays[1]))
        self.heap.items = cython.cast(cython.p_int, data_of(self.arrays[2]))
        self.heap.keys = cython.cast(cython.p_double, data_of(self.arrays[3]))
        self.heap.places = cython.cast(cython.p_int, data_of(self.arrays[4]))
        for index, outward in enumerate(table[:, 1].tolist()):
            node = self.nodes + cython.cast(cython.int, index)
            node.point = self.points[cython.cast(cython.int, index)]
            node.outward = outward
            node.neighbor_count = -1

    def visible_from(
        self, walls: Filter, point: Vec, radius: float, enough: cython.int, found: cython.p_int
    ) -> cython.int:
        """List the nearest visible node of each cone. Ever wider rings are searched for them."""
        best = declare(cython.double[CONES])
        nodes = declare(cython.int[CONES])
        blockers = declare(EdgeRef[ALL_BLOCKERS])
        for cone in range(CONES):
            best[cone] = FAR
        for index in range(ALL_BLOCKERS):
            blockers[index] = cython.NULL
        count: cython.int = 0
        seen: cython.int = 0
        inner2 = 0.0
        outer = FIRST_RING * self.spacing if self.count > FEW_NODES else sqrt(FAR)
        while count < enough and seen < self.count:
            first = first_from(self.points, self.count, x_of(point) - outer)
            for index in range(first, first_from(self.points, self.count, x_of(point) + outer)):
                offset = self.points[index] - point
                distance2 = length2(offset)
                if not inner2 <= distance2 < outer * outer:
                    continue
                seen += 1
                cone = cone_of(offset)
                if 0 < distance2 < best[cone] and sees(
                    walls, point, offset, radius, blockers + BLOCKERS * cone
                ):
                    count += best[cone] == FAR
                    best[cone] = distance2
                    nodes[cone] = index
            if outer > 1e10:
                break
            inner2 = outer * outer
            outer *= RING_GROWTH
        count = 0
        for cone in range(CONES):
            if best[cone] < FAR:
                found[count] = nodes[cone]
                count += 1
        return count

    def start_search(self, source: Vec, radius: float, hint: Vec) -> void:
        """Begin an A* search from `source` toward `hint`. It can be carried on for other points."""
        neighbors = declare(cython.int[CONES])
        self.search += 1
        self.source = source
        self.hint = hint
        self.heap.count = 0
        self.work += 2 * LOOK_WORK
        self.relax(
            -1,
            source,
            0,
            neighbors,
            self.visible_from(self.end_walls, source, radius, CONES, neighbors),
        )

    def relax(
        self,
        parent: cython.int,
        point: Vec,
        cost: float,
        neighbors: cython.p_int,
        count: cython.int,
    ) -> void:
        for index in range(count):
            node = self.nodes + neighbors[index]
            known: bint = node.search == self.search
            if known and self.heap.places[neighbors[index]] < 0:
                continue
            if crosses_barrier(self.barrier, self.barrier_half, point, node.point):
                continue
            total = cost + length(node.point - point)
            if not known or total < node.cost:
                node.search = self.search
                node.cost = total
                node.parent = parent
                estimate = length(node.point - self.hint)
                heap_offer(self.heap, neighbors[index], total + estimate, known)

    def expand(self) -> cython.int:
        """Close the most promising node, and return it."""
        index = heap_take(self.heap)
        node = self.nodes + index
        if node.neighbor_count < 0:
            node.neighbor_count = self.visible_from(
                self.walls, node.point, self.radius, CONES, node.neighbors
            )
        self.relax(index, node.point, node.cost, node.neighbors, node.neighbor_count)
        self.work += 1
        return index

    def entry_for(self, start: Vec) -> cython.int:
        """Return the first node of the best way from `start` to the source, or -1."""
        neighbors = declare(cython.int[CONES])
        count = self.visible_from(self.end_walls, start, self.own_radius, ENOUGH, neighbors)
        self.work += LOOK_WORK
        while True:
            best, hope = FAR, FAR
            entry: cython.int = -1
            for index in range(count):
                node = self.nodes + neighbors[index]
                if crosses_barrier(self.barrier, self.barrier_half, start, node.point):
                    continue
                leg = length(node.point - start)
                if node.search != self.search or self.heap.places[neighbors[index]] >= 0:
                    hope = min(hope, leg - length(node.point - self.hint))
                elif node.cost + leg < best:
                    best = node.cost + leg
                    entry = neighbors[index]
            # No open node can cost less than the lowest key, less its own estimate.
            if self.heap.count == 0 or hope == FAR or best <= self.heap.keys[0] + hope:
                return entry
            for _ in range(8):
                if self.heap.count:
                    self.expand()
