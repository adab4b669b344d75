"""A graph of the places where a body of one size can turn, and searches over it.

Each node is joined to the nearest node that it can see in each of some cones (a Yao graph), which
keeps routes near the shortest with few edges. They are found when a search first needs them.
nodes.py places the nodes, sight.py finds their neighbours, and repair.py keeps both over a change.
link_ends.py keeps the nodes of links.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Any, Final

import cython
import numpy as np
from cython import bint, cast, declare, pointer, sizeof, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.heap import heap_offer, heap_take
from cython.cimports.steering._math.machine import Runner, data_of
from cython.cimports.steering._math.vector import Vec, cross, length, length2
from cython.cimports.steering._navigation.corner_graph import cost_at, location_of
from cython.cimports.steering._navigation.landmarks import LANDMARKS, Landmarks, least_between
from cython.cimports.steering._navigation.link_ends import (
    gate_cost,
    list_link_ends,
    renew_link_ends,
    spare_nodes,
)
from cython.cimports.steering._navigation.queues import queue_cost
from cython.cimports.steering._navigation.route import crosses_barrier
from cython.cimports.steering._navigation.sight import (
    CONES,
    FAR,
    SHORT_RING,
    GraphNode,
    NodeSet,
    View,
    Window,
    find_neighbors,
    look_from,
)
from cython.cimports.steering._spatial.boxes import Branch
from cython.cimports.steering._spatial.edges import Filter, Location, is_on_mesh
from cython.cimports.steering._spatial.passage import cost_between, passes

from steering._kernel import kernel
from steering._math.memory import joined, with_room
from steering._math.vectors import xs, ys

# Times a cost, below which another is lower; and below which it is worth a look to the side.
LOWER: Final[float] = 1 - 1e-9
MUCH_LOWER: Final[float] = 0.992
ENOUGH: Final[int] = 5  # neighbours that a route's start needs to find a good way in
# What finding a point's neighbours costs, in expansions of a node; and what one line of sight.
LOOK_WORK: Final[int] = 50
SIGHT_WORK: Final[int] = 2
POLYGON_WORK: Final[float] = 0.25  # what each polygon on the way adds to either
AREA_WORK: Final[int] = 5  # what the cost of a way over cost areas takes
# A search that hurries raises the weight of its estimate by this factor, again and again. With
# costs the estimate is far too low, so it goes further. With much more, it would miss roads.
GREEDIER: Final[float] = 1.06
GREED: Final[float] = 1.2
GREED_WITH_COSTS: Final[float] = 1.35
LOOK_SIZE: Final[int] = 16  # a look counts as so many agents when threads share out work

Survey = cython.struct(nodes=pointer[NodeSet], walls=Filter, radius=cython.double, first=cython.int)


@kernel
def survey_nodes(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    survey = cast(pointer[Survey], subject)
    for index in range(first // LOOK_SIZE, end // LOOK_SIZE):
        find_neighbors(survey.nodes, survey.walls, survey.first + index, survey.radius)


@kernel
def is_taut(node: pointer[GraphNode], before: Location, after: Location) -> bint:
    """Return whether a way that bends at a node does so round its corner, or for its link."""
    back, onward = before.point - node.at.point, after.point - node.at.point
    turn = cross(back, onward)
    return node.by_link or (
        turn * cross(node.outward, back) > 0 and turn * cross(onward, node.outward) > 0
    )


class CornerGraph:
    """The planner sets `walls` and `radius`, and then calls `take_nodes`."""

    def keep(self, array: Any) -> cython.p_void:
        self.arrays.append(array)
        return data_of(array)

    def take_nodes(self, nodes: Any, branches: Any) -> void:
        """`nodes` is in the order that `NodeSet` asks for."""
        ground, on_mesh = self.walls.walls.ground, is_on_mesh(self.walls)
        size, room = len(nodes), len(nodes) + spare_nodes(self.walls)
        self.all.first_end = np.count_nonzero(nodes["other_end"] < 0) if on_mesh else size
        nodes = with_room(nodes, room)
        self.array, self.branches, self.arrays, self.lanes = nodes[:size], branches, [], []
        self.storage = nodes
        self.all.branches = cast(pointer[Branch], self.keep(branches))
        self.all.branch_count = len(branches)
        points = with_room(np.ascontiguousarray(self.array["at"]["point"]), room)
        self.nodes = self.all.nodes = cast(pointer[GraphNode], self.keep(nodes))
        self.all.points, self.all.count = cast(pointer[Vec], self.keep(points)), size
        self.all.room, points = room, points[:size]
        area = np.ptp(xs(points)) * np.ptp(ys(points)) if size else 0
        self.all.spacing = max(self.radius, sqrt(area / max(size, 1)))
        if on_mesh:
            polygons = nodes["at"]["polygon"][: self.all.first_end]
            firsts = np.bincount(polygons + 1, minlength=ground.polygon_count + 1).cumsum()
            self.all.firsts = cast(cython.p_int, self.keep(firsts.astype(np.intc)))
            self.all.ends = cast(cython.p_int, self.keep(np.zeros(len(firsts), np.intc)))
            list_link_ends(self.all)
            last_windows = np.zeros(len(firsts), np.longlong)
            self.all.last_windows = cast(cython.p_longlong, self.keep(last_windows))
            windows = np.empty(SHORT_RING * sizeof(Window), np.uint8)
            self.all.windows = cast(pointer[Window], self.keep(windows))
        if on_mesh and ground.still_count:
            across = length(ground.boxes.branches.high - ground.boxes.branches.low)
            self.work_per_length = POLYGON_WORK * sqrt(2.0 * ground.still_count) / across
        self.all.exact = on_mesh or ground.priced
        # A node is in the heap once at most.
        self.heap.items = cast(cython.p_int, self.keep(np.zeros(room + 1, np.intc)))
        self.heap.keys = cast(cython.p_double, self.keep(np.zeros(room + 1)))
        self.heap.places = cast(cython.p_int, self.keep(np.zeros(room + 1, np.intc)))

    def follow_links(self) -> void:
        """Have the ends of the ground's links, and no others. That leaves the rest alone."""
        if self.all.first_end + 2 * self.walls.walls.ground.link_count > self.all.room:
            self.take_nodes(self.array, self.branches)
        renew_link_ends(self.all, self.walls, self.radius)
        self.array, self.lanes, self.landmarks = self.storage[: self.all.count], [], None

    def lane(self, number: cython.int) -> object:
        """Return this graph for 0, and else a copy in which another thread can search."""
        while len(self.lanes) < number:
            copy: CornerGraph = CornerGraph()
            copy.walls[0], copy.radius, copy.search = self.walls[0], self.radius, self.search
            copy.take_nodes(joined(self.array), self.branches)
            copy.landmarks, copy.all.journal = self.landmarks, self.all.journal
            self.lanes.append(copy)
        if not number:
            return self
        copy = self.lanes[number - 1]
        copy.walls[0] = self.walls[0]
        return copy

    def look_ahead(
        self, first: cython.int, end: cython.int, run: Runner, threads: cython.int
    ) -> void:
        """Find the neighbours of some nodes before a search needs them."""
        survey = declare(Survey[1])
        survey.nodes, survey.walls = self.all, self.walls
        survey.radius, survey.first = self.radius, first
        # Looks over a mesh share their windows.
        run(
            survey_nodes,
            survey,
            LOOK_SIZE * (end - first),
            1 if is_on_mesh(self.walls) else threads,
        )

    def add_landmarks(self, count: cython.int, run: Runner, threads: cython.int) -> void:
        """Have at least so many."""
        if self.landmarks is None:
            self.look_ahead(0, self.all.count, run, threads)
            landmarks: Landmarks = Landmarks()
            landmarks.begin(self.all, self.heap)
            self.landmarks = landmarks
        while self.landmarks.count < count:
            self.landmarks.add()

    def look_round(self, start: Location) -> void:
        """Find the nodes by which a way from `start` can enter the graph."""
        enough = CONES if self.all.exact else ENOUGH
        look_from(self.all, self.end_walls, start, self.own_radius, enough, self.view)
        self.work += LOOK_WORK + cast(cython.int, POLYGON_WORK * self.view.visits)

    def start_search(self, source: Location, radius: float, hint: Vec, outward: bint) -> void:
        """Begin an A* search from `source` toward `hint`. It can be carried on for other points.

        Unless it goes `outward`, the hint is where the graph last looked round.
        """
        view = declare(View[1])
        self.search += 1
        self.source, self.hint, self.outward = source, hint, outward
        self.guided = self.guides > 0 and not outward
        if self.guided:
            self.landmarks.bound(self.guides, hint, self.view, self.bounds)
        self.heap.count = self.expansions = 0
        self.greed, self.hurries_at = 1.0, 0 if outward or self.guided else self.effort.patience
        look_from(self.all, self.end_walls, source, radius, CONES, view)
        self.work += 2 * LOOK_WORK + cast(cython.int, POLYGON_WORK * view.visits)
        self.relax(-1, view.neighbors, view.count)

    def estimate(self, index: cython.int) -> float:
        """Return a cost below which there is no way from a node to the hint."""
        least = self.walls.walls.ground.cheapest * length(self.all.points[index] - self.hint)
        if not self.guided:
            return least
        return max(least, least_between(self.landmarks.distances + LANDMARKS * index, self.bounds))

    def sees(self, start: Location, end: Location, radius: float) -> bint:
        polygons = self.work_per_length * length(end.point - start.point)
        self.work += SIGHT_WORK + cast(cython.int, min(polygons, 1e6))
        if crosses_barrier(self.barrier, self.barrier_half, start.point, end.point):
            return False
        return passes(self.end_walls, start, end, radius, 0)

    def leg_cost(self, parent: cython.int, at: Location) -> float:
        """Return the cost of the way between the source and a location, by one that it sees."""
        other = location_of(self, parent)
        if not self.all.exact:
            return cost_at(self, parent) + length(other.point - at.point)
        self.work += AREA_WORK * (self.walls.walls.ground.areas.branch_count > 0)
        if self.outward:
            return cost_at(self, parent) + cost_between(self.walls, other, at)
        return cost_at(self, parent) + cost_between(self.walls, at, other)

    def offer(self, index: cython.int, parent: cython.int, cost: float, by_link: bint) -> void:
        node = self.nodes + index
        known: bint = node.search == self.search
        if not known or (cost < node.cost and self.heap.places[index] >= 0):
            node.search, node.cost, node.parent, node.by_link = self.search, cost, parent, by_link
            node.estimate = node.estimate if known else self.estimate(index)
            heap_offer(self.heap, index, cost + self.greed * node.estimate, known)

    def relax(self, parent: cython.int, neighbors: cython.p_int, count: cython.int) -> void:
        point = location_of(self, parent).point
        for index in range(count):
            node = self.nodes + neighbors[index]
            if node.search == self.search and self.heap.places[neighbors[index]] < 0:
                continue
            is_open: bint = not crosses_barrier(
                self.barrier, self.barrier_half, point, node.at.point
            )
            if self.all.exact and node.search == self.search:
                least = self.walls.walls.ground.cheapest * length(node.at.point - point)
                is_open &= cost_at(self, parent) + least < node.cost
            if is_open:
                self.offer(neighbors[index], parent, self.leg_cost(parent, node.at), False)
            if self.all.exact and parent >= 0 and node.search == self.search:
                # Left with the cost of a detour, the node might never be closed and put right.
                before, self.best = self.nodes[parent].parent, node.cost
                is_loose: bint = not is_taut(
                    self.nodes + parent, location_of(self, before), node.at
                )
                if is_loose and self.improves(before, node.at, self.radius, MUCH_LOWER):
                    self.offer(neighbors[index], before, self.best, False)

    def straightened(self, parent: cython.int, at: Location, radius: float) -> cython.int:
        """Return the best closed node to head for, and leave that way's cost in `best`.

        It may be `parent`, one further on the way, or one that a nearer node hides in its cone.
        """
        self.best = self.leg_cost(parent, at)
        while parent >= 0:
            node, tried = self.nodes + parent, parent
            for index in range(node.by_link - 1, node.neighbor_count):
                other = node.parent if index < 0 else node.neighbors[index]
                if self.improves(other, at, radius, LOWER if index < 0 else MUCH_LOWER):
                    parent = other
            if parent == tried:
                break
        return parent

    def improves(self, other: cython.int, at: Location, radius: float, gain: float) -> bint:
        if other >= 0 and (self.nodes[other].search != self.search or self.heap.places[other] >= 0):
            return False
        end = location_of(self, other)
        least = self.walls.walls.ground.cheapest * length(end.point - at.point)
        if cost_at(self, other) + least >= gain * self.best or not self.sees(at, end, radius):
            return False
        cost = self.leg_cost(other, at)
        better: bint = cost < LOWER * self.best
        self.best = cost if better else self.best
        return better

    def hurry(self) -> void:
        """Give the estimate more weight, as in weighted A*. The way may cost that much more."""
        most = GREED_WITH_COSTS if self.walls.walls.ground.priced else GREED
        self.greed = min(self.greed * GREEDIER, most)
        self.hurries_at = self.expansions + self.effort.patience if self.greed < most else 0
        count: cython.int = self.heap.count
        self.heap.count = 0
        for place in range(count):
            node = self.nodes + self.heap.items[place]
            key = node.cost + self.greed * node.estimate
            heap_offer(self.heap, self.heap.items[place], key, False)

    def goes_on(self) -> bint:
        self.gave_up |= 0 < self.effort.limit < self.work
        return self.heap.count > 0 and not self.gave_up

    def expand(self) -> cython.int:
        """Close the most promising node, and return it."""
        self.expansions += 1
        if self.expansions == self.hurries_at:
            self.hurry()
        index, work = heap_take(self.heap), self.work
        node = self.nodes + index
        if self.all.exact and not node.by_link:
            node.parent = self.straightened(node.parent, node.at, self.radius)
            node.cost = self.best
        before = location_of(self, node.parent)
        rise = node.at.height - before.height if node.by_link else 0.0
        node.length = sqrt(length2(node.at.point - before.point) + rise * rise)
        node.length += self.nodes[node.parent].length if node.parent >= 0 else 0.0
        if node.neighbor_count < 0 or node.entries_read != self.all.journal.count:
            find_neighbors(self.all, self.walls, index, self.radius)
        self.relax(index, node.neighbors, node.neighbor_count)
        if node.other_end >= 0 and (node if self.outward else self.nodes + node.other_end).entrance:
            cost, entrance = node.cost + node.link_cost, self.nodes[node.other_end].entrance
            if self.queuer.speed > 0:
                ground = self.walls.walls.ground
                cost += queue_cost(ground, self.queuer, entrance, cython.address(self.work))
            toll = gate_cost(self.walls, node.serial)
            if toll >= 0:
                self.offer(node.other_end, index, cost + toll, True)
        self.work += self.effort.look_work
        self.pulling += self.work - work
        self.work += 1
        return index

    def entry_for(self, start: Location) -> cython.int:
        """Return the first node of the best way from `start` to the source, or -1.

        The graph must have looked round from there.
        """
        legs, hopes = declare(cython.double[CONES]), declare(cython.double[CONES])
        count, neighbors = self.view.count, cast(cython.p_int, self.view.neighbors)
        for index in range(count):
            legs[index] = cost_between(self.walls, start, self.nodes[neighbors[index]].at)
            hopes[index] = legs[index] - self.estimate(neighbors[index])
        while True:
            self.best = hope = FAR
            entry: cython.int = -1
            for index in range(count):
                node = self.nodes + neighbors[index]
                if crosses_barrier(self.barrier, self.barrier_half, start.point, node.at.point):
                    continue
                if node.search != self.search or self.heap.places[neighbors[index]] >= 0:
                    hope = min(hope, hopes[index])
                elif node.cost + legs[index] < self.best:
                    self.best = node.cost + legs[index]
                    entry = neighbors[index]
            if self.all.exact and entry >= 0 and start.point == self.hint:
                hope = 0
            # No open node can cost less than the lowest key, less its own estimate.
            if not self.heap.count or hope == FAR or self.best <= self.heap.keys[0] + hope:
                break
            if not self.goes_on():
                return -1
            for _ in range(8):
                if self.heap.count:
                    self.expand()
        if self.all.exact and entry >= 0:
            first = self.straightened(entry, start, self.own_radius)
            return first if first >= 0 else entry
        return entry
