"""The ground of a side view: stretches of floor along which a body can walk.

stretches.py finds them in columns, and their exact ends are found here. Each stretch is a row of
stops from left to right. Near each end it has one from which to take off, and one on which to land
with room to spare.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Any, Final

import cython
import numpy as np
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.scalar import TINY, clamp
from cython.cimports.steering._math.vector import Vec, vec, x_of
from cython.cimports.steering._navigation.ballistics import (
    Ability,
    along_leap,
    next_bend,
    span_between,
)
from cython.cimports.steering._navigation.leap_graph import (
    AT_EDGE,
    LANDS,
    TAKES_OFF,
    LeapGraph,
    LeapStop,
    Whereabouts,
)
from cython.cimports.steering._navigation.profile import (
    NO_REST,
    SEAM,
    box_passes,
    ground_below,
    rest_at,
)
from cython.cimports.steering._navigation.stretches import find_stretches
from cython.cimports.steering._spatial.edges import Filter, select_all
from cython.cimports.steering._spatial.ground import attach_edges
from cython.cimports.steering._storage.leapers import Foothold, Leap

from steering._math.vectors import xs
from steering._spatial.terrain import boxes_of, differing
from steering._spatial.tree_building import build_tree

# In half widths of the body:
COLUMN: Final[float] = 0.5
MARGIN: Final[float] = 0.1  # that an arc keeps from walls and corners
INSET: Final[float] = 0.15  # from the end of a stretch to its last stop
ROOM: Final[float] = 0.75  # from that to where a body lands
OVERHANG: Final[float] = 1.3  # from that to where a box falls off
MOST_COLUMNS = 200_000  # In a level with more floor than that, they are farther apart.
FEW_CHANGES = 64  # edges; after more, all stretches are found again
THROUGH: Final[int] = 8  # as a role: a body can jump up to it from straight below
# What a point's distance from a floor counts: above it, below it, and just beside it.
ABOVE: Final[float] = 0.25
BELOW: Final[float] = 4.0
BESIDE: Final[float] = 0.1
LINK_REACH: Final[float] = 1.5  # body heights from a floor within which a link's end is on it


class Ledges(LeapGraph):
    def build(self, ability: pointer[Ability], edges: Any, links: list, earlier: Any) -> void:
        """`edges` is a profile of the terrain, and `links` has ids with PlacedLinks."""
        self.ability[0], self.stretch = ability[0], 1.4 * ability.width
        self.arrays, self.boxes = (edges, build_tree(edges)), boxes_of(edges)
        attach_edges(self.profile, edges, self.arrays[1])
        select_all(self.every, self.profile, -1)
        total = np.maximum(xs(edges["b"] - edges["a"]), 0).sum()
        self.spacing = max(COLUMN * ability.width, total / MOST_COLUMNS)
        is_like: bint = earlier is not None and earlier.spacing == self.spacing
        changes: Any = differing(earlier.boxes, self.boxes) if is_like else None
        self.place_stretches(earlier if is_like and len(changes) <= FEW_CHANGES else None, changes)
        self.sort_by_x()
        self.join_links(links)
        if is_like:
            self.keep_arcs(earlier, changes)

    def place_stretches(self, earlier: Any, changes: Any) -> void:
        """Copy the earlier stretches that no change is near, and find the others."""
        width, boxes = self.ability.width, np.array([[-1e300, -1e300, 1e300, 1e300]])
        kept, loose = [], []
        if earlier is not None:
            aside, sink = 2 * width + self.spacing, (self.ability.steepest + 1) * width
            boxes = changes[..., ::2].reshape(-1, 4) + (
                -aside,
                -self.ability.tall - sink,
                aside,
                sink,
            )
            bounds, pad = earlier.bounds, 2 * aside + 3 * sink
            is_near = np.zeros(len(bounds), bool)
            for box in boxes:
                is_near |= (
                    (bounds[:, :2] <= box[2:] + pad) & (bounds[:, 2:] >= box[:2] - pad)
                ).all(1)
            for index, is_loose in enumerate(is_near.tolist()):
                if is_loose:
                    loose += earlier.stretches[index][0]
                else:
                    kept.append((earlier.stretches[index][0][0], index))
        new = find_stretches(self.every, self.arrays[0], self.ability, self.spacing, loose, boxes)
        for index in range(len(new)):
            kept.append((new[index][0], -1 - index))
        self.stretches, self.bounds = [], np.zeros((len(kept), 4))
        for place, (_, index) in enumerate(sorted(kept)):
            samples = new[-1 - index] if index < 0 else earlier.stretches[index][0]
            self.stretches.append((samples, self.count))
            if index < 0:
                self.add_stretch([-sample[1] for sample in samples], samples[0][0])
            else:
                self.copy_stretch(earlier, earlier.stretches[index][1])
            self.join_stretch(self.stretches[place][1], place)

    def copy_stretch(self, earlier: Any, first: cython.int) -> void:
        start: cython.int = self.count
        for index in range(first, earlier.stops[first].end[1]):
            old = earlier.stops + index
            stop = self.add_stop(old.at, start, old.role)
            stop.outward, stop.to_edge, stop.is_open = old.outward, old.to_edge, True

    def join_stretch(self, first: cython.int, place: cython.int) -> void:
        """Tell the last stops of their neighbours, and note their bounds."""
        box = cython.cast(cython.p_double, data_of(self.bounds)) + 4 * place
        box[0], box[2] = x_of(self.stops[first].at.point), x_of(self.stops[self.count - 1].at.point)
        box[1] = box[3] = self.stops[first].at.height
        for index in range(first, self.count):
            stop = self.stops + index
            stop.first[0], stop.end[0] = max(index - 1, first), min(index + 2, self.count)
            box[1], box[3] = min(box[1], stop.at.height), max(box[3], stop.at.height)
        self.stops[first].end[1] = self.stops[first].first[1] = self.count  # no range, but its end

    def end_of(self, x: float, height: float, way: float) -> float:
        """Return how far a stretch goes beyond its last column, toward one side."""
        step, seam = self.spacing, SEAM * self.ability.width
        slope = rest_at(self.every, self.ability, x, height - seam, height + seam).slope
        for _ in range(5):
            step *= 0.5
            leeway = self.ability.steepest * step + seam
            rest = rest_at(
                self.every, self.ability, x + way * step, height - leeway, height + 3 * leeway
            )
            if abs(rest.height - height) <= max(slope, rest.slope) * step + seam:
                x, height, slope = x + way * step, rest.height, rest.slope
        return x

    def add_stretch(self, heights: list, column: cython.longlong) -> void:
        width, first = self.ability.width, self.count
        last: cython.int = len(heights) - 1
        ends, to_edge = declare(cython.double[2]), declare(cython.double[2])
        ends[0] = self.end_of(column * self.spacing, heights[0], -1)
        ends[1] = self.end_of((column + last) * self.spacing, heights[last], 1)
        inset = min(INSET * width, 0.25 * (ends[1] - ends[0]))
        for side in range(2):
            way: float = 2 * side - 1
            feet = vec(ends[side], heights[last * side] + self.ability.steepest * self.spacing)
            is_ledge: bint = box_passes(
                self.every, self.ability, feet, feet + vec(way * width, 0), 0
            )
            is_ledge = is_ledge or box_passes(
                self.every,
                self.ability,
                vec(ends[side], heights[last * side]),
                vec(ends[side] + way * width, heights[last * side]),
                0,
            )
            ends[side] -= way * inset
            to_edge[side] = max(inset, TINY) if is_ledge else 0.0
        room = min(ROOM * width, 0.5 * (ends[1] - ends[0]))
        self.add_between(ends[0], heights[0], first, TAKES_OFF | AT_EDGE, -1, to_edge[0])
        pad: cython.int = LANDS | AT_EDGE
        beyond = (to_edge[0] + room) * (to_edge[0] > 0)
        self.add_between(ends[0] + room, heights[0], first, pad, -1, beyond)
        index: cython.int
        for index in range(last + 1):
            x: float = (column + index) * self.spacing
            if ends[0] + room < x < ends[1] - room:
                role: cython.int = (TAKES_OFF | LANDS) * ((column + index) % 2 == 0)
                self.add_between(x, heights[index], first, role, 0, 0)
        beyond = (to_edge[1] + room) * (to_edge[1] > 0)
        self.add_between(ends[1] - room, heights[last], first, pad, 1, beyond)
        self.add_between(ends[1], heights[last], first, TAKES_OFF | AT_EDGE, 1, to_edge[1])

    def add_between(
        self, x: float, near: float, floor: cython.int, role: cython.int, way: float, to_edge: float
    ) -> void:
        """Add a stop. Unless it is in a column, it is `near` a height."""
        seam = SEAM * self.ability.width
        rest = rest_at(self.every, self.ability, x, near - seam, near + seam)
        if rest.height == NO_REST:
            leeway = self.ability.steepest * (ROOM * self.ability.width + self.spacing) + seam
            rest = rest_at(self.every, self.ability, x, near - leeway, near + leeway)
        at = Foothold(vec(x, 0), near if rest.height == NO_REST else rest.height)
        stop = self.add_stop(at, floor, role | THROUGH * rest.is_one_way)
        stop.outward, stop.to_edge, stop.is_open = vec(way, 0), to_edge, True

    def join_links(self, links: list) -> void:
        numbers = declare(cython.int[2])
        for number, link in links:
            for side, (x, y, elevation) in enumerate((link.start, link.end)):
                spot = Foothold(vec(x, 0), elevation if self.ability.upright else -y)
                found = self.nearest(spot, 1e300)
                is_on: bint = span_between(spot, found.at) <= LINK_REACH * self.ability.tall
                if found.first == found.end or not is_on:
                    break
                left = abs(x_of(self.stops[found.first].at.point) - x_of(spot.point))
                right = abs(x_of(self.stops[found.end - 1].at.point) - x_of(spot.point))
                numbers[side] = found.first if left <= right else found.end - 1
            else:
                span = span_between(self.stops[numbers[0]].at, self.stops[numbers[1]].at)
                cost = span * link.cost + link.enter_cost + TINY
                for side in range(1 + link.both_ways):
                    self.add_link(numbers[side], numbers[1 - side], cost, number)

    def on_floor_of(self, index: cython.int, x: float) -> Whereabouts:
        """Return the place on a stop's stretch that is nearest to `x`."""
        first: cython.int = self.stops[index].floor
        last: cython.int = self.stops[first].end[1] - 1
        low, high = x_of(self.stops[first].at.point), x_of(self.stops[last].at.point)
        x = clamp(x, low, high)
        while index > first and (index == last or x_of(self.stops[index].at.point) > x):
            index -= 1
        while index + 1 < last and x_of(self.stops[index + 1].at.point) < x:
            index += 1
        left, right = self.stops[index].at, self.stops[index + 1].at
        share = (x - x_of(left.point)) / (x_of(right.point - left.point) + TINY)
        at = Foothold(vec(x, 0), left.height + clamp(share, 0, 1) * (right.height - left.height))
        return Whereabouts(at, index, index + 2, first, low, high)

    def nearest(self, spot: Foothold, limit: float) -> Whereabouts:
        """Return the floor that a point stands for, if it is within `limit` to the side."""
        x, width = x_of(spot.point), self.ability.width
        overhang = OVERHANG * width + self.spacing
        middle: cython.int = self.first_from(x)
        best: cython.int = -1
        least: float = 1e300
        cost: float
        for way in range(2):
            place: cython.int = middle - way
            while 0 <= place < self.count:
                stop = self.stops + self.in_order[place]
                aside, above = abs(x_of(stop.at.point) - x), spot.height - stop.at.height
                cost = BESIDE * aside + max(0.0, aside - overhang)
                if cost >= least or aside > limit:
                    break
                cost += ABOVE * abs(above) + BELOW * max(
                    0.0, -above - self.ability.steepest * width
                )
                if cost < least:
                    best, least = self.in_order[place], cost
                place += 1 - 2 * way
        return self.on_floor_of(best, x) if best >= 0 else Whereabouts(spot, 0, 0, -1, 0, 0)

    def locate(self, walls: Filter, spot: Foothold) -> Whereabouts:
        return self.nearest(spot, 1e300)

    def floor_below(self, walls: Filter, spot: Foothold, found: pointer[Foothold]) -> bint:
        height = ground_below(self.every, x_of(spot.point), spot.height + 0.5 * self.ability.width)
        if height == NO_REST:
            return False
        place = self.nearest(Foothold(spot.point, height), 1e300)
        found[0] = place.at
        return place.first != place.end

    def stand_near(self, walls: Filter, leap: pointer[Leap], aside: Vec) -> bint:
        place = self.nearest(leap.end, self.spacing)
        x = x_of(leap.end.point + aside)
        if place.first == place.end or not place.low <= x <= place.high:
            return False
        height = self.on_floor_of(place.first, x).at.height
        leeway = self.ability.steepest * self.spacing
        rest = rest_at(self.every, self.ability, x, height - leeway, height + leeway)
        leap.end = Foothold(vec(x, 0), height if rest.height == NO_REST else rest.height)
        return True

    def may_pair(self, source: pointer[LeapStop], landing: pointer[LeapStop]) -> bint:
        if (source.role | landing.role) & AT_EDGE:
            return True
        return landing.role & THROUGH and source.at.point == landing.at.point

    def is_clear(self, leap: pointer[Leap]) -> bint:
        margin = MARGIN * self.ability.width
        before, time = vec(x_of(leap.brink), leap.start.height), 0.0
        start = vec(x_of(leap.start.point), leap.start.height)
        if before != start and not box_passes(self.every, self.ability, start, before, 0):
            return False
        while time < leap.duration:
            time = next_bend(leap, time)
            at = along_leap(leap, time)
            feet = vec(x_of(at.point), at.height)
            if not box_passes(self.every, self.ability, before, feet, margin):
                return False
            before = feet
        return True
