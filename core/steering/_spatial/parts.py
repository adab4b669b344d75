"""An obstacle in its place, and a set of them under one tree."""

import cmath
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from steering._math.memory import joined
from steering._spatial.edges import EDGE_KINDS
from steering._spatial.shapes import CORNER, Shape
from steering._spatial.tree_building import EDGE, build_tree

UNBOUNDED = 1e300
OWN_TREE = 256  # edges from which building them again with the others would be felt
# `Placed.leaf`. Routes lead through the shut door of a gate, and nobody meets an open one.
NO_LEAF, SHUT_LEAF, OPEN_LEAF = range(3)

PLATFORM_PARTS = "platform", "moved platform"

Square = tuple[int, int]  # names a piece of an outline
Key = tuple[int, ...]  # an obstacle's id, and then the square if it is a piece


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
    rise: float = 0.0  # how far it has been lifted above its `bottom` and `top`
    restless: bool = False
    passing: bool = False  # it is under way, so routes do not lead round it
    baked: bool = False  # agents on a mesh ignore it
    stops_flyers: bool = True
    is_platform: bool = False  # only leapers meet it
    one_way: bool = False  # it is a platform that a leaper passes from below
    leaf: int = NO_LEAF
    cost: float = 0.0  # above 0 it is no obstacle, but a cost area
    # What an outline is made of. Its own shape has no edges.
    pieces: dict[Square, Shape] = field(default_factory=dict, repr=False)

    @property
    def can_pass_by(self) -> bool:
        """Whether it is a thing in the level, and not the level itself."""
        is_level = self.baked or self.shape.keep_inside or self.shape.kind in ("outline", "tiles")
        return self.restless and not (is_level or self.cost or self.leaf)

    def part(self, key: Key) -> str | Key:
        """Return the name of the tree that it is in. A piece or a large still one has its own."""
        if self.is_platform:
            return "passing platform" if self.passing else PLATFORM_PARTS[self.restless]
        if self.leaf:
            return "leaves" if self.leaf == SHUT_LEAF else "open leaves"
        if self.cost or self.baked:
            return "area" if self.cost else "baked"
        if self.restless:
            return "passing" if self.passing else "moving"
        return key if len(key) > 1 or self.shape.size >= OWN_TREE else "still"


class Batch:
    """Some obstacles' edges and corners in the world's frame."""

    def __init__(self, obstacles: dict[Key, Placed]) -> None:
        self.obstacles = obstacles
        self.edges = self._gather("edges", EDGE, ("a", "b"), "direction")
        self.edges["obstacle"] = np.repeat(
            [key[0] for key in obstacles], [len(each.shape.edges) for each in obstacles.values()]
        )

    @cached_property
    def corners(self) -> np.ndarray:
        return self._gather("corners", CORNER, ("point",), "middle")

    def _gather(
        self, name: str, dtype: np.dtype, points: tuple[str, ...], direction: str
    ) -> np.ndarray:
        placed = self.obstacles.values()
        parts = [getattr(each.shape, name) for each in placed]
        counts = np.array([len(part) for part in parts], np.intp)
        rows = np.frombuffer(bytearray(b"".join([part.tobytes() for part in parts])), dtype)
        turn = np.repeat([cmath.rect(1, each.rotation) for each in placed], counts)
        shift = np.repeat([complex(each.x, each.y) for each in placed], counts)
        for key in points:
            rows[key] = rows[key] * turn + shift
        rows[direction] *= turn
        rows["layer"] = np.repeat([each.layer for each in placed], counts)
        rows["bottom"] = np.repeat([each.bottom + each.rise for each in placed], counts)
        rows["top"] = np.repeat([each.top + each.rise for each in placed], counts)
        return rows


class Part:
    """Some batches under one tree. The next part can share those that have not changed."""

    def __init__(self, *batches: Batch) -> None:
        self.batches = batches
        self.edges = joined(np.zeros(0, EDGE), *(each.edges for each in batches))
        self.fences = self.edges[
            (self.edges["kind"] == EDGE_KINDS["fence"]) & (self.edges["index"] == 0)
        ]
        self.branches = build_tree(self.edges)

    @cached_property
    def obstacles(self) -> dict[Key, Placed]:
        return {key: each for batch in self.batches for key, each in batch.obstacles.items()}

    @cached_property
    def corners(self) -> np.ndarray:
        return joined(np.zeros(0, CORNER), *(each.corners for each in self.batches))

    @cached_property
    def has_surfaces(self) -> bool:
        return any(each.shape.kind == "surfaces" for each in self.obstacles.values())

    @cached_property
    def is_flat(self) -> bool:
        """Whether all its walls are endlessly high, as in a 2D game."""
        spans = {(each.bottom, each.top) for each in self.obstacles.values()}
        return not self.has_surfaces and spans <= {(-UNBOUNDED, UNBOUNDED)}
