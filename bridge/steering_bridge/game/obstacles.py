"""The core's obstacles for each shape proxy that internal/obstacles/shape_proxy.gd describes."""

import zlib
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from steering import Obstacle, SteeringError, World, _outlines, _rendering
from steering_bridge.game.decoding import by_digest, malformed, parsed
from steering_bridge.game.roles import Roles, give_role, with_role
from steering_bridge.game.tile_layer import TileLayer
from steering_bridge.messages import REGIONS_MAP, ShapeRole

Pose = tuple[float, float, float, float]  # a shift along x, y and up, after a turn
IN_PLACE = 0.0, 0.0, 0.0, 0.0

_CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 33))
# Where along each edge of a wall a region is looked for, as a column.
_SAMPLES = np.linspace(0.1, 0.9, 5)[:, None]
# Metres. A wall that begins higher than this above a region is not in the way there.
_HEADROOM = 1.0


@dataclass
class _Proxy:
    layer: int
    text: str
    stops_flyers: bool = True
    role: ShapeRole = ShapeRole.WALL
    walls: list[Obstacle] = field(default_factory=list)
    # Each shape's points as complex numbers, in the order in which a pen would draw them.
    lines: list[np.ndarray] = field(default_factory=list)
    pose: Pose = IN_PLACE
    # The places in `walls` of those that agents on a mesh ignore.
    baked: frozenset[int] = frozenset()
    # A layer of tiles has no text and no lines, and one wall.
    tiles: TileLayer | None = None

    def digest(self) -> str:
        if self.tiles:
            return with_role(f"{self.layer} tiles {self.tiles.checksum()}", self.role)
        digest = with_role(
            f"{self.layer} {len(self.text)} {zlib.crc32(self.text.encode())}", self.role
        )
        return f"{digest} {len(self.baked)} {sum(self.baked)}" if self.baked else digest

    def note_flyers(self) -> None:
        for wall in () if self.stops_flyers else self.walls:
            _outlines.let_flyers_pass(wall)

    def placed(self, points: np.ndarray) -> np.ndarray:
        """Return points of `lines` as (x, y) pairs, where they have been moved to."""
        moved = points * np.exp(1j * self.pose[3]) + complex(*self.pose[:2])
        return np.asarray(moved.view(np.float64).reshape(-1, 2))


