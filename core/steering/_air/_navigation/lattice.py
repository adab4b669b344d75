"""The fine points of one brick, and which of them a body can fly between.

A point that is too near to a surface is pushed off it, and a step between two points may bend round
an edge. So an opening is found however it lies, with points that are farther apart than its slack.
Two bricks get the very same points on the face that they share.
"""

# The class's attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, var-annotated, has-type"

from typing import Final

import cython
import numpy as np
from cython import bint, cast, declare, pointer, void
from cython.cimports.libc.string import memset
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import ZERO, OneVec, Vec, dot, length2, unit, vec3
from cython.cimports.steering._navigation.airspace import (
    CLEARANCE,
    any_hit,
    find_room,
    gap_at,
    is_free,
)
from cython.cimports.steering._navigation.lattice import (
    POINTS,
    SIDE,
    SPACING,
    place_on,
    stride_on,
)
from cython.cimports.steering._navigation.pool import Polyline
from cython.cimports.steering._spatial.boxes import Branch
from cython.cimports.steering._spatial.edges import EdgeRef, select_all

from steering._kernel import kernel
from steering._math.spaces import in_air

_TREES = in_air("steering._spatial.tree_building")

# Radii:
ROOMIEST: Final[float] = 2.0  # more room than this makes a point no better
LONGEST_PUSH: Final[float] = 1.3  # of a point
LONGEST_BEND: Final[float] = 0.7  # of the middle of a step
BENDS: Final[int] = 3  # times that a step is halved to get round an edge
HEAD_ON: Final[float] = 0.98  # cosine within which a step meets a surface that it cannot get round
# What is known of a step:
UNTRIED: Final[int] = 0
STRAIGHT: Final[int] = 1
NOT_STRAIGHT: Final[int] = 2
BENT: Final[int] = 3
BARRED: Final[int] = 4


@kernel
def lattice_place(index: cython.int) -> Vec:
    return vec3(place_on(index, 0), place_on(index, 1), place_on(index, 2))


class Lattice:
    def __init__(self) -> None:
        self.scratch = Polyline()

    def lay(self, pieces: bytearray, corner: cython.p_longlong, radius: float) -> void:
        """Place the points of the brick with these coordinates, among the pieces round it."""
        edges = np.frombuffer(pieces, _TREES.EDGE)
        edges.view(f"S{edges.itemsize}").sort()  # the level's order changes with what is far away
        branches = _TREES.build_tree(edges)
        self.arrays, space = (edges, branches), self.space
        self.tree.edges = cast(EdgeRef, data_of(edges))
        self.tree.branches = cast(pointer[Branch], data_of(branches))
        self.tree.branch_count = len(branches)
        space.walls.trees, space.walls.tree_count = self.tree, 1
        space.radius, space.work = radius, POINTS + 10 * len(edges)
        select_all(space.filter, space.walls, -1)
        first = vec3(corner[0], corner[1], corner[2]) * SIDE
        for index in range(POINTS):
            self.points[index] = (first + lattice_place(index)) * (SPACING * radius)
            room: float = gap_at(space, self.points[index], ROOMIEST).distance / radius
            if room < CLEARANCE:
                room = find_room(space, self.points + index, ZERO, LONGEST_PUSH)
            self.rooms[index] = room
        memset(self.steps, UNTRIED, cython.sizeof(self.steps))

    def bends(self, start: Vec, end: Vec, depth: cython.int, way: Polyline) -> bint:
        """Return whether a body gets from one point to another. The bends are added to `way`."""
        hit = any_hit(self.space, start, end, 1)
        if not hit.edge:
            return True
        axis = unit(end - start)
        if depth == 0 or -dot(hit.normal, axis) > HEAD_ON:
            return False
        middle = declare(OneVec)
        middle[0] = (start + end) * 0.5
        if find_room(self.space, middle, axis, LONGEST_BEND) < 1:
            return False
        if not self.bends(start, middle[0], depth - 1, way):
            return False
        way.append(middle[0])
        return self.bends(middle[0], end, depth - 1, way)

    def leads_on(self, low: cython.int, axis: cython.int, may_bend: bint) -> bint:
        """Return whether a body gets from a point to the next on an axis."""
        high: cython.int = low + stride_on(axis)
        known: cython.int = self.steps[3 * low + axis]
        start, end = self.points[low], self.points[high]
        if known == UNTRIED:
            room: float = min(self.rooms[low], self.rooms[high])
            is_short: bint = length2(end - start) < 4 * (room * room - 1) * self.space.radius**2
            known = STRAIGHT if is_short or is_free(self.space, start, end, 1) else NOT_STRAIGHT
        if known == NOT_STRAIGHT and may_bend:
            self.scratch.count = 0
            known = BENT if self.bends(start, end, BENDS, self.scratch) else BARRED
        self.steps[3 * low + axis] = known
        return known == STRAIGHT or (known == BENT and may_bend)

    def spread(self, index: cython.int, fixed_axis: cython.int, may_bend: bint) -> void:
        for face in range(6):
            axis: cython.int = face >> 1
            if axis == fixed_axis or place_on(index, axis) == SIDE * (face & 1):
                continue
            other: cython.int = index + (stride_on(axis) if face & 1 else -stride_on(axis))
            if self.parts[other] >= 0 or self.rooms[other] < 1:
                continue
            if self.leads_on(min(index, other), axis, may_bend):
                self.parts[other], self.parents[other] = self.parts[index], index
                self.queue[self.reached] = other
                self.reached += 1

    def flood(self, first: cython.int, fixed_axis: cython.int) -> void:
        """Put all that a point leads to into the queue. With an axis, keep to that plane."""
        self.parts[first] = self.parents[first] = self.queue[0] = first
        self.reached = 1
        straight: cython.int = 0
        bent: cython.int = 0
        while bent < self.reached:
            if straight < self.reached:
                self.spread(self.queue[straight], fixed_axis, False)
                straight += 1
            else:
                self.spread(self.queue[bent], fixed_axis, True)
                bent += 1
        self.space.work += self.reached

    def forget_floods(self) -> void:
        memset(self.parts, -1, cython.sizeof(self.parts))

    def middle_of_flood(self) -> cython.int:
        """Return a point of the last flood that has room, and is near its centre."""
        center, best = ZERO, -1e300
        chosen: cython.int = self.queue[0]
        for at in range(self.reached):
            center += lattice_place(self.queue[at])
        for at in range(self.reached):
            index: cython.int = self.queue[at]
            off = length2(lattice_place(index) - center / self.reached)
            merit: float = self.rooms[index] * SIDE - off
            if merit > best:
                best, chosen = merit, index
        return chosen

    def trace(self, index: cython.int, way: Polyline) -> void:
        """Add the way from a point back to where its flood began."""
        way.append(self.points[index])
        while self.parents[index] != index:
            parent: cython.int = self.parents[index]
            low, high = min(index, parent), max(index, parent)
            self.scratch.count = 0
            self.bends(self.points[low], self.points[high], BENDS, self.scratch)
            if index == high:
                self.scratch.reverse()
            for at in range(self.scratch.count):
                way.append(self.scratch.points()[at])
            way.append(self.points[parent])
            index = parent
