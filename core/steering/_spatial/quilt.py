"""Remembers each region and its seams with others, so that a change finds only its own again."""

from dataclasses import dataclass, field

import numpy as np

from steering._math.memory import joined, raw
from steering._math.vectors import as_pairs
from steering._spatial.forests import join_trees
from steering._spatial.joining import BORDER, JoinedMesh, seams_among
from steering._spatial.stitching import SEAM, stitched

_FEW = 64  # new sheets, each of which is held against all others. More count as one box


@dataclass
class Sheet:
    """One region on its own. Only its equal sides are joined."""

    number: int
    mesh: JoinedMesh
    borders: np.ndarray
    bounds: list[float] = field(init=False)  # of its borders with their margins: low, then high

    def __post_init__(self) -> None:
        self.mesh.boxes["obstacle"] = self.number
        boxes = _boxes_of(self.borders)
        low, high = (
            boxes[:, :2].min(axis=0, initial=1e300),
            boxes[:, 2:].max(axis=0, initial=-1e300),
        )
        self.bounds = [*low.tolist(), *high.tolist()]


class Quilt:
    """The mesh that it gives depends only on the sheets, and not on when each was added."""

    def __init__(self) -> None:
        self.sheets: dict[int, Sheet] = {}
        self._seams = np.zeros(0, SEAM)
        self._removed: list[int] = []  # sheets whose seams are still listed

    def add(self, new: list[Sheet]) -> None:
        if self._removed:
            gone = np.isin(self._seams["region"], self._removed)
            self._seams, self._removed = raw(self._seams)[~(gone[:, 0] | gone[:, 1])].view(SEAM), []
        if not new:
            return
        boxes = np.array([each.bounds for each in new])
        if len(new) > _FEW:
            boxes = np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0))[None]
        old = list(self.sheets.values())
        near = np.flatnonzero(_touch(np.array([each.bounds for each in old]).reshape(-1, 4), boxes))
        around = joined(np.zeros(0, BORDER), *(old[index].borders for index in near.tolist()))
        around = raw(around)[_touch(_boxes_of(around), boxes)].view(BORDER)
        seams = seams_among(joined(around, *(each.borders for each in new)), len(around))
        self._seams = joined(self._seams, seams)
        self.sheets |= {each.number: each for each in new}

    def remove(self, number: int) -> None:
        if self.sheets.pop(number, None):
            self._removed.append(number)

    def joined(self, still: list[int], moving: list[int]) -> JoinedMesh:
        """Return the polygons of some sheets, in that order. Those that are still get a tree."""
        numbers = np.array(still + moving, np.intc)
        if not len(numbers):
            return JoinedMesh()
        meshes = [self.sheets[number].mesh for number in still + moving]
        counts = np.array([len(each.sides) for each in meshes])
        order = np.argsort(numbers)
        places = order[np.searchsorted(numbers[order], self._seams["region"]) % len(numbers)]
        sides = (np.cumsum(counts) - counts)[places] + self._seams["side"]
        is_there = numbers[places] == self._seams["region"]
        sides[~(is_there[:, 0] & is_there[:, 1])] = -1
        mesh = JoinedMesh(*stitched(meshes, self._seams, sides.astype(np.intc)))
        if len(still) == 1:
            mesh.boxes, mesh.branches = meshes[0].boxes, meshes[0].branches
        elif still:
            trees = [(each.boxes, each.branches) for each in meshes[: len(still)]]
            mesh.boxes, mesh.branches = join_trees(trees, nested=True)
            counts = np.array([len(each.polygons) for each in meshes])
            places = order[np.searchsorted(numbers[order], mesh.boxes["obstacle"])]
            mesh.boxes["index"] += (np.cumsum(counts) - counts)[places]
        return mesh


def _boxes_of(borders: np.ndarray) -> np.ndarray:
    a, b = (as_pairs(np.ascontiguousarray(borders[end])) for end in ("a", "b"))
    pads = 1.001 * borders["margin"][:, None]
    return np.hstack([np.minimum(a, b) - pads, np.maximum(a, b) + pads])


def _touch(boxes: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Return which boxes reach into any of the others."""
    left, top, right, bottom = boxes.T[:, :, None]
    reaches = (left <= others[:, 2]) & (top <= others[:, 3])
    return np.asarray((reaches & (right >= others[:, 0]) & (bottom >= others[:, 1])).any(axis=1))
