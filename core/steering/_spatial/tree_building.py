"""Builds the tree of bounding boxes over wall edges. tree.pxd walks it."""

from typing import Final

import cython
import numpy as np
from cython import declare, pointer, void
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import Vec, axis_of, longest_axis, lower, splat, upper
from cython.cimports.steering._spatial.boxes import Branch
from cython.cimports.steering._spatial.edges import Edge, EdgeRef, third_corner

from steering._kernel import kernel, struct_dtype

EDGE = struct_dtype(Edge)
BRANCH = struct_dtype(Branch)

LEAF: Final[int] = 4  # edges; testing so few costs less than another level of boxes
LEAF_SIZE = LEAF  # for Python code
# Below this depth, branches are split by count, which bounds the recursion.
DEEPEST: Final[int] = 48


@kernel
def enclose(box: pointer[Branch], point: Vec, pad: float) -> void:
    box.low = lower(box.low, point - splat(pad))
    box.high = upper(box.high, point + splat(pad))


@kernel
def partition(edges: EdgeRef, first: cython.int, end: cython.int) -> cython.int:
    """Split edges at the middle of their centres' longer extent. Returns where."""
    centers = declare(Branch[1])
    centers.low = centers.high = edges[first].a + edges[first].b
    for index in range(first, end):
        enclose(centers, edges[index].a + edges[index].b, 0)
    axis = longest_axis(centers.high - centers.low)
    middle = (centers.low + centers.high) * 0.5
    split = first
    for index in range(first, end):
        offset = edges[index].a + edges[index].b - middle
        if axis_of(offset, axis) < 0:
            edges[index], edges[split] = edges[split], edges[index]
            split += 1
    return split


@kernel
def grow(
    branches: pointer[Branch],
    at: cython.int,
    edges: EdgeRef,
    first: cython.int,
    end: cython.int,
    depth: cython.int,
) -> cython.int:
    box = branches + at
    box.low = box.high = edges[first].a
    for index in range(first, end):
        enclose(box, edges[index].a, edges[index].thickness)
        enclose(box, edges[index].b, edges[index].thickness)
        enclose(box, third_corner(edges + index), 0)
    box.first = first
    if end - first <= LEAF:
        box.count = end - first
        box.skip = at + 1
    else:
        split = partition(edges, first, end) if depth < DEEPEST else first
        if not first < split < end:
            split = (first + end) // 2
        second = grow(branches, at + 1, edges, first, split, depth + 1)
        box.skip = grow(branches, second, edges, split, end, depth + 1)
    return box.skip


def build_tree(edges: np.ndarray) -> np.ndarray:
    """Reorder `edges` in place, and return their tree."""
    branches = np.zeros(2 * len(edges), BRANCH)
    if not len(edges):
        return branches
    first = cython.cast(pointer[Branch], data_of(branches))
    return branches[: grow(first, 0, cython.cast(EdgeRef, data_of(edges)), 0, len(edges), 0)].copy()
