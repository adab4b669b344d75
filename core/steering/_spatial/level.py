"""All obstacles of a world, and the index over their edges."""

import cmath
import copy
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from steering._math.memory import joined
from steering._math.vectors import crosses, xs, ys
from steering._spatial.shapes import CORNER, Shape
from steering._spatial.tree import EDGE, EDGE_KINDS, build_tree
from steering.errors import SteeringError
from steering.limits import MAX_EDGES

UNBOUNDED = 1e300


@dataclass
class Placed:
    """A shape in the world. One that has moved or changed is `restless`, and has another tree."""

    shape: Shape = field(repr=False)
    layer: int
    bottom: float
    top: float
    enabled: bool
    x: float = 0.0
    y: float = 0.0
    rotation: float = 0.0
    restless: bool = False
    baked: bool = False  # agents on a mesh ignore it
    cost: float = 0.0  # above 0 it is no obstacle, but a cost area

    @property
    def part(self) -> str:
        return (
            "area"
            if self.cost
            else "baked"
            if self.baked
            else "moving"
            if self.restless
            else "still"
        )


class WallIndex(NamedTuple):
    """The arrays of `Walls` in edges.pxd."""

    edges: np.ndarray
    branches: np.ndarray
    fences: np.ndarray
    unbaked_branches: int
    unbaked_fences: int


class AreaIndex(NamedTuple):
    """The outlines of cost areas, their tree, and the cost for each `index` of those edges."""

    edges: np.ndarray
    branches: np.ndarray
    costs: np.ndarray


class _Part:
    """Some obstacles' edges in the world's frame, with their tree."""

    def __init__(self, obstacles: dict[int, Placed]) -> None:
        self._obstacles = obstacles
        self.edges = self._gather("edges", EDGE, ("a", "b"), "direction")
        self.edges["obstacle"] = np.repeat(
            list(obstacles), [len(each.shape.edges) for each in obstacles.values()]
        )
        self.fences = self.edges[
            (self.edges["kind"] == EDGE_KINDS["fence"]) & (self.edges["index"] == 0)
        ]
        self.branches = build_tree(self.edges)

    def corners(self) -> np.ndarray:
        return self._gather("corners", CORNER, ("point",), "middle")

    def _gather(
        self, name: str, dtype: np.dtype, points: tuple[str, ...], direction: str
    ) -> np.ndarray:
        placed = self._obstacles.values()
        parts = [getattr(each.shape, name) for each in placed]
        counts = [len(part) for part in parts]
        # Joining bytes is many times faster than joining structured arrays.
        rows = np.frombuffer(bytearray(b"".join(part.tobytes() for part in parts)), dtype)
        turn = np.repeat([cmath.rect(1, each.rotation) for each in placed], counts)
        shift = np.repeat([complex(each.x, each.y) for each in placed], counts)
        for key in points:
            rows[key] = rows[key] * turn + shift
        rows[direction] *= turn
        for key in ("layer", "bottom", "top"):
            rows[key] = np.repeat([getattr(each, key) for each in placed], counts)
        return rows


