"""All obstacles of a world, and the index over their edges."""

import cmath
import copy
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from steering._math.memory import joined
from steering._math.vectors import crosses, xs, ys
from steering._spatial.drift import Drift
from steering._spatial.edges import EDGE_KINDS
from steering._spatial.forests import join_trees
from steering._spatial.shapes import CORNER, Shape
from steering._spatial.tree_building import EDGE, build_tree
from steering.errors import SteeringError
from steering.limits import MAX_EDGES

UNBOUNDED = 1e300
OWN_TREE = 256  # edges from which building them again with the others would be felt
_NOT_STILL = ("area", "baked", "moving", "passing")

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
    restless: bool = False
    passing: bool = False  # it is under way, so routes do not lead round it
    baked: bool = False  # agents on a mesh ignore it
    stops_flyers: bool = True
    cost: float = 0.0  # above 0 it is no obstacle, but a cost area
    # What an outline is made of. Its own shape has no edges.
    pieces: dict[Square, Shape] = field(default_factory=dict, repr=False)

    @property
    def can_pass_by(self) -> bool:
        """Whether it is a thing in the level, and not the level itself."""
        is_level = self.baked or self.shape.keep_inside or self.shape.kind in ("outline", "tiles")
        return self.restless and not (is_level or self.cost)

    def part(self, key: Key) -> str | Key:
        """Return the name of the tree that it is in. A piece or a large still one has its own."""
        if self.cost or self.baked:
            return "area" if self.cost else "baked"
        if self.restless:
            return "passing" if self.passing else "moving"
        return key if len(key) > 1 or self.shape.size >= OWN_TREE else "still"


class WallIndex(NamedTuple):
    """The arrays of `Walls` in edges.pxd."""

    edges: np.ndarray
    branches: np.ndarray
    fences: np.ndarray
    unbaked_branches: int
    unbaked_fences: int
    passing_branches: int = 0
    velocities: np.ndarray = np.zeros(0, complex)


class AreaIndex(NamedTuple):
    """The outlines of cost areas, their tree, and the cost for each `index` of those edges."""

    edges: np.ndarray
    branches: np.ndarray
    costs: np.ndarray


