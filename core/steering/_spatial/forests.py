"""Joins trees of bounding boxes."""

import numpy as np

from steering._math.memory import joined, raw
from steering._spatial.tree_building import BRANCH, EDGE, LEAF_SIZE, build_tree


def tree_over(low: np.ndarray, high: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return an order of some boxes, and the tree over them in that order."""
    diagonals = np.zeros(len(low), EDGE)
    diagonals["a"], diagonals["b"], diagonals["index"] = low, high, np.arange(len(low))
    branches = build_tree(diagonals)
    return diagonals["index"].copy(), branches


def join_trees(
    trees: list[tuple[np.ndarray, np.ndarray]], nested: bool = False
) -> tuple[np.ndarray, np.ndarray]:
    """Join pairs of edges and their tree: end to end, or `nested` under a tree of their bounds."""
    trees = [tree for tree in trees if len(tree[0])] or trees[:1]
    if len(trees) == 1:
        return trees[0]
    top = np.zeros(0, BRANCH)
    if nested and len(trees) > LEAF_SIZE:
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