class Level:
    """Keeps two trees, so that a moving obstacle does not rebuild that of the still ones."""

    SCALARS = ("next_id", "settled_ids", "version")

    def __init__(self) -> None:
        self.obstacles: dict[int, Placed] = {}
        self.next_id = 1
        self.settled_ids = 1  # the obstacles below this have been through a tick
        self.version = 0
        self.saved: bytes | None = None  # its part of a snapshot, until something changes
        self._edge_count = 0
        self._parts: dict[str, _Part] = {}
        self._areas: AreaIndex | None = None

    def add(self, placed: Placed, number: int = 0) -> int:
        count = self._edge_count + len(placed.shape.edges)
        if count > MAX_EDGES:
            raise SteeringError(
                placed.shape.kind, f"makes {count:,} edges in all; the limit is {MAX_EDGES:,}"
            )
        self._edge_count = count
        number = number or self.next_id
        self.next_id = number + 1
        self.obstacles[number] = placed
        self._outdate(placed)
        return number

    def with_obstacle(self, placed: Placed) -> "Level":
        """Return a copy that has one more obstacle. It shares what is unchanged."""
        level = copy.copy(self)
        level.obstacles, level._parts = dict(self.obstacles), dict(self._parts)
        level.add(placed)
        return level

    def remove(self, number: int) -> None:
        placed = self.obstacles.pop(number)
        self._edge_count -= len(placed.shape.edges)
        self._outdate(placed)

    def change(self, number: int, **values: float) -> None:
        placed = self.obstacles[number]
        if any(getattr(placed, name) != value for name, value in values.items()):
            self._outdate(placed)
            # An obstacle is often put in its place right after it is added. That is no motion.
            placed.restless |= number < self.settled_ids
            vars(placed).update(values)
            self._outdate(placed)

    def _outdate(self, placed: Placed) -> None:
        self._parts.pop(placed.part, None)
        if placed.cost or placed.shape.priced:
            self._areas = None
        self.version = (self.version + 1) % 2**31
        self.saved = None

    def _part(self, name: str) -> _Part:
        if name not in self._parts:
            chosen = {
                number: each
                for number, each in self.obstacles.items()
                if each.enabled and each.part == name
            }
            self._parts[name] = _Part(chosen)
        return self._parts[name]

    def index(self, *more: np.ndarray) -> WallIndex:
        """Return the edges, their trees end to end, and one edge of each keep-inside shape.

        `more` is further edges and their tree, if there are any.
        """
        still, moving, baked = self._part("still"), self._part("moving"), self._part("baked")
        edges, branches = still.edges, still.branches
        trees = [
            (moving.edges, moving.branches),
            *([more] if more else []),
            (baked.edges, baked.branches),
        ]
        for added_edges, added in trees:
            if len(added_edges):
                branches = joined(branches, added)
                branches["first"][len(branches) - len(added) :] += len(edges)
                branches["skip"][len(branches) - len(added) :] += len(branches) - len(added)
                edges = joined(edges, added_edges)
        fences = joined(still.fences, moving.fences)
        unbaked = len(branches) - len(baked.branches)
        return WallIndex(edges, branches, joined(fences, baked.fences), unbaked, len(fences))

    def corners(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the corners of the obstacles that are not baked, and of those that are."""
        unbaked = joined(self._part("still").corners(), self._part("moving").corners())
        return unbaked, self._part("baked").corners()

    def areas(self) -> AreaIndex:
        """Return the cost areas. Those of tiles come first, and then the rest from the largest."""
        if self._areas is None:
            enabled = [each for each in self.obstacles.values() if each.enabled]
            areas = [
                replace(each, shape=shape, cost=cost)
                for each in enabled
                for cost, shape in each.shape.priced
            ]
            areas += sorted((each for each in enabled if each.cost), key=_size, reverse=True)
            part = _Part(dict(enumerate(areas)))
            part.edges["index"] = part.edges["obstacle"]
            self._areas = AreaIndex(
                part.edges, part.branches, np.array([each.cost for each in areas])
            )
        return self._areas


def _size(area: Placed) -> float:
    edges = area.shape.edges
    return float(abs(crosses(edges["a"] - edges["a"][0], edges["b"] - edges["a"]).sum()))


def touches_box(edges: np.ndarray, low: complex, high: complex) -> np.ndarray:
    """Return which edges reach into a box."""
    half = (high - low) / 2
    along = (edges["b"] - edges["a"]) / 2
    offset = edges["a"] + along - (low + half)
    x = np.maximum(abs(xs(offset)) - abs(xs(along)) - xs(half), 0)
    y = np.maximum(abs(ys(offset)) - abs(ys(along)) - ys(half), 0)
    beside = abs(crosses(along, offset)) > abs(xs(along)) * ys(half) + abs(ys(along)) * xs(half)
    return np.asarray((np.hypot(x, y) <= edges["thickness"]) & ~beside)
