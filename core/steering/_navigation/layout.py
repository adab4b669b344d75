"""One state of the walls as routes see it, and how it differs from another."""

from bisect import bisect_left, bisect_right
from typing import Any

import numpy as np

from steering._math.memory import joined, raw
from steering._math.vectors import as_pairs, as_vectors
from steering._navigation.posts import Posts
from steering._spatial.doorways import Doorways
from steering._spatial.level import Level
from steering._spatial.parts import UNBOUNDED, Part

# Two points, the thickness, the bottom, the top and the layer; an edge's obstacle, or a corner's
# sweep and middle.
_COLUMNS = 11


class Layout:
    """Holds the parts of the level, which never change, with their corners."""

    def __init__(
        self, level: Level, posts: Posts, doorways: Doorways, edges: np.ndarray, ground: int
    ) -> None:
        (*self._unbaked, _, self._passing), self._baked = level.parts()
        self._posts, self._doorways = posts, doorways
        for part in (*self._unbaked, self._passing, self._baked):
            _ = part.corners  # now, before its obstacles can move
        self.areas = level.areas()
        self._ground = ground  # the version of the regions
        self.has_posts = len(posts.corners) > 0
        self.has_passing = len(self._passing.edges) > 0
        others: list[Any] = [*self._unbaked, self._passing, posts, self.areas]
        others += doorways.parts(tuple(number for number, _ in doorways.places))
        self.has_overhangs = any((part.edges["bottom"] > -UNBOUNDED).any() for part in others)
        self.layers = 0
        bottoms, tops = set(), set()
        for rows in (edges, self.areas.edges):
            self.layers |= int(np.bitwise_or.reduce(rows["layer"]))
            bottoms |= _different(rows["bottom"])
            tops |= _different(rows["top"])
        self._bottoms, self._tops = sorted(bottoms), sorted(tops)

    def storey(self, feet: float, head: float) -> tuple[int, int]:
        """Return what is equal for bodies that are level with the same walls."""
        return bisect_left(self._bottoms, head), bisect_right(self._tops, feet)

    def parts(
        self, on_mesh: bool, posts: bool, passing: bool, barred: tuple[int, ...]
    ) -> list[Any]:
        """Return the parts that a graph's nodes come from. Each has `edges` and `corners`."""
        optional = [self._baked] * (not on_mesh) + [self._posts] * posts + [self._passing] * passing
        return self._unbaked + optional + self.areas.parts + self._doorways.parts(barred)

    def has_ground_of(self, other: "Layout") -> bool:
        return self._ground == other._ground


def corners_of(parts: list[Any]) -> np.ndarray:
    return joined(*(part.corners for part in parts))


def differences(old: list[Any], new: list[Any]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the ends and the thickness of each edge or corner that only one of two lists has."""
    before, after = _batches_of(old), _batches_of(new)
    rows = _rows(before - after) ^ _rows(after - before)
    table = np.frombuffer(b"".join(rows)).reshape(-1, _COLUMNS)
    return as_vectors(table[:, 0:2].copy()), as_vectors(table[:, 2:4].copy()), table[:, 4]


def _batches_of(parts: list[Any]) -> set[Any]:
    """Posts and cost areas have rows of their own."""
    return {each for part in parts for each in (part.batches if type(part) is Part else [part])}


def _rows(parts: set[Any]) -> set[bytes]:
    if not parts:
        return set()
    edges, corners = joined(*(part.edges for part in parts)), corners_of(list(parts))
    table = np.zeros((len(edges) + len(corners), _COLUMNS))
    of_edges, of_corners = table[: len(edges)], table[len(edges) :]
    of_edges[:, 0:2], of_edges[:, 2:4] = as_pairs(edges["a"]), as_pairs(edges["b"])
    of_corners[:, 0:2] = of_corners[:, 2:4] = as_pairs(corners["point"])
    of_edges[:, 8] = edges["obstacle"]
    of_corners[:, 8], of_corners[:, 9:11] = corners["sweep"], as_pairs(corners["middle"])
    for column, name in enumerate(("thickness", "bottom", "top", "layer"), 4):
        of_edges[:, column], of_corners[:, column] = edges[name], corners[name]
    return set(raw(table.view([("row", "f8", _COLUMNS)]).ravel()).tolist())


def _different(values: np.ndarray) -> set[float]:
    """Neighbouring edges mostly have the same value, so this is quicker than sorting."""
    return {*values[:1].tolist(), *values[1:][values[1:] != values[:-1]].tolist()}
