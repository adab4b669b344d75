"""Searches a leap graph backward from one goal, for all who want to go there.

It is Dijkstra's search, which can be carried on at any time. When all that leads to the goal is
closed, it goes on from the nearest stop that is left. So a way that cannot reach the goal ends as
near to it as it can. Ties are broken by the stops' numbers, so what is cached changes no result.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Final

import cython
import numpy as np
from cython import bint, cast, pointer, void
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import from_python
from cython.cimports.steering._navigation.ballistics import span_between
from cython.cimports.steering._navigation.leap_graph import UNFLIABLE, LeapGraph, Whereabouts
from cython.cimports.steering._navigation.leap_search import Branching, Prospect
from cython.cimports.steering._storage.leapers import FROM_SIDE, Foothold

from steering._kernel import kernel, struct_dtype
from steering._math.memory import joined

BRANCHING = struct_dtype(Branching)
PROSPECT = struct_dtype(Prospect)
SHUNS: Final[float] = 3.0  # half widths round a take-off that has failed


@kernel
def comes_first(a: pointer[Prospect], b: pointer[Prospect]) -> bint:
    if a.cost != b.cost:
        return a.cost < b.cost
    if a.stop != b.stop:
        return a.stop < b.stop
    return a.onward < b.onward if a.onward != b.onward else a.hop < b.hop


class LeapSearch:
    def begin(self, graph: LeapGraph, goal: cython.int, shunned: list) -> void:
        """No leap begins near one of the `shunned` points, each of which has its height."""
        self.arrays = [np.zeros(graph.count, BRANCHING), np.zeros(256, PROSPECT)]
        self.ways = cast(pointer[Branching], data_of(self.arrays[0]))
        self.heap = cast(pointer[Prospect], data_of(self.arrays[1]))
        self.goal, self.shunned = goal, shunned
        self.offer(Prospect(0, goal, -1, -1), True)

    def offer(self, prospect: Prospect, works: bint) -> void:
        way = self.ways + prospect.stop
        if way.work or 0 < way.bound < prospect.cost:
            return
        way.bound = prospect.cost if works else way.bound
        if self.heap_count & 255 == 0 and self.heap_count == len(self.arrays[1]):
            self.arrays[1] = joined(self.arrays[1], self.arrays[1])
            self.heap = cast(pointer[Prospect], data_of(self.arrays[1]))
        place: cython.int = self.heap_count
        self.heap_count += 1
        while place and comes_first(cython.address(prospect), self.heap + (place - 1) // 2):
            self.heap[place] = self.heap[(place - 1) // 2]
            place = (place - 1) // 2
        self.heap[place] = prospect

    def take(self) -> Prospect:
        heap, first = self.heap, self.heap[0]
        self.heap_count -= 1
        last = heap + self.heap_count
        place: cython.int = 0
        child: cython.int = 1
        while child < self.heap_count:
            child += child + 1 < self.heap_count and comes_first(heap + child + 1, heap + child)
            if not comes_first(heap + child, last):
                break
            heap[place] = heap[child]
            place, child = child, 2 * child + 1
        heap[place] = last[0]
        return first

    def seed(self, graph: LeapGraph) -> void:
        if self.stand_ins is None:
            spots = graph.stop_array["at"][: graph.count]
            goal = spots[self.goal]
            apart = np.hypot(abs(spots["point"] - goal["point"]), spots["height"] - goal["height"])
            self.stand_ins = np.argsort(apart, kind="stable").astype(np.intc)
        order = cast(cython.p_int, data_of(self.stand_ins))
        while self.ways[order[self.next_stand_in]].work:
            self.next_stand_in += 1
        self.offer(Prospect(0, order[self.next_stand_in], -1, -1), True)

    def is_shunned(self, graph: LeapGraph, stop: cython.int) -> bint:
        for point, height in self.shunned:
            apart = span_between(graph.stops[stop].at, Foothold(from_python(point), height))
            if apart < SHUNS * graph.ability.width:
                return True
        return False

    def close(self, graph: LeapGraph, prospect: Prospect) -> void:
        stop, way = graph.stops + prospect.stop, self.ways + prospect.stop
        way.prospect, way.root, way.take_off = prospect, prospect.stop, -1
        if prospect.onward >= 0:
            after = self.ways + prospect.onward
            way.root, way.take_off = after.root, after.take_off
            way.length = after.length + span_between(stop.at, graph.stops[prospect.onward].at)
            if prospect.hop >= 0 and (
                graph.ability.view == FROM_SIDE or not graph.hops[prospect.hop].link
            ):
                way.take_off = prospect.stop
        if stop.hop_count < 0:
            graph.list_hops(prospect.stop)
        self.work += 1
        way.work = self.work
        other: cython.int
        for part in range(2):
            for other in range(stop.first[part], stop.end[part]):
                if not self.ways[other].work:
                    cost = prospect.cost + span_between(stop.at, graph.stops[other].at)
                    self.offer(Prospect(cost, other, prospect.stop, -1), True)
        for other in range(stop.first_hop, stop.first_hop + stop.hop_count):
            hop = graph.hops + other
            if hop.state != UNFLIABLE and not (self.shunned and self.is_shunned(graph, hop.source)):
                self.offer(
                    Prospect(prospect.cost + hop.cost, hop.source, prospect.stop, other), hop.state
                )

    def work_for(
        self, graph: LeapGraph, start: pointer[Whereabouts], limit: cython.longlong
    ) -> cython.longlong:
        """Search until a place's stops are closed, and return how many that takes.

        If that is more than `limit`, so is the answer, and the search pauses there.
        """
        work: cython.longlong = 0
        for stop in range(start.first, start.end):
            while not self.ways[stop].work and self.work < limit:
                if not self.heap_count:
                    self.seed(graph)
                prospect = self.take()
                is_new: bint = not self.ways[prospect.stop].work
                if is_new and (prospect.hop < 0 or graph.can_fly(prospect.hop, prospect.onward)):
                    self.close(graph, prospect)
            work = max(work, self.ways[stop].work or limit + 1)
        return work

    def entry_for(self, graph: LeapGraph, start: pointer[Whereabouts]) -> cython.int:
        """Return the stop by which the best way from a place begins."""
        self.work_for(graph, start, graph.count)
        best: cython.int = start.first
        least = 1e300
        for stop in range(start.first, start.end):
            cost = self.ways[stop].prospect.cost + span_between(start.at, graph.stops[stop].at)
            if cost < least:
                best, least = stop, cost
        return best
