"""Builds the tree of bounding boxes over wall edges. _tree.pxd walks it."""

import cython
import numpy as np
from cython.cimports.steering._engine.state import Branch, EdgeRef, data_of
from cython.cimports.steering._engine.vec import Vec, vec

from steering._engine.layout import BRANCH

LEAF = cython.declare(cython.int, 4)  # edges
# Below this, branches are split by count, which bounds the recursion.
DEEPEST = cython.declare(cython.int, 48)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def enclose(box: cython.pointer[Branch], point: Vec, pad: float) -> cython.void:
    box.low = vec(min(box.low.real, point.real - pad), min(box.low.imag, point.imag - pad))
    box.high = vec(max(box.high.real, point.real + pad), max(box.high.imag, point.imag + pad))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def partition(edges: EdgeRef, first: cython.int, end: cython.int) -> cython.int:
    """Split edges at the middle of their centres' longer extent. Returns where."""
    centers = cython.declare(Branch)
    centers.low = centers.high = edges[first].a + edges[first].b
    for index in range(first, end):
        enclose(cython.address(centers), edges[index].a + edges[index].b, 0)
    size = centers.high - centers.low
    middle = (centers.low + centers.high) * 0.5
    split = first
    for index in range(first, end):
        offset = edges[index].a + edges[index].b - middle
        if (offset.real if size.real > size.imag else offset.imag) < 0:
            edges[index], edges[split] = edges[split], edges[index]
            split += 1
    return split


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def grow(
    branches: cython.pointer[Branch],
    at: cython.int,
    edges: EdgeRef,
    first: cython.int,
    end: cython.int,
    depth: cython.int,
) -> cython.int:
    box = cython.address(branches[at])
    box.low = box.high = edges[first].a
    for index in range(first, end):
        enclose(box, edges[index].a, edges[index].thickness)
        enclose(box, edges[index].b, edges[index].thickness)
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


def build(edges: np.ndarray) -> np.ndarray:
    """Reorder `edges` in place, and return their tree."""
    branches = np.zeros(2 * len(edges), BRANCH)
    if not len(edges):
        return branches
    first = cython.cast(cython.pointer[Branch], data_of(branches))
    return branches[: grow(first, 0, cython.cast(EdgeRef, data_of(edges)), 0, len(edges), 0)].copy()
