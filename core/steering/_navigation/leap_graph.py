"""The places between which a body can walk and leap. ledges.py and brinks.py place them.

Each stop lists the leaps that are within reach of it, when a search first gets there. An arc is
tested only when a search would use it. The answer is kept until the level changes near it.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Any, Final

import cython
import numpy as np
from cython import bint, cast, declare, p_char, pointer, sizeof, void
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import Vec, length, x_of, y_of
from cython.cimports.steering._navigation.ballistics import (
    TIMINGS,
    farthest_leap,
    leap_cost,
    least_apex,
    shape_leap,
    span_between,
)
from cython.cimports.steering._navigation.leap_graph import (
    AT_EDGE,
    FLIABLE,
    LANDS,
    TAKES_OFF,
    UNFLIABLE,
    UNTRIED,
    Hop,
    LeapStop,
    Whereabouts,
)
from cython.cimports.steering._spatial.edges import Filter
from cython.cimports.steering._storage.leapers import DROP, JUMP, OVER_LINK, Foothold, Leap

from steering._kernel import struct_dtype
from steering._math.memory import joined, raw
from steering._math.vectors import xs

STOP = struct_dtype(LeapStop)
HOP = struct_dtype(Hop)
# Half widths from the true edge of a floor:
CLEARS_EDGE: Final[float] = 1.2  # beyond it, where a drop begins
LAST_STEP: Final[float] = 0.5  # beyond it, where the longest jump begins
TOEHOLD: Final[float] = 0.35  # before it, where that jump ends
LOW_HOP: Final[float] = 0.45  # half widths above its higher end, of a jump under a low ceiling
HARD_JUMP: Final[float] = 0.75  # share of the jump's height from which those edges are tried too
MANY_CHANGES = 32  # are taken together as one box


class LeapGraph:
    def __init__(self) -> None:
        self.stop_array, self.hop_array = np.zeros(256, STOP), np.zeros(256, HOP)
        self.stops = cast(pointer[LeapStop], data_of(self.stop_array))
        self.hops = cast(pointer[Hop], data_of(self.hop_array))
        self.links, self.arcs, self.trees = {}, {}, {}

    def add_stop(self, at: Foothold, floor: cython.int, role: cython.int) -> pointer[LeapStop]:
        if self.count == len(self.stop_array):
            self.stop_array = joined(self.stop_array, np.zeros(self.count + 1, STOP))
            self.stops = cast(pointer[LeapStop], data_of(self.stop_array))
        stop = self.stops + self.count
        stop.at, stop.floor, stop.role, stop.hop_count = at, floor, role, -1
        self.count += 1
        return stop

    def reorder(self, order: Any) -> void:
        self.stop_array = raw(self.stop_array)[order].view(STOP)
        self.stops, self.count = cast(pointer[LeapStop], data_of(self.stop_array)), len(order)

    def sort_by_x(self) -> void:
        along = xs(self.stop_array["at"]["point"][: self.count])
        self.by_x = np.argsort(along, kind="stable").astype(np.intc)
        self.in_order = cast(cython.p_int, data_of(self.by_x))

    def first_from(self, x: float) -> cython.int:
        """Return the first place in `in_order` of a stop that is not left of `x`."""
        low: cython.int = 0
        high: cython.int = self.count
        while low < high:
            middle: cython.int = (low + high) // 2
            if x_of(self.stops[self.in_order[middle]].at.point) < x:
                low = middle + 1
            else:
                high = middle
        return low

    def add_link(
        self, source: cython.int, landing: cython.int, cost: float, number: cython.int
    ) -> void:
        self.links.setdefault(landing, []).append((source, cost, number))

    def add_hop(self, source: cython.int, cost: float, link: cython.int) -> void:
        if self.hop_count == len(self.hop_array):
            self.hop_array = joined(self.hop_array, np.zeros(self.hop_count, HOP))
            self.hops = cast(pointer[Hop], data_of(self.hop_array))
        self.hops[self.hop_count] = Hop(cost, source, link, FLIABLE if link else UNTRIED)
        self.hop_count += 1

    def list_hops(self, landing: cython.int) -> void:
        stop = self.stops + landing
        stop.first_hop = self.hop_count
        for given, price, number in self.links.get(landing, ()) if self.links else ():
            self.add_hop(given, price, number)
        reach, x = farthest_leap(self.ability) + self.stretch, x_of(stop.at.point)
        is_end: bint = stop.role & LANDS and self.ability.speed > 0
        for place in range(self.first_from(x - reach) if is_end else self.count, self.count):
            source = self.stops + self.in_order[place]
            if x_of(source.at.point) > x + reach:
                break
            if not source.role & TAKES_OFF or source.floor == stop.floor:
                continue
            distance = length(stop.at.point - source.at.point)
            if distance > reach or not self.may_pair(source, stop):
                continue
            cost = leap_cost(
                self.ability, distance, stop.at.height - source.at.height, self.stretch
            )
            if cost >= 0:
                self.measure(stop)
                self.measure(source)
                if stop.is_open and source.is_open:
                    self.add_hop(self.in_order[place], cost, 0)
        stop.hop_count = self.hop_count - stop.first_hop

    def can_fly(self, hop: cython.int, landing: cython.int) -> bint:
        leap = declare(Leap[1])
        if self.hops[hop].state == UNTRIED:
            self.hops[hop].state = FLIABLE if self.leap_of(hop, landing, leap) else UNFLIABLE
        return self.hops[hop].state == FLIABLE

    def leap_of(self, hop: cython.int, landing: cython.int, leap: pointer[Leap]) -> bint:
        """Fill in the leap that a hop stands for. Returns false if there is none."""
        source, stop = self.stops + self.hops[hop].source, self.stops + landing
        start, end = source.at, stop.at
        memset(leap, 0, sizeof(Leap))
        if self.hops[hop].link:
            leap.start, leap.brink, leap.end = start, start.point, end
            leap.kind, leap.link = OVER_LINK, self.hops[hop].link
            leap.duration = leap.arrives = span_between(start, end) / self.ability.speed + 1e-9
            leap.climb = (end.height - start.height) / leap.duration
            return True
        ends: cython.double[8] = [
            x_of(start.point), y_of(start.point), start.height,
            x_of(end.point), y_of(end.point), end.height,
            x_of(source.outward) + 2 * y_of(source.outward),
            x_of(stop.outward) + 2 * y_of(stop.outward),
        ]  # fmt: skip
        key: bytes = cast(p_char, ends)[: sizeof(ends)]
        if key not in self.arcs:
            self.tests += 1
            is_found: bint = self.find_arc(source, stop, leap)
            self.arcs[key] = cast(p_char, leap)[: sizeof(Leap)] if is_found else None
        known: bytes = self.arcs[key]
        if known is not None:
            memcpy(leap, cast(p_char, known), sizeof(Leap))
        return known is not None

    def find_arc(
        self, source: pointer[LeapStop], landing: pointer[LeapStop], leap: pointer[Leap]
    ) -> bint:
        """Try a drop, then jumps, and then jumps between the very edges."""
        width = self.ability.width
        leap.start = Foothold(source.at.point, source.at.height - source.above)
        leap.end = Foothold(landing.at.point, landing.at.height - landing.above)
        leap.above, leap.kind = landing.above, DROP
        if source.to_edge > 0 and leap.end.height < leap.start.height:
            leap.brink = leap.start.point + source.outward * (source.to_edge + CLEARS_EDGE * width)
            if self.try_apex(leap, 0):
                return True
        leap.kind, leap.brink = JUMP, leap.start.point
        if self.find_jump(leap):
            return True
        rise = leap.end.height - leap.start.height
        apex = least_apex(self.ability, length(leap.end.point - leap.brink), rise)
        if 0 <= apex < HARD_JUMP * self.ability.jump_height:
            return False
        if source.to_edge > 0 and source.role & AT_EDGE:
            leap.brink += source.outward * (source.to_edge + LAST_STEP * width)
        inset = landing.to_edge - TOEHOLD * width
        is_moved: bint = inset > 0 and self.stand_near(cython.NULL, leap, landing.outward * inset)
        return (is_moved or leap.brink != leap.start.point) and self.find_jump(leap)

    def find_jump(self, leap: pointer[Leap]) -> bint:
        rise, most = leap.end.height - leap.start.height, self.ability.jump_height
        least = least_apex(self.ability, length(leap.end.point - leap.brink), rise)
        if least < 0:
            return False
        timing: cython.int
        steps: cython.int = min(
            3, cast(cython.int, min(2 * (most - least) / self.ability.width, 3))
        )
        for timing in range(TIMINGS):  # a plain parabola looks best
            for step in range(steps + 1):
                apex = least + (most - least) * step / max(steps, 1)
                if shape_leap(self.ability, leap, apex, timing) and self.is_clear(leap):
                    return True
        for step in range(1, 4):  # into a low passage
            apex = max(rise, 0.0) + LOW_HOP * self.ability.width / step
            if apex < least and self.try_apex(leap, apex):
                return True
        return steps == 0 and least < most and self.try_apex(leap, most)

    def try_apex(self, leap: pointer[Leap], apex: float) -> bint:
        timing: cython.int
        for timing in range(TIMINGS):
            if shape_leap(self.ability, leap, apex, timing) and self.is_clear(leap):
                return True
        return False

    def keep_arcs(self, earlier: Any, changes: Any) -> void:
        """Take over the answers that no change can affect. `changes` has the corners of boxes."""
        self.tests = earlier.tests
        if len(changes) > MANY_CHANGES:
            changes = np.array([[changes.min(axis=(0, 1)), changes.max(axis=(0, 1))]])
        self.arcs, keys = earlier.arcs, list(earlier.arcs) if len(changes) else []
        ends = np.frombuffer(b"".join(keys)).reshape(-1, 8)
        aside, tall = 6 * self.ability.width, self.ability.tall
        below, above = (aside, aside, tall), (aside, aside, tall + self.ability.jump_height + aside)
        for low, high in changes:
            near = np.arange(len(ends))
            for axis in range(3):
                first, second = ends[near, axis], ends[near, 3 + axis]
                is_near = np.minimum(first, second) - below[axis] <= high[axis]
                near = near[is_near & (np.maximum(first, second) + above[axis] >= low[axis])]
            for index in near.tolist():
                self.arcs.pop(keys[index], None)

    def locate(self, walls: Filter, spot: Foothold) -> Whereabouts:
        """Return the ground that a point stands for."""
        return Whereabouts(spot, 0, 0, -1, 0, 0)

    def walks_straight(
        self, walls: Filter, start: pointer[Whereabouts], end: pointer[Whereabouts]
    ) -> bint:
        return start.floor == end.floor

    def floor_below(self, walls: Filter, spot: Foothold, found: pointer[Foothold]) -> bint:
        """Find where a body comes down that falls from a point."""
        return False

    def stand_near(self, walls: Filter, leap: pointer[Leap], aside: Vec) -> bint:
        """Move a leap's end along its floor. With `walls`, only as far as a walk could go."""
        return False

    def measure(self, stop: pointer[LeapStop]) -> void:
        """Fill in what only leaps need."""

    def may_pair(self, source: pointer[LeapStop], landing: pointer[LeapStop]) -> bint:
        """Return whether a leap between two stops is worth a test."""
        return False

    def is_clear(self, leap: pointer[Leap]) -> bint:
        """Return whether the body hits nothing, from the start to the end."""
        return False
