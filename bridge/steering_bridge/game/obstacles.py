"""The core's obstacles for each piece that internal/obstacles/piece.gd describes."""

import zlib
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from steering import Obstacle, SteeringError, World
from steering_bridge.game import tiles
from steering_bridge.game.decoding import parsed

_CIRCLE = np.exp(2j * np.pi * np.linspace(0, 1, 33))


@dataclass
class _Piece:
    layer: int
    text: str
    walls: list[Obstacle] = field(default_factory=list)
    # Each shape's points as complex numbers, in the order in which a pen would draw them.
    lines: list[np.ndarray] = field(default_factory=list)
    position: tuple[float, float] = (0.0, 0.0)
    rotation: float = 0.0

    def digest(self) -> str:
        return f"{self.layer} {len(self.text)} {zlib.crc32(self.text.encode())}"


class Obstacles:
    """Pieces by their key."""

    def __init__(self, world: World) -> None:
        self._world = world
        self._pieces: dict[int, _Piece] = {}

    def put(self, key: int, label: str, layer: int, text: str) -> None:
        """Replace a piece's shapes. If the new ones are refused, the old ones stay."""
        old = self._pieces.get(key, _Piece(layer, "[]"))
        in_place = (old.layer, old.position, old.rotation) == (layer, (0, 0), 0)
        if in_place and old.text == text:
            return
        piece = _Piece(layer, text)
        try:
            self._build(piece, old if in_place else None)
        except SteeringError as error:
            raise SteeringError(label, str(error)) from None
        for wall in set(old.walls) - set(piece.walls):
            wall.remove()
        self._pieces[key] = piece
        if not piece.walls:
            del self._pieces[key]

    def move(self, key: int, x: float, y: float, rotation: float) -> None:
        """Turn and shift a piece from where its shapes were described."""
        if piece := self._pieces.get(key):
            _place(piece.walls, (x, y), rotation)
            piece.position, piece.rotation = (x, y), rotation

    def edges_near(self, points: np.ndarray, distance: float) -> np.ndarray:
        """Return the two ends of every edge of the outlines that come near some points."""
        low, high = points.min(axis=0) - distance, points.max(axis=0) + distance
        ends = [np.empty((0, 2))]
        for piece in self._pieces.values():
            for line in piece.lines:
                placed = line * np.exp(1j * piece.rotation) + complex(*piece.position)
                corners = placed.view(np.float64).reshape(-1, 2)
                if (corners.max(axis=0) >= low).all() and (corners.min(axis=0) <= high).all():
                    ends.append(np.repeat(corners, 2, axis=0)[1:-1])
        return np.concatenate(ends).astype(np.float32)

    def save(self) -> list[Any]:
        return [
            [piece.digest(), np.array([wall.id for wall in piece.walls], np.int64)]
            for piece in self._pieces.values()
        ]

    def restore(self, saved: list[Any]) -> None:
        """Make a restored world's obstacles those of the scene, and touch none that already are."""
        spare: dict[str, list[list[Obstacle]]] = {}
        for digest, ids in saved:
            spare.setdefault(digest, []).append([self._world.obstacle(i) for i in ids.tolist()])
        for piece in self._pieces.values():
            if twins := spare.get(piece.digest()):
                piece.walls = twins.pop(0)
            else:
                self._build(piece)
            _place(piece.walls, piece.position, piece.rotation)
        for wall in (wall for twins in spare.values() for walls in twins for wall in walls):
            wall.remove()

    def _build(self, piece: _Piece, earlier: _Piece | None = None) -> None:
        """Add a piece's walls. It takes over those outlines of tiles that `earlier` also has."""
        pairs = zip(earlier.lines, earlier.walls, strict=True) if earlier else ()
        known = {line.tobytes(): wall for line, wall in pairs}
        piece.walls, piece.lines, added = [], [], []
        try:
            for shape in parsed(piece.text, list):
                for keywords in tiles.merge(**shape) if "tiles" in shape else [shape]:
                    wall = known.pop(_line(keywords).tobytes(), None) if "tiles" in shape else None
                    if wall is None:
                        wall = self._world.add_obstacle(**keywords, layer=piece.layer)
                        added.append(wall)
                    piece.walls.append(wall)
                    piece.lines.append(_line(keywords))
        except Exception:
            for wall in added:
                wall.remove()
            raise


def _line(shape: dict[str, Any]) -> np.ndarray:
    if "circle" in shape:
        center, radius = shape["circle"]
        return np.asarray(complex(*center) + radius * _CIRCLE)
    points = np.array(shape.get("polygon", shape.get("polyline"))) @ [1, 1j]
    # A polygon's first point comes twice more, which tells it from a closed line.
    return np.append(points, points[[0, 0]] if "polygon" in shape else [])


def _place(walls: list[Obstacle], position: tuple[float, float], rotation: float) -> None:
    for wall in walls:
        if tuple(wall.position) != position:
            wall.position = position
        if wall.rotation != rotation:
            wall.rotation = rotation
