"""Builds the tree of bounding boxes over wall edges. tree.pxd walks it."""

from typing import Final

import cython
import numpy as np
from cython import declare, pointer, void
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import Vec, axis_of, longest_axis, lower, splat, upper
from cython.cimports.steering._spatial.edges import (
    CAPSULE,
    DOME,
    FENCE_SIDE,
    LID,
    OPEN_WALL,
    PILLAR,
    POST,
    SIDE,
    SOLID_SIDE,
    TRIANGLE,
    UPRIGHT,
    Branch,
    Edge,
    EdgeRef,
)

from steering._kernel import kernel, struct_dtype
from steering._math.memory import joined, raw

EDGE = struct_dtype(Edge)
BRANCH = struct_dtype(Branch)
EDGE_KINDS = {
    "open": OPEN_WALL,
    "solid": SOLID_SIDE,
    "fence": FENCE_SIDE,
    "post": POST,  # ground only
    "side": SIDE,  # ground only
}
EDGE_SHAPES = {  # air only
    "triangle": TRIANGLE,
    "lid": LID,
    "upright": UPRIGHT,
    "pillar": PILLAR,
    "capsule": CAPSULE,
    "dome": DOME,
}

LEAF: Final[int] = 4  # edges; testing so few costs less than another level of boxes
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
        if edges[index].shape <= LID:  # air only
            enclose(box, edges[index].c, 0)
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


def tree_over(low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:  # ground only
    """Return an order of some boxes, and the tree over them in that order."""
    diagonals = np.zeros(len(low), EDGE)
    diagonals["a"], diagonals["b"], diagonals["index"] = low, high, np.arange(len(low))
    branches = build_tree(diagonals)
    return diagonals["index"].copy(), branches


def join_trees(  # ground only
    trees: list[tuple[np.ndarray, np.ndarray]], nested: bool = False
) -> tuple[np.ndarray, np.ndarray]:
    """Join pairs of edges and their tree: end to end, or `nested` under a tree of their bounds."""
    trees = [tree for tree in trees if len(tree[0])] or trees[:1]
    if len(trees) == 1:
        return trees[0]
    top = np.zeros(0, BRANCH)
    if nested and len(trees) > LEAF:
        roots = joined(*(branches[:1] for _, branches in trees))
        order, top = tree_over(roots["low"], roots["high"])
        trees = [trees[index] for index in order.tolist()]
    edge_counts, counts = np.array([(len(edges), len(branches)) for edges, branches in trees]).T
    before = np.cumsum(counts) - counts
    # Each box of the top comes just before the first tree that it holds.
    shifts = before + np.searchsorted(top["first"], np.arange(len(trees)), side="right")
    branches = joined(*(branches for _, branches in trees))
    branches["first"] += np.repeat(np.cumsum(edge_counts) - edge_counts, counts)
    branches["skip"] += np.repeat(shifts, counts)
    if len(top):
        places = before[top["first"]]
        top["skip"] += np.append(places, counts.sum())[top["skip"]]
        top["count"] = 0
        branches = np.insert(raw(branches), places, raw(top)).view(BRANCH)
    return joined(*(edges for edges, _ in trees)), branches