class Obstacles:
    """The shape proxies, by their key."""

    def __init__(self, world: World, roles: Roles | None = None) -> None:
        self._world, self._roles = world, roles or Roles()
        self._proxies: dict[int, _Proxy] = {}
        self._baked: set[int] = set()
        self.needs_review: set[int] = set()

    def put(self, key: int, label: str, layer: int, text: str, stops_flyers: bool) -> None:
        """Replace a proxy's shapes. If the new ones are refused, the old ones stay."""
        old = self._proxies.get(key, _Proxy(layer, "[]"))
        in_place = (old.layer, old.pose) == (layer, IN_PLACE)
        if in_place and old.text == text and not old.tiles:
            return
        proxy = _Proxy(layer, text, stops_flyers, self._roles.of(key))
        if key in self._baked:
            proxy.baked = frozenset(range(len(parsed(text, list))))
            self.needs_review.add(key)
        try:
            self._build(proxy)
        except SteeringError as error:
            raise SteeringError(label, str(error)) from None
        self._replace(key, proxy)

    def put_tiles(self, key: int, layer: int, tiles: TileLayer) -> None:
        """Replace a proxy's shapes with a layer of tiles, which is still empty."""
        proxy = _Proxy(layer, "[]", role=self._roles.of(key), tiles=tiles)
        self._build(proxy)
        self._replace(key, proxy)

    def set_cells(self, key: int, new_kinds: list[Any], centers: Any, kinds: Any) -> None:
        """Change some cells of a layer. If its walls are refused, the next change tries again."""
        proxy = self._proxies[key]
        if not proxy.tiles:
            raise malformed("tiles")
        proxy.tiles.add_kinds(new_kinds)
        proxy.tiles.set_cells(centers, kinds)
        if pieces := proxy.tiles.changed_pieces():
            _outlines.put_pieces(proxy.walls[0], pieces)
        proxy.tiles.accept(pieces)

    def _replace(self, key: int, proxy: _Proxy) -> None:
        for wall in self._proxies[key].walls if key in self._proxies else ():
            wall.remove()
        self._proxies[key] = proxy
        if not proxy.walls:
            del self._proxies[key]

    def move(self, poses: dict[int, Pose]) -> None:
        """Move some proxies from where their shapes were described."""
        for key, pose in poses.items():
            if proxy := self._proxies.get(key):
                _outlines.place(proxy.walls, pose)
                proxy.pose = pose

    def walls_of(self, key: int) -> list[Obstacle]:
        return self._proxies[key].walls if key in self._proxies else []

    def set_baked(self, key: int, baked: bool) -> None:
        (self._baked.add if baked else self._baked.discard)(key)
        self.needs_review.add(key)

    def note_new_meshes(self) -> None:
        self.needs_review |= self._baked

    def review(self, has_regions: bool) -> None:
        """Settle which walls are baked. The scene's regions may have been baked without some."""
        keys, self.needs_review = sorted(self._proxies.keys() & self.needs_review), set()
        for key in keys:
            proxy = self._proxies[key]
            baked = frozenset(range(len(proxy.lines)) if key in self._baked else ())
            if baked and has_regions:
                baked -= self._crossed_by_regions(proxy)
            for index in sorted(baked ^ proxy.baked):
                _outlines.set_baked(proxy.walls[index], index in baked)
            proxy.baked = baked

    def _crossed_by_regions(self, proxy: _Proxy) -> set[int]:
        shapes = parsed(proxy.text, list)
        samples = [np.ravel(line[:-1] + np.diff(line) * _SAMPLES) for line in proxy.lines]
        owners = np.repeat(np.arange(len(samples)), [len(each) for each in samples])
        spans = [(shape.get("bottom") or 0, shape.get("top") or 0) for shape in shapes]
        bottoms, tops = np.array(spans)[owners].T
        bottoms, tops = bottoms + proxy.pose[2], tops + proxy.pose[2]
        spots = np.column_stack([proxy.placed(np.concatenate(samples)), bottoms])
        rises, gaps, _ = _rendering.floors(self._world, spots, REGIONS_MAP, 0.0, _HEADROOM)
        inside = (gaps == 0) & (rises > -_HEADROOM) & (bottoms + rises < tops)
        return set(owners[inside].tolist())

    def edges_near(self, points: np.ndarray, distance: float, baked: bool) -> np.ndarray:
        """Return the two ends of every edge of the outlines that come near some points.

        Those that agents on a mesh ignore are among them only with `baked`.
        """
        low, high = points.min(axis=0) - distance, points.max(axis=0) + distance
        ends = [np.empty((0, 2))]
        for proxy in self._proxies.values():
            for index, line in enumerate(proxy.lines):
                if index in proxy.baked and not baked:
                    continue
                corners = proxy.placed(line)
                if (corners.max(axis=0) >= low).all() and (corners.min(axis=0) <= high).all():
                    ends.append(np.repeat(corners, 2, axis=0)[1:-1])
            for sides, _ in proxy.tiles.pieces.values() if proxy.tiles else ():
                pairs = proxy.placed(np.ravel(sides @ [1, 1j])).reshape(-1, 2, 2)
                near = (pairs.max(axis=1) >= low) & (pairs.min(axis=1) <= high)
                ends.append(pairs[near.all(axis=1)].reshape(-1, 2))
        return np.concatenate(ends).astype(np.float32)

    def save(self) -> list[Any]:
        return [
            [proxy.digest(), np.array([wall.id for wall in proxy.walls], np.int64)]
            for proxy in self._proxies.values()
        ]

    def restore(self, saved: list[Any]) -> None:
        """Make a restored world's obstacles those of the scene, and touch none that already are."""
        spare = by_digest(saved, lambda ids: [self._world.obstacle(i) for i in ids.tolist()])
        for proxy in self._proxies.values():
            if twins := spare.get(proxy.digest()):
                proxy.walls = twins.pop(0)
                proxy.note_flyers()  # which older snapshots do not know of
            else:
                self._build(proxy)
            _outlines.place(proxy.walls, proxy.pose)
        for wall in (wall for twins in spare.values() for walls in twins for wall in walls):
            wall.remove()

    def _build(self, proxy: _Proxy) -> None:
        """Add a proxy's walls, or none if one is refused."""
        proxy.walls, proxy.lines = [], []
        try:
            if proxy.tiles:
                proxy.walls.append(_outlines.add_outline(self._world, proxy.layer))
                _outlines.put_pieces(proxy.walls[0], proxy.tiles.pieces)
            for index, shape in enumerate(parsed(proxy.text, list)):
                baked = index in proxy.baked
                proxy.walls.append(
                    self._world.add_obstacle(**shape, layer=proxy.layer, baked=baked)
                )
                proxy.lines.append(_line(shape))
            proxy.note_flyers()
            for wall in proxy.walls:
                give_role(wall, proxy.role)
        except Exception:
            for wall in proxy.walls:
                wall.remove()
            raise


def _line(shape: dict[str, Any]) -> np.ndarray:
    if round_one := shape.get("circle", shape.get("sphere")):
        center, radius = round_one
        return np.asarray(complex(*center[:2]) + radius * _CIRCLE)
    points = np.array(shape.get("polygon", shape.get("polyline"))) @ [1, 1j]
    return np.append(points, points[:1] if "polygon" in shape else [])
