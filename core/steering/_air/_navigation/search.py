"""Lazy Theta* over the octree's nodes (Nash, Koenig and Tovey, 2010), one step at a time.

A node is first taken to see its neighbour's parent. That is tested only when the node's turn comes.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Final

import cython
from cython import bint, cast, p_double, p_int, pointer, sizeof, void
from cython.cimports.steering._math.heap import heap_offer, heap_take
from cython.cimports.steering._math.vector import Vec, length
from cython.cimports.steering._navigation.airspace import LEG_CLEARANCE, is_free
from cython.cimports.steering._navigation.octree import Octree
from cython.cimports.steering._navigation.pool import Polyline, Pool
from cython.cimports.steering._navigation.search import ROOT, Label
from cython.cimports.steering._spatial.boxes import Branch

from steering._kernel import kernel

STEP_WORK: Final[int] = 30  # beside that of its tests


@kernel
def cost_by(label: pointer[Label], point: Vec) -> float:
    return label.cost + length(point - label.point)


class Search:
    def begin(self, octree: Octree, box: pointer[Branch], lead: Polyline) -> void:
        """Start at the end of a way, whose entries the octree has just found."""
        self.octree, self.lead = octree, lead
        self.box[0] = box[0]
        self.labels, self.by_node = Pool(sizeof(Label)), Pool(sizeof(cython.int))
        self.items, self.places = Pool(sizeof(cython.int)), Pool(sizeof(cython.int))
        self.keys = Pool(sizeof(cython.double))
        root = cast(pointer[Label], self.labels.add())
        root.point, root.cost, root.is_closed = lead.last(), lead.length_from(0), True
        self.open_neighbors()

    def label(self, index: cython.int) -> pointer[Label]:
        return cast(pointer[Label], self.labels.items) + index

    def closed_label(self, node: cython.int) -> cython.int:
        """Return the label of a node to which the way is known, or 0."""
        index: cython.int = (
            cast(p_int, self.by_node.items)[node] if node < self.by_node.count else 0
        )
        return index if self.label(index).is_closed and self.label(index).cost < 1e300 else 0

    def key_at(self, index: cython.int) -> float:
        return self.label(index).cost + self.greed * length(self.aim - self.label(index).point)

    def least_key(self) -> float:
        return self.heap.keys[0] if self.heap.count else 1e300

    def turn_to(self, aim: Vec, greed: float) -> void:
        count: cython.int = self.heap.count
        self.aim, self.greed, self.heap.count = aim, greed, 0
        self.octree.space.work += count // 2
        for at in range(count):
            heap_offer(self.heap, self.heap.items[at], self.key_at(self.heap.items[at]), False)

    def offer(self, node: cython.int, neighbor: cython.int) -> void:
        known = cast(p_int, self.by_node.grow_to(node + 1)) + node
        is_new: bint = known[0] == 0
        if is_new:
            known[0] = self.labels.count
            new = cast(pointer[Label], self.labels.add())
            new.point, new.node = self.octree.node(node).point, node
            new.cost = new.sure_cost = 1e300
            self.heap.items = cast(p_int, self.items.grow_to(self.labels.count))
            self.heap.places = cast(p_int, self.places.grow_to(self.labels.count))
            self.heap.keys = cast(p_double, self.keys.grow_to(self.labels.count))
        label, before = self.label(known[0]), self.label(neighbor)
        if label.is_closed:
            return
        if label.point == before.point:  # the same portal in the next brick
            neighbor = before.parent
        if cost_by(self.label(neighbor), label.point) < label.sure_cost:
            label.sure_cost, label.neighbor = cost_by(self.label(neighbor), label.point), neighbor
        cost = cost_by(self.label(before.parent), label.point)
        if cost < label.cost:
            label.cost, label.parent = cost, before.parent
            heap_offer(self.heap, known[0], self.key_at(known[0]), not is_new)

    def close_next(self) -> bint:
        """Take a step. Returns false, and has changed nothing, if it had to pay for a brick."""
        index: cython.int = self.heap.items[0]
        label, space = self.label(index), self.octree.space
        space.work += STEP_WORK
        is_sure: bint = label.parent == label.neighbor or is_free(
            space, self.label(label.parent).point, label.point, LEG_CLEARANCE
        )
        is_buried: bint = is_sure and self.octree.is_buried(label.node)
        if is_sure and not is_buried and not self.octree.find_neighbors(label.node, self.box):
            return False
        heap_take(self.heap)
        self.steps += 1
        self.newest = index if is_sure and not is_buried else ROOT
        if is_sure:
            label.is_closed, label.cost = True, 1e300 if is_buried else label.cost
        else:
            label.parent, label.cost = label.neighbor, label.sure_cost
            heap_offer(self.heap, index, self.key_at(index), False)
        return True

    def open_neighbors(self) -> void:
        """Go on from the `newest` label, to the nodes that the octree has just found."""
        for at in range(self.octree.found.count):
            self.offer(cast(p_int, self.octree.found.items)[at], self.newest)

    def trace(self, index: cython.int, way: Polyline) -> void:
        """Add the way from a closed label back to where the search was asked to begin."""
        while index != ROOT:
            way.append(self.label(index).point)
            index = self.label(index).parent
        for at in range(self.lead.count - 1, -1, -1):
            way.append(self.lead.points()[at])