class Part:
    """Some obstacles' edges in the world's frame, with their tree."""

    def __init__(self, obstacles: dict[Key, Placed]) -> None:
        self.obstacles = obstacles
        self.edges = self._gather("edges", EDGE, ("a", "b"), "direction")
        self.edges["obstacle"] = np.repeat(
            [key[0] for key in obstacles], [len(each.shape.edges) for each in obstacles.values()]
        )
        self.fences = self.edges[
            (self.edges["kind"] == EDGE_KINDS["fence"]) & (self.edges["index"] == 0)
        ]
        self.branches = build_tree(self.edges)

    @cached_property
    def corners(self) -> np.ndarray:
        return self._gather("corners", CORNER, ("point",), "middle")

    @cached_property
    def has_surfaces(self) -> bool:
        return any(each.shape.kind == "surfaces" for each in self.obstacles.values())

    @cached_property
    def is_flat(self) -> bool:
        """Whether all its walls are endlessly high, as in a 2D game."""
        spans = {(each.bottom, each.top) for each in self.obstacles.values()}
        return not self.has_surfaces and spans <= {(-UNBOUNDED, UNBOUNDED)}

    def _gather(
        self, name: str, dtype: np.dtype, points: tuple[str, ...], direction: str
    ) -> np.ndarray:
        placed = self.obstacles.values()
        parts = [getattr(each.shape, name) for each in placed]
        counts = [len(part) for part in parts]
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
    """Keeps several trees, so that a change builds only a small one again."""

    SCALARS = ("next_id", "settled_ids", "version")

    def __init__(self) -> None:
        self.obstacles: dict[int, Placed] = {}
        self.next_id = 1
        self.settled_ids = 1  # the obstacles below this have been through a tick
        self.version = 0
        self.saved: bytes | None = None  # its part of a snapshot, until something changes
        self.drifts: dict[int, Drift] = {}  # of the obstacles that have just moved
        self._edge_count = 0
        # By the name of a part: the obstacles in it that are enabled.
        self._members: dict[str | Key, dict[Key, Placed]] = {}
        self._parts: dict[str | Key, Part] = {}
        self._still: WallIndex | None = None
        self._areas: AreaIndex | None = None

    def add(self, placed: Placed, number: int = 0) -> int:
        self._count_edges(placed.shape.kind, len(placed.shape.edges))
        number = number or self.next_id
        self.next_id = number + 1
        self.obstacles[number] = placed
        self._list(number, True)
        return number

    def with_obstacle(self, placed: Placed) -> "Level":
        """Return a copy that has one more obstacle. It shares what is unchanged."""
        level = copy.copy(self)
        level.obstacles, level._parts = dict(self.obstacles), dict(self._parts)
        level._members = {name: dict(members) for name, members in self._members.items()}
        level.add(placed)
        return level

    def remove(self, number: int) -> None:
        self._list(number, False)
        placed = self.obstacles.pop(number)
        self.drifts.pop(number, None)
        self._edge_count -= _edges_in([placed.shape, *placed.pieces.values()])

    def put_pieces(self, number: int, pieces: dict[Square, Shape]) -> None:
        """Replace some pieces of an outline. One without edges or corners is taken away."""
        own = self.obstacles[number].pieces
        old = [square for square in pieces if square in own]
        self._count_edges(
            "tiles", _edges_in(pieces.values()) - _edges_in(own[each] for each in old)
        )
        self._list(number, False, old)
        for square in old:
            del own[square]
        new = {at: piece for at, piece in pieces.items() if len(piece.edges) or len(piece.corners)}
        own |= new
        self._list(number, True, list(new))

    def change(self, number: int, **values: float) -> None:
        placed = self.obstacles[number]
        if any(getattr(placed, name) != value for name, value in values.items()):
            self._list(number, False)
            # An obstacle is often put in its place right after it is added. That is no motion.
            placed.restless |= number < self.settled_ids
            if number not in self.drifts and placed.can_pass_by:
                self.drifts[number] = Drift(placed.x, placed.y)
            vars(placed).update(values)
            self._list(number, True)

    def follow_drifts(self, dt: float) -> None:
        """Before a tick, find which obstacles are passing by, and how fast."""
        for number, drift in list(self.drifts.items()):
            placed = self.obstacles[number]
            goes_on = drift.follow(placed.x, placed.y, dt)
            if not goes_on:
                del self.drifts[number]
            if placed.passing != (passing := goes_on and drift.moves > 1):
                self._list(number, False)
                placed.passing = passing
                self._list(number, True)
            elif passing and not drift.pause:
                self.version = (self.version + 1) % 2**31  # the velocities are in the index
            self.saved = None

    def _count_edges(self, kind: str, more: int) -> None:
        count = self._edge_count + more
        if count > MAX_EDGES:
            raise SteeringError(kind, f"makes {count:,} edges in all; the limit is {MAX_EDGES:,}")
        self._edge_count = count

    def _list(self, number: int, is_member: bool, squares: list[Square] | None = None) -> None:
        """Put an obstacle into its parts or take it out, and drop what was made from those."""
        placed = self.obstacles[number]
        entries: dict[Key, Placed] = {(number,): placed}
        if placed.shape.kind == "outline":
            entries = {
                (number, *square): replace(placed, shape=placed.pieces[square])
                for square in (placed.pieces if squares is None else squares)
            }
        for key, entry in entries.items() if placed.enabled else ():
            name = entry.part(key)
            members = self._members.setdefault(name, {})
            if is_member:
                members[key] = entry
            elif members.pop(key) and not members:
                del self._members[name]
            self._parts.pop(name, None)
            self._still = self._still if name in _NOT_STILL else None
        if placed.cost or placed.shape.priced:
            self._areas = None
        self.version = (self.version + 1) % 2**31
        self.saved = None

    def _part(self, name: str | Key) -> Part:
        if name not in self._parts:
            self._parts[name] = Part(dict(sorted(self._members.get(name, {}).items())))
        return self._parts[name]

    def _still_parts(self) -> list[Part]:
        large = sorted(name for name in self._members if isinstance(name, tuple))
        return [self._part("still"), *map(self._part, large)]

    def parts(self) -> tuple[list[Part], Part]:
        """Return the parts that are not baked, the passing one last; and the one that is baked.

        A change makes a new part.
        """
        unbaked = [*self._still_parts(), self._part("moving"), self._part("passing")]
        return unbaked, self._part("baked")

    def index(self, *more: np.ndarray) -> WallIndex:
        """Return the edges, their trees end to end, and one edge of each keep-inside shape.

        `more` is further edges and their tree, if there are any.
        """
        if self._still is None:
            parts = self._still_parts()
            trees = join_trees([(part.edges, part.branches) for part in parts], nested=True)
            self._still = WallIndex(*trees, joined(*(part.fences for part in parts)), 0, 0)
        still, moving, baked = self._still, self._part("moving"), self._part("baked")
        rest = [(moving.edges, moving.branches), *([(more[0], more[1])] if more else [])]
        passing = self._part("passing")
        every = [(passing.edges, passing.branches), still[:2], *rest, (baked.edges, baked.branches)]
        edges, branches = join_trees(every)
        owners = passing.edges["obstacle"].tolist()
        velocities = np.array([self.drifts[number].velocity for number in owners], complex)
        fences = joined(still.fences, moving.fences)
        unbaked = len(branches) - len(baked.branches)
        all_fences = joined(fences, baked.fences)
        return WallIndex(
            edges, branches, all_fences, unbaked, len(fences), len(passing.branches), velocities
        )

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
            part = Part({(index,): area for index, area in enumerate(areas)})
            part.edges["index"] = part.edges["obstacle"]
            self._areas = AreaIndex(
                part.edges, part.branches, np.array([each.cost for each in areas])
            )
        return self._areas


def _edges_in(shapes: Iterable[Shape]) -> int:
    return sum(len(shape.edges) for shape in shapes)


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
