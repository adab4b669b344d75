"""The cost areas of a level, and the index over their outlines."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from steering._math.memory import joined
from steering._math.vectors import crosses, xs, ys
from steering._spatial.forests import join_trees
from steering._spatial.parts import Batch, Part, Placed
from steering._spatial.tree_building import EDGE, build_tree


class AreaPart(Part):
    """Each edge has its area's number in the part as `index`, and as `obstacle` whether it is dear.

    Each area also has a box: the diagonal of its bounds, with the mean `length` of its edges.
    """

    def __init__(self, obstacles: Iterable[tuple[int, Placed]]) -> None:
        areas, ids, sizes = [], [], []
        for number, placed in obstacles:
            tiles = [replace(placed, shape=shape, cost=cost) for cost, shape in placed.shape.priced]
            areas += tiles or [placed]
            ids += [number] * (len(tiles) or 1)
            sizes += [np.inf] * len(tiles) or [_size(placed)]
        super().__init__(Batch({(index,): area for index, area in enumerate(areas)}))
        self.ids, self.sizes = np.array(ids, int), np.array(sizes)
        self.costs = np.array([area.cost for area in areas])
        self.edges["index"] = self.edges["obstacle"]
        self.edges["obstacle"] = self.costs[self.edges["index"]] > 1
        self.corners = self.corners[:0]
        self.boxes = _boxes(self.edges)
        self.box_branches = build_tree(self.boxes)


class AreaIndex(NamedTuple):
    """Outlines and boxes with their trees, and the cost for each `index` of those."""

    edges: np.ndarray
    branches: np.ndarray
    boxes: np.ndarray
    box_branches: np.ndarray
    costs: np.ndarray
    parts: list[AreaPart]


def index_areas(parts: list[AreaPart]) -> AreaIndex:
    """Number the areas: those of tiles first, and then the rest from the largest."""
    ids, sizes, costs = (
        np.concatenate([getattr(part, name) for part in parts])
        for name in ("ids", "sizes", "costs")
    )
    order = np.lexsort((ids, -sizes))
    numbers = np.split(np.argsort(order), np.cumsum([len(part.ids) for part in parts]))

    def numbered(name: str, tree: str) -> tuple[np.ndarray, np.ndarray]:
        copies = [joined(getattr(part, name)) for part in parts]
        for edges, own in zip(copies, numbers, strict=False):
            edges["index"] = own[edges["index"]]
        return join_trees(list(zip(copies, (getattr(part, tree) for part in parts), strict=True)))

    trees = *numbered("edges", "branches"), *numbered("boxes", "box_branches")
    return AreaIndex(*trees, costs[order], parts)


def _boxes(edges: np.ndarray) -> np.ndarray:
    edges = edges[np.argsort(edges["index"], kind="stable")]
    _, firsts, counts = np.unique(edges["index"], return_index=True, return_counts=True)
    if not len(firsts):
        return np.zeros(0, EDGE)
    boxes, points = joined(edges[firsts]), edges["a"]
    for end, extreme in (("a", np.minimum), ("b", np.maximum)):
        boxes[end] = extreme.reduceat(xs(points), firsts) + 1j * extreme.reduceat(
            ys(points), firsts
        )
    boxes["length"] = np.add.reduceat(edges["length"], firsts) / counts
    return boxes


def _size(area: Placed) -> float:
    edges = area.shape.edges
    return float(abs(crosses(edges["a"] - edges["a"][0], edges["b"] - edges["a"]).sum()))
