"""Finds the ways of some flyers to one goal, one flyer after the other.

A search from the goal serves them all. If that takes long, the flyer searches from its own place
too. Either side may be shut in while the other is endless, and then one of them soon ends.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Any, Final

import cython
from cython import bint, cast, p_int, sizeof, void
from cython.cimports.steering._math.vector import Vec, length, lower, splat, upper, vec3
from cython.cimports.steering._navigation.airspace import (
    CLEARANCE,
    LEG_CLEARANCE,
    gap_at,
    is_free,
)
from cython.cimports.steering._navigation.octree import Octree
from cython.cimports.steering._navigation.pool import Polyline, Pool
from cython.cimports.steering._navigation.quests import FOUND, NOT_FOUND, UNDECIDED
from cython.cimports.steering._navigation.search import ROOT, Search
from cython.cimports.steering._spatial.walls import SNUG, slide

from steering._kernel import kernel
from steering._storage.flight_plans import MAX_STEPS

MARGIN: Final[float] = 1.5  # bricks round the surfaces and the goal, within which routes lie
# Steps for one flyer:
ALONE: Final[int] = 300  # before it searches from its own place
OWN_TURN: Final[int] = 4  # of which one is then its own
IMPATIENT: Final[int] = 12_000  # after which any way will do
NO_NEARER: Final[int] = 3000  # of its own without getting nearer to a goal that is shut in
GIVES_UP: Final[int] = MAX_STEPS
# The straight way to the aim has this weight, and more after every so many steps for one flyer.
GREED: Final[float] = 1.02
HURRIES_EVERY: Final[int] = 1500
HURRY: Final[float] = 0.1
MOST_GREED: Final[float] = 3.0
SLIDES: Final[int] = 4  # from the nearest node toward a goal that cannot be reached


@kernel
def greed_after(steps: cython.int) -> float:
    return min(GREED + HURRY * (steps // HURRIES_EVERY), MOST_GREED)


class Quest:
    """What it does depends only on the surfaces, the job, and its calls of `turn_to` and `step`."""

    def begin(self, octree: Octree, job: Any) -> void:
        self.octree, self.stamp, self.entries = octree, octree.stamp, Pool(sizeof(cython.int))
        self.body, self.may_squeeze = job.body, job.radius == job.body
        self.goal = vec3(job.goal[0], job.goal[1], job.goal[2])
        self.wanted = vec3(job.wanted[0], job.wanted[1], job.wanted[2])
        margin = splat(MARGIN * octree.brick)
        self.box.low = lower(octree.bounds.low, self.goal) - margin
        self.box.high = upper(octree.bounds.high, self.goal) + margin
        room = gap_at(octree.space, self.goal, 1).distance
        self.shared = self.search_from(self.goal, job.flees or room > 0.9 * self.body)

    def search_from(self, point: Vec, is_free: bint) -> Search:
        lead, search = Polyline(), Search()
        lead.append(point)
        if not self.octree.overlaps(self.octree.leaf_at(point), self.box):
            lead.append(lower(upper(point, self.box.low), self.box.high))
        self.octree.found.count = 0
        if is_free:
            self.octree.find_entries(lead, self.body, self.may_squeeze)
        search.begin(self.octree, self.box, lead)
        return search

    def turn_to(self, start: Vec) -> void:
        """Begin with the next flyer."""
        self.own = self.search_from(start, True)
        self.own.turn_to(self.wanted, MOST_GREED)
        self.shared.turn_to(self.own.lead.last(), GREED)
        self.steps = self.best_at = self.entries.count = 0
        self.best, self.merit = ROOT, -length(self.wanted - start)
        self.meeting, self.joint, self.joint_cost = -1, -1, 1e300
        for at in range(1, self.own.labels.count):
            node: cython.int = self.own.label(at).node
            cast(p_int, self.entries.add())[0] = node
            if self.shared.closed_label(node):
                self.join(self.shared.closed_label(node))
        self.judge()

    def join(self, label: cython.int) -> void:
        """Note a label of the shared search that the start sees, or its parent if it sees that."""
        start = self.own.lead.last()
        parent = self.shared.label(self.shared.label(label).parent)
        if parent.cost + length(parent.point - start) >= self.joint_cost:
            return
        if is_free(self.octree.space, start, parent.point, LEG_CLEARANCE):
            label = self.shared.label(label).parent
        cost = self.shared.label(label).cost + length(self.shared.label(label).point - start)
        if cost < self.joint_cost:
            self.joint, self.joint_cost = label, cost

    def judge(self) -> void:
        has_met: bint = self.meeting >= 0
        if self.joint >= 0:
            self.outcome = FOUND if self.shared.least_key() >= self.joint_cost else UNDECIDED
        elif has_met:
            is_late: bint = self.steps >= IMPATIENT or not self.shared.heap.count
            self.outcome = FOUND if is_late else UNDECIDED
        else:
            is_nearest: bint = self.own.steps > self.best_at + NO_NEARER
            is_shut: bint = not self.own.heap.count or (is_nearest and not self.shared.heap.count)
            self.outcome = NOT_FOUND if is_shut or self.steps >= GIVES_UP else UNDECIDED

    def step_shared(self) -> bint:
        shared = self.shared
        if not shared.close_next():
            return False
        if shared.newest != ROOT:
            shared.open_neighbors()
            node: cython.int = shared.label(shared.newest).node
            for at in range(self.entries.count):
                if cast(p_int, self.entries.items)[at] == node:
                    self.join(shared.newest)
            if self.meeting < 0 and self.own.closed_label(node):
                self.meeting = node
        if shared.greed != greed_after(self.steps):
            shared.turn_to(shared.aim, greed_after(self.steps))
        return True

    def step_own(self) -> bint:
        own = self.own
        if not own.close_next():
            return False
        if own.newest != ROOT:
            own.open_neighbors()
            label = own.label(own.newest)
            if -length(self.wanted - label.point) > self.merit:
                self.best, self.best_at = own.newest, own.steps
                self.merit = -length(self.wanted - label.point)
            if self.shared.closed_label(label.node):
                self.meeting = label.node
        return True

    def step(self) -> bint:
        """Get on while it is UNDECIDED. Returns false if it has only paid for a brick."""
        is_open: bint = self.meeting < 0 and self.joint < 0
        is_own: bint = is_open and self.steps >= ALONE and self.steps % OWN_TURN == 0
        if not (self.step_own() if is_own or not self.shared.heap.count else self.step_shared()):
            return False
        self.steps += 1
        self.judge()
        return True

    def way_to_best(self) -> Polyline:
        way = Polyline()
        self.own.trace(self.best, way)
        way.reverse()
        return way

    def way(self) -> Polyline:
        """Return the way from the start to the goal, or else as near to it as the body gets."""
        way: Polyline
        if self.outcome == FOUND:
            self.best = ROOT if self.joint >= 0 else self.own.closed_label(self.meeting)
            way = self.way_to_best()
            joint = self.joint if self.joint >= 0 else self.shared.closed_label(self.meeting)
            self.shared.trace(joint, way)
            return way
        way, space = self.way_to_best(), self.octree.space
        for _ in range(SLIDES):
            end = way.last()
            move = slide(space.filter, end, self.wanted - end, CLEARANCE * space.radius)
            gains: bint = (
                length(self.wanted - end - move) < length(self.wanted - end) - space.radius
            )
            if not (gains and is_free(space, end, end + move, SNUG)):
                break
            way.append(end + move)
        return way

    def shares_fate(self, start: Vec) -> bint:
        """After NOT_FOUND: return whether a flyer at another start is known to have no way too."""
        self.octree.find_in_sight(start, SNUG * self.body / self.octree.space.radius)
        is_shut_out: bint = self.octree.found.count and not self.shared.heap.count
        for at in range(self.octree.found.count):
            node: cython.int = cast(p_int, self.octree.found.items)[at]
            if self.own.closed_label(node):
                return True
            is_shut_out &= not self.shared.closed_label(node)
        return is_shut_out
