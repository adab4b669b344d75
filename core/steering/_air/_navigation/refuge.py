"""Finds ways away from a threat, which is the quest's goal.

The shared search tells how far the threat has to fly to each node round it. Each flyer then
searches outward, along ways on which it keeps a lead, for the threat's farthest place.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Final

import cython
from cython import bint, cast, p_double, pointer, void
from cython.cimports.steering._math.scalar import TINY2, clamp
from cython.cimports.steering._math.vector import Vec, dot, length, length2
from cython.cimports.steering._navigation.airspace import is_free
from cython.cimports.steering._navigation.pool import Polyline, Pool
from cython.cimports.steering._navigation.quests import FOUND, UNDECIDED, Quest
from cython.cimports.steering._navigation.search import ROOT, Label

from steering._kernel import kernel

THREAT_STEPS: Final[int] = 1200
OWN_STEPS: Final[int] = 400
THREAT_PACE: Final[float] = 0.6  # share of the flyer's speed that the threat is taken to have
BERTH: Final[float] = 2.0  # radii by which a way must keep its lead
# One who has no safe place beyond so many radii from the threat dashes past it. The lead that it
# lacks then counts so many times against a place, which is worth so many radii at most.
CORNERED: Final[float] = 4.0
RISK: Final[float] = 3.0
WORTH_A_DASH: Final[float] = 30.0
EFFORT: Final[float] = 0.1  # share of the way to a place that counts against it


@kernel
def nearest_share(start: Vec, end: Vec, point: Vec) -> float:
    return clamp(dot(point - start, end - start) / (length2(end - start) + TINY2), 0, 1)


class Getaway(Quest):
    def turn_to(self, start: Vec) -> void:
        self.own = self.search_from(start, True)
        self.risks = Pool(cython.sizeof(cython.double))
        self.steps, self.best, self.merit = 0, ROOT, -1e300
        self.judge()

    def danger_at(self, label: pointer[Label]) -> float:
        """Return how far the threat has to fly to a label of the flyer's, as far as is known."""
        known: cython.int = self.shared.closed_label(label.node)
        if known:
            return self.shared.label(known).cost
        beyond = self.shared.least_key() if self.shared.heap.count else 0.0
        return max(length(label.point - self.goal), beyond)

    def lost_lead(self, label: pointer[Label]) -> float:
        """Return the lead that a way lacks at its end, or where its last leg passes the threat."""
        before, berth = self.own.label(label.parent), BERTH * self.body
        lost = THREAT_PACE * label.cost + berth - self.danger_at(label)
        share = nearest_share(before.point, label.point, self.goal)
        nearest = before.point + (label.point - before.point) * share
        passing = THREAT_PACE * (before.cost + share * (label.cost - before.cost)) + berth
        passing -= length(nearest - self.goal)
        is_exposed: bint = share > 0 and passing > max(lost, 0.0)
        return passing if is_exposed and is_free(self.octree.space, self.goal, nearest, 0) else lost

    def weigh(self, index: cython.int) -> bint:
        """Judge a label that has just been closed. Returns whether the search goes on from it."""
        label, risks = self.own.label(index), cast(p_double, self.risks.grow_to(index + 1))
        risks[index] = max(risks[label.parent], RISK * self.lost_lead(label))
        merit = self.danger_at(label) - EFFORT * label.cost
        if risks[index] > 0:
            gain = min(merit / self.body, WORTH_A_DASH) - risks[index] / self.body
            merit = self.body * (CORNERED + gain / WORTH_A_DASH)
        if merit > self.merit:
            self.best, self.merit = index, merit
        return risks[index] < WORTH_A_DASH * self.body

    def judge(self) -> void:
        self.outcome = (
            FOUND if self.own.steps >= OWN_STEPS or not self.own.heap.count else UNDECIDED
        )

    def step(self) -> bint:
        is_shared: bint = self.shared.steps < THREAT_STEPS and self.shared.heap.count
        search = self.shared if is_shared else self.own
        if not search.close_next():
            return False
        if search.newest != ROOT and (is_shared or self.weigh(search.newest)):
            search.open_neighbors()
        self.steps += 1
        self.judge()
        return True

    def way(self) -> Polyline:
        return self.way_to_best()
