"""All obstacles of a world, and the index over their edges."""

import copy
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from steering._math.memory import joined
from steering._math.vectors import crosses, xs, ys
from steering._spatial.areas import AreaIndex, AreaPart, index_areas
from steering._spatial.drift import Drift
from steering._spatial.forests import join_trees
from steering._spatial.parts import PLATFORM_PARTS, Batch, Key, Part, Placed, Square
from steering._spatial.shapes import Shape
from steering.errors import SteeringError
from steering.limits import MAX_EDGES

_BATCH = 512  # ids whose obstacles are gathered again when one of them changes
_LEAVES = "leaves", "open leaves"
_NOT_STILL = ("area", "baked", "moving", "passing", "passing platform", *PLATFORM_PARTS, *_LEAVES)


class WallIndex(NamedTuple):
    """The arrays of `Walls` in edges.pxd."""

    edges: np.ndarray
    branches: np.ndarray
    fences: np.ndarray
    unbaked_branches: int
    unbaked_fences: int
    passing_branches: int = 0
    velocities: np.ndarray = np.zeros(0, complex)
    leaf_branches: int = 0


class Level:
    """Keeps several trees, so that a change builds only a small one again."""

    SCALARS = ("next_id", "settled_ids", "version")

    def __init__(self) -> None:
        self.obstacles: dict[int, Placed] = {}
        self.next_id = 1
        self.settled_ids = 1  # the obstacles below this have been through a tick
        self.version = 0
        self.passing_changes = 0  # those among the version's that routes need not mind
        self.saved: bytes | None = None  # its part of a snapshot, until something changes
        self.drifts: dict[int, Drift] = {}  # of the obstacles that have just moved
        self._edge_count = 0
        # By the name of a part and the number of a batch: the obstacles in it that are enabled.
        self._members: dict[str | Key, dict[int, dict[Key, Placed]]] = {}
        self._batches: dict[tuple[str | Key, int], Batch] = {}
        self._parts: dict[str | Key, Part] = {}
        self._still: WallIndex | None = None
        self._priced: dict[int, Placed] = {}  # enabled cost areas, and tiles with costs
        self._area_parts: dict[bool, AreaPart] = {}  # by whether they are restless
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
        level._members = {
            name: {batch: dict(members) for batch, members in batches.items()}
            for name, batches in self._members.items()
        }
        level._batches = dict(self._batches)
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
                self.drifts[number] = Drift(placed.x, placed.y, rise=placed.rise)
            vars(placed).update(values)
            self._list(number, True)

    def move(self, number: int, x: float, y: float, rise: float, rotation: float) -> None:
        """Like `change`, and far quicker for an obstacle that is under way."""
        placed = self.obstacles[number]
        if not placed.passing:
            self.change(number, x=x, y=y, rise=rise, rotation=rotation)
        elif placed.is_platform:  # nobody meets it while it is under way
            placed.x, placed.y, placed.rise, placed.rotation = x, y, rise, rotation
            self.saved = None
        elif (placed.x, placed.y, placed.rise, placed.rotation) != (x, y, rise, rotation):
            placed.x, placed.y, placed.rise, placed.rotation = x, y, rise, rotation
            self._parts.pop("passing", None)
            self._batches.pop(("passing", number // _BATCH), None)
            self._note_change(placed)

    def set_baked(self, number: int, baked: bool) -> None:
        placed = self.obstacles[number]
        self._list(number, False)
        self.drifts.pop(number, None)
        placed.baked, placed.restless, placed.passing = baked, False, False
        self._list(number, True)

    def make_platform(self, number: int, one_way: bool) -> None:
        placed = self.obstacles[number]
        self._list(number, False)
        placed.is_platform, placed.one_way = True, one_way
        self._list(number, True)

    def set_leaf(self, number: int, leaf: int) -> None:
        placed = self.obstacles[number]
        if placed.leaf != leaf:
            self._list(number, False)
            self.drifts.pop(number, None)
            placed.leaf, placed.restless, placed.passing = leaf, True, False
            self._list(number, True)

    def follow_drifts(self, dt: float) -> None:
        """Before a tick, find which obstacles are passing by, and how fast."""
        for number, drift in list(self.drifts.items()):
            placed = self.obstacles[number]
            goes_on = drift.follow(placed.x, placed.y, placed.rise, dt)
            if not goes_on:
                del self.drifts[number]
            if placed.passing != (passing := goes_on and drift.moves > 1):
                self._list(number, False)
                placed.passing = passing
                self._list(number, True)
            elif passing and not (drift.pause or placed.is_platform):
                self._note_change(placed)  # the velocities are in the index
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
            batches, batch = self._members.setdefault(name, {}), number // _BATCH
            members = batches.setdefault(batch, {})
            if is_member:
                members[key] = entry
            elif members.pop(key) and not members:
                del batches[batch]
                if not batches:
                    del self._members[name]
            self._batches.pop((name, batch), None)
            self._parts.pop(name, None)
            self._still = self._still if name in _NOT_STILL else None
        if placed.cost or placed.shape.priced:
            self._priced.pop(number, None)
            self._priced |= {number: placed} if is_member and placed.enabled else {}
            self._area_parts.pop(placed.restless, None)
            self._areas = None
        self._note_change(placed)

    def _note_change(self, placed: Placed) -> None:
        self.version = (self.version + 1) % 2**31
        is_passed = placed.passing or bool(placed.leaf)
        self.passing_changes = (self.passing_changes + is_passed) % 2**31
        self.saved = None

    def _part(self, name: str | Key) -> Part:
        if name not in self._parts:
            batches = sorted(self._members.get(name, {}).items())
            for batch, members in batches:
                if (name, batch) not in self._batches:
                    self._batches[name, batch] = Batch(dict(sorted(members.items())))
            self._parts[name] = Part(*(self._batches[name, batch] for batch, _ in batches))
        return self._parts[name]

    def _still_parts(self) -> list[Part]:
        large = sorted(name for name in self._members if isinstance(name, tuple))
        return [self._part("still"), *map(self._part, large)]

    def parts(self) -> tuple[list[Part], Part]:
        """Return the parts that are not baked, and the one that is baked.

        The first list ends with the doors of gates, and what is passing. A change makes a new part.
        """
        unbaked = [*self._still_parts(), *map(self._part, ("moving", "leaves", "passing"))]
        return unbaked, self._part("baked")

    def platform_parts(self) -> list[Part]:
        """Return the parts that only leapers meet."""
        return [self._part(name) for name in PLATFORM_PARTS]

    def index(self, *more: np.ndarray) -> WallIndex:
        """Return the edges, their trees end to end, and one edge of each keep-inside shape.

        `more` is further edges and their tree, in turn, if there are any.
        """
        if self._still is None:
            parts = self._still_parts()
            trees = join_trees([(part.edges, part.branches) for part in parts], nested=True)
            self._still = WallIndex(*trees, joined(*(part.fences for part in parts)), 0, 0)
        still, moving, baked = self._still, self._part("moving"), self._part("baked")
        rest = [(moving.edges, moving.branches), *zip(more[::2], more[1::2], strict=True)]
        passing, leaves = self._part("passing"), self._part("leaves")
        every = [(passing.edges, passing.branches), still[:2], *rest, (baked.edges, baked.branches)]
        edges, branches = join_trees([(leaves.edges, leaves.branches), *every])
        numbers = [key[0] for key in passing.obstacles]
        velocities = np.array([self.drifts[number].velocity for number in numbers], complex)
        velocities = velocities[np.searchsorted(numbers, passing.edges["obstacle"])]
        if len(leaves.edges):
            velocities = np.append(np.zeros(len(leaves.edges)), velocities)
        fences = joined(still.fences, moving.fences)
        unbaked = len(branches) - len(baked.branches)
        all_fences = joined(fences, baked.fences)
        movers = len(passing.branches), velocities, len(leaves.branches)
        return WallIndex(edges, branches, all_fences, unbaked, len(fences), *movers)

    def areas(self) -> AreaIndex:
        """Return the cost areas. Those that have moved are a part of their own."""
        if self._areas is None:
            for restless in {False, True} - self._area_parts.keys():
                own = [each for each in self._priced.items() if each[1].restless == restless]
                self._area_parts[restless] = AreaPart(sorted(own))
            self._areas = index_areas([self._area_parts[False], self._area_parts[True]])
        return self._areas


def _edges_in(shapes: Iterable[Shape]) -> int:
    return sum(len(shape.edges) for shape in shapes)


def touches_box(edges: np.ndarray, low: complex, high: complex) -> np.ndarray:
    """Return which edges reach into a box."""
    half = (high - low) / 2
    along = (edges["b"] - edges["a"]) / 2
    offset = edges["a"] + along - (low + half)
    x = np.maximum(abs(xs(offset)) - abs(xs(along)) - xs(half), 0)
    y = np.maximum(abs(ys(offset)) - abs(ys(along)) - ys(half), 0)
    beside = abs(crosses(along, offset)) > abs(xs(along)) * ys(half) + abs(ys(along)) * xs(half)
    return np.asarray((np.hypot(x, y) <= edges["thickness"]) & ~beside)
