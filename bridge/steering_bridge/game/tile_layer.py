"""Keeps the cells of a TileMapLayer in squares, so that a change merges only its own again."""

import zlib
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from steering import SteeringError
from steering._outlines import Piece
from steering.limits import MAX_COORDINATE, MAX_EDGES
from steering_bridge.game import tiles
from steering_bridge.game.decoding import malformed
from steering_bridge.messages import NO_TILE

Square = tuple[int, int]

_CELLS_ACROSS = 32  # A smaller square is merged sooner, but the core has more of them to join.
_NO_CELLS = np.empty((0, 3), np.int64)


class TileLayer:
    """A cell is a row of its centre, in steps, and its kind. A kind is its polygons' sides."""

    def __init__(self, frame: Any, tile_size: float) -> None:
        self.pieces: dict[Square, Piece] = {}
        self._frame = np.array(frame, np.float64).reshape(3, 2)
        self._side = _CELLS_ACROSS * max(int(tile_size * tiles.STEPS), 1)
        self._kinds: list[np.ndarray] = []
        self._reach = 0  # of any polygon from its cell's centre
        self._cells: dict[Square, np.ndarray] = {}
        self._stale: set[Square] = set()

    def add_kinds(self, kinds: list[Any]) -> None:
        for polygons in kinds:
            self._kinds.append(tiles.sides_of([_checked(polygon) for polygon in polygons]))
            self._reach = max(self._reach, int(abs(self._kinds[-1]).max(initial=0)))
        if 2 * self._reach > self._side:
            cells = np.concatenate([_NO_CELLS, *self._cells.values()])
            self._side, self._cells, self._stale = 4 * self._reach, {}, set(self.pieces)
            self._put(cells)

    def set_cells(self, centers: np.ndarray, kinds: np.ndarray) -> None:
        if ((kinds < NO_TILE) | (kinds >= len(self._kinds))).any():
            raise malformed("tiles")
        self._put(np.column_stack([tiles.rounded(_checked(centers)), kinds]))

    def changed_pieces(self) -> dict[Square, Piece]:
        """Return the pieces that differ from `pieces`. They count as changed until `accept`."""
        merged, edges = {}, 0
        for square in sorted(self._stale):
            merged[square] = self._merge(square)
            edges += len(merged[square][0])
            if edges > MAX_EDGES:
                raise SteeringError("tiles", f"makes too many edges; the limit is {MAX_EDGES:,}")
        return {
            square: piece
            for square, piece in merged.items()
            if _bytes_of(piece) != _bytes_of(self.pieces.get(square, ()))
        }

    def accept(self, pieces: dict[Square, Piece]) -> None:
        self.pieces |= pieces
        self._stale.clear()

    def checksum(self) -> int:
        return zlib.crc32(b"".join(_bytes_of(self.pieces[each]) for each in sorted(self.pieces)))

    def _put(self, cells: np.ndarray) -> None:
        for square, new in _by_square(cells, self._side):
            old = self._cells.get(square, _NO_CELLS)
            kept = old[~np.isin(_names(old), _names(new))]
            self._cells[square] = np.concatenate([kept, new[new[:, 2] != NO_TILE]])
            left, top = ((new[:, :2].min(axis=0) - 2 * self._reach) // self._side).tolist()
            right, bottom = ((new[:, :2].max(axis=0) + 2 * self._reach) // self._side).tolist()
            self._stale.update(product(range(left, right + 1), range(top, bottom + 1)))

    def _merge(self, square: Square) -> Piece:
        around = [(square[0] + x, square[1] + y) for x, y in product((-1, 0, 1), repeat=2)]
        cells = np.concatenate([self._cells.get(each, _NO_CELLS) for each in around])
        low, margin = np.array(square) * self._side, 2 * self._reach
        x, y = (cells[:, :2] - low + margin).T
        cells = cells[(np.minimum(x, y) >= 0) & (np.maximum(x, y) <= self._side + 2 * margin)]
        edges = [
            tiles.copies(self._kinds[kind], cells[cells[:, 2] == kind, :2])
            for kind in np.unique(cells[:, 2]).tolist()
        ]
        none = np.empty((0, 2, 2), np.int64)
        sides, turns = tiles.piece(np.concatenate([none, *edges]), low, self._side)
        return self._in_world(sides), self._in_world(turns)

    def _in_world(self, lines: np.ndarray) -> np.ndarray:
        """The core winds a solid the other way. A mirrored layer has done that already."""
        x_axis, y_axis, origin = self._frame
        area = x_axis[0] * y_axis[1] - x_axis[1] * y_axis[0]
        points = (lines[:, ::-1] if area > 0 else lines)[: None if area else 0] / tiles.STEPS
        return np.asarray(points[..., :1] * x_axis + points[..., 1:] * y_axis + origin)


def _checked(points: Any) -> np.ndarray:
    values = np.array(points, np.float64)
    if not (abs(values) <= min(MAX_COORDINATE, 2**30 / tiles.STEPS)).all():
        raise SteeringError("tiles", "lie too far from their layer's origin")
    return values


def _names(cells: np.ndarray) -> np.ndarray:
    return np.asarray(cells[:, 0] * 2**32 + cells[:, 1])


def _by_square(cells: np.ndarray, side: int) -> Iterator[tuple[Square, np.ndarray]]:
    names = _names(cells[:, :2] // side)
    order = np.argsort(names, kind="stable")
    for own in np.split(cells[order], np.flatnonzero(np.diff(names[order])) + 1):
        if len(own):
            yield (int(own[0, 0] // side), int(own[0, 1] // side)), own


def _bytes_of(arrays: tuple[np.ndarray, ...]) -> bytes:
    return b"".join(array.tobytes() for array in arrays)
