"""A graph of the places where a body of one size can round a corner, and searches over it.

Each node is linked to the nearest node that it can see in each of twelve cones (a Yao graph), which
keeps routes near the shortest with few links. Links are found when a search first needs them.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated"

from typing import Any

import cython
import numpy as np
from cython.cimports.libc.math import ceil, cos, sqrt
from cython.cimports.steering._engine.state import EdgeRef, Sieve, data_of
from cython.cimports.steering._engine.vec import Vec, length, length2, rotation
from cython.cimports.steering.space._heap import offer, take
from cython.cimports.steering.space._roadmap import CONES, Node
from cython.cimports.steering.space._walls import Hit, cast, meets, nearest

FAR = cython.declare(cython.double, 1e300)
# Times the radius, so that links along a wall do not touch it.
STAND_OFF = cython.declare(cython.double, 1.002)
# The angles that one node rounds, in radians. A finer node lies nearer to its corner.
COARSE = cython.declare(cython.double, 1.5708)
ROUND = cython.declare(cython.double, 0.5236)
FINE = cython.declare(cython.double, 0.2618)
TAN_30 = cython.declare(cython.double, 0.5773502691896257)
ENOUGH = cython.declare(cython.int, 5)  # links that a route's start needs
# What finding a point's links costs, in expansions of a node.
LOOK_WORK = cython.declare(cython.int, 50)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def cone_of(offset: Vec) -> cython.int:
    x, y = abs(offset.real), abs(offset.imag)
    return (y > TAN_30 * x) + (x < TAN_30 * y) + 3 * (offset.real < 0) + 6 * (offset.imag < 0)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def first_from(points: cython.pointer[Vec], count: cython.int, x: float) -> cython.int:
    low: cython.int = 0
    while low < count:
        middle = (low + count) // 2
        if points[middle].real < x:
            low = middle + 1
        else:
            count = middle
    return low


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def sees(
    sieve: cython.pointer[Sieve],
    point: Vec,
    offset: Vec,
    radius: float,
    blockers: cython.pointer[EdgeRef],
) -> cython.bint:
    """Test a line of sight. What blocked the last ones in this cone is tried first."""
    hit = cython.declare(Hit)
    for index in range(4):
        if (
            blockers[index]
            and meets(blockers[index], point, offset, radius, cython.address(hit.normal)) <= 1
        ):
            return False
    if not cast(sieve, point, offset, radius, cython.address(hit)):
        return True
    for index in range(3, 0, -1):
        blockers[index] = blockers[index - 1]
    blockers[0] = hit.edge
    return False


class Roadmap:
    """The planner sets `sieve` and `radius`, and then calls `place_nodes`."""

    def place_nodes(self, corners: Any) -> cython.void:
        normal = cython.declare(Vec)
        middle: Vec
        corner: Vec
        sweep: float
        thickness: float
        spots = []
        for corner, middle, sweep, thickness in corners[
            ["point", "middle", "sweep", "thickness"]
        ].tolist():
            for most in (ROUND if thickness > 0 else COARSE, FINE):
                steps: cython.int = max(
                    1, cython.cast(cython.int, ceil(sweep / cython.cast(cython.double, most)))
                )
                distance = (thickness + self.radius * STAND_OFF) / cos(0.5 * sweep / steps)
                fitting = []
                for step in range(steps):
                    outward = middle * rotation(sweep * ((step + 0.5) / steps - 0.5))
                    point = corner + outward * distance
                    if (
                        nearest(
                            cython.address(self.sieve), point, self.radius, cython.address(normal)
                        )
                        >= self.radius
                    ):
                        fitting.append((point, outward))
                if len(fitting) == steps:
                    break
            spots += fitting
        table = np.array(spots, np.complex128).reshape(-1, 2)
        table = table[np.argsort(table[:, 0].real, kind="stable")]
        size = self.count = len(table)
        points = np.ascontiguousarray(table[:, 0])
        area = np.ptp(points.real) * np.ptp(points.imag) if size else 0
        self.spacing = max(self.radius, sqrt(area / max(size, 1)))
        self.arrays = [points, np.zeros(size * cython.sizeof(Node), np.uint8)]
        self.arrays += [np.zeros(size + 1, code) for code in ("i4", "f8", "i4")]
        self.points = cython.cast(cython.pointer[Vec], data_of(points))
        self.nodes = cython.cast(cython.pointer[Node], data_of(self.arrays[1]))
        self.heap.items = cython.cast(cython.p_int, data_of(self.arrays[2]))
        self.heap.keys = cython.cast(cython.p_double, data_of(self.arrays[3]))
        self.heap.places = cython.cast(cython.p_int, data_of(self.arrays[4]))
        for index, outward in enumerate(table[:, 1].tolist()):
            node = cython.address(self.nodes[cython.cast(cython.int, index)])
            node.point = self.points[cython.cast(cython.int, index)]
            node.outward = outward
            node.link_count = -1

    def visible_from(self, point: Vec, enough: cython.int, found: cython.p_int) -> cython.int:
        """List the nearest visible node of each cone. Ever wider rings are searched for them."""
        best = cython.declare(cython.double[CONES])
        nodes = cython.declare(cython.int[CONES])
        blockers = cython.declare(EdgeRef[48])
        for cone in range(CONES):
            best[cone] = FAR
        for index in range(4 * CONES):
            blockers[index] = cython.NULL
        count: cython.int = 0
        seen: cython.int = 0
        inner2 = 0.0
        outer = 1.5 * self.spacing if self.count > 64 else sqrt(FAR)
        while count < enough and seen < self.count:
            first = first_from(self.points, self.count, point.real - outer)
            for index in range(first, first_from(self.points, self.count, point.real + outer)):
                offset = self.points[index] - point
                distance2 = length2(offset)
                if not inner2 <= distance2 < outer * outer:
                    continue
                seen += 1
                cone = cone_of(offset)
                if 0 < distance2 < best[cone] and sees(
                    cython.address(self.sieve), point, offset, self.radius, blockers + 4 * cone
                ):
                    count += best[cone] == FAR
                    best[cone] = distance2
                    nodes[cone] = index
            if outer > 1e10:
                break
            inner2 = outer * outer
            outer *= 1.7
        count = 0
        for cone in range(CONES):
            if best[cone] < FAR:
                found[count] = nodes[cone]
                count += 1
        return count

    def start_search(self, source: Vec, hint: Vec) -> cython.void:
        """Begin an A* search from `source` toward `hint`. It can be carried on for other points."""
        links = cython.declare(cython.int[CONES])
        self.search += 1
        self.source = source
        self.hint = hint
        self.heap.count = 0
        self.work += 2 * LOOK_WORK
        self.relax(-1, source, 0, links, self.visible_from(source, CONES, links))

    def relax(
        self, parent: cython.int, point: Vec, cost: float, links: cython.p_int, count: cython.int
    ) -> cython.void:
        for index in range(count):
            node = cython.address(self.nodes[links[index]])
            known: cython.bint = node.search == self.search
            if known and self.heap.places[links[index]] < 0:
                continue
            total = cost + length(node.point - point)
            if not known or total < node.cost:
                node.search = self.search
                node.cost = total
                node.parent = parent
                offer(
                    cython.address(self.heap),
                    links[index],
                    total + length(node.point - self.hint),
                    known,
                )

    def expand(self) -> cython.int:
        """Close the most promising node, and return it."""
        index = take(cython.address(self.heap))
        node = cython.address(self.nodes[index])
        if node.link_count < 0:
            node.link_count = self.visible_from(node.point, CONES, node.links)
        self.relax(index, node.point, node.cost, node.links, node.link_count)
        self.work += 1
        return index

    def entry_for(self, start: Vec) -> cython.int:
        """Return the first node of the best way from `start` to the source, or -1."""
        links = cython.declare(cython.int[CONES])
        count = self.visible_from(start, ENOUGH, links)
        self.work += LOOK_WORK
        while True:
            best, hope = FAR, FAR
            entry: cython.int = -1
            for index in range(count):
                node = cython.address(self.nodes[links[index]])
                leg = length(node.point - start)
                if node.search != self.search or self.heap.places[links[index]] >= 0:
                    hope = min(hope, leg - length(node.point - self.hint))
                elif node.cost + leg < best:
                    best = node.cost + leg
                    entry = links[index]
            # No open node can cost less than the lowest key, less its own estimate.
            if self.heap.count == 0 or count == 0 or best <= self.heap.keys[0] + hope:
                return entry
            for _ in range(8):
                if self.heap.count:
                    self.expand()
