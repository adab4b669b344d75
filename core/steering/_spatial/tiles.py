"""Tile grids: as obstacles, and for routes and flow fields of their own."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steering import _checks
from steering._math.vectors import as_pairs, xs, ys
from steering._spatial.field import FlowField
from steering._spatial.tile_search import STEPS, steps_toward
from steering.errors import SteeringError
from steering.limits import MAX_COST, MAX_TILE_COSTS, MIN_COST, MIN_SIZE

_COUNTED_AT_ONCE = 65536  # tiles; a grid with too many costs is refused after the first few


class TileGrid:
    """Square tiles, given as rows of flags that are true where the way is blocked.

    The first tile has its corner at `origin`, and rows run toward +y. All outside is blocked.
    `costs` has a number for each tile, by which routes multiply their length on it.
    """

    def __init__(
        self,
        blocked: ArrayLike,
        cell: float = 1.0,
        origin: ArrayLike = (0, 0),
        costs: ArrayLike | None = None,
    ) -> None:
        flags = _checks.array("blocked", blocked, "biu", "rows of true or false")
        if flags.ndim != 2 or not flags.size:
            raise SteeringError(
                "blocked", f"must be rows of true or false, got shape {flags.shape}"
            )
        _checks.grid_size("blocked", flags.shape)
        self._cell = _checks.number("cell", cell, MIN_SIZE)
        self._origin = _checks.point("origin", origin)
        _checks.vectors("cell", as_pairs(self._origin + self._cell * complex(*flags.shape[::-1])))
        self._free = np.ascontiguousarray(np.pad(flags == 0, 1))
        self._costs = None if costs is None else np.pad(_checked_costs(costs, flags), 1, "edge")
        self._prices = [] if self._costs is None else _different_costs(self._costs)

    def route(
        self, start: ArrayLike, goal: ArrayLike, smooth: bool = True
    ) -> NDArray[np.float64] | None:
        """Return the centres of the tiles on a shortest way between two points, or None.

        Steps go in eight directions and cut no corner. Smoothing keeps only the tiles at which a
        straight line has to bend. Agents need none of this: `navigate` plans for their bodies.
        """
        here, end = self._tile("start", start), self._tile("goal", goal)
        if here is None or end is None:
            return None
        width = self._free.shape[1]
        steps = steps_toward(
            self._free, self._costs, end[0] + end[1] * width, here[0] + here[1] * width
        )
        tiles = [here]
        while here != end:
            step = steps[here[1], here[0]]
            if not step:
                return None
            here = here[0] + STEPS[step - 1][0], here[1] + STEPS[step - 1][1]
            tiles.append(here)
        kept = self._smoothed(tiles) if smooth else tiles
        return (np.array(kept) - 0.5) * self._cell + as_pairs(self._origin)

    def flow_field(self, goal: ArrayLike) -> FlowField:
        """Return the field that leads every tile to the goal's by a shortest way."""
        end = self._tile("goal", goal)
        if end is None:
            raise SteeringError("goal", "is not on a free tile")
        steps = steps_toward(self._free, self._costs, end[0] + end[1] * self._free.shape[1], -1)
        directions = np.array([(0, 0), *STEPS], np.int8)[steps[1:-1, 1:-1]]
        return FlowField(directions, self._cell, as_pairs(self._origin))

    def _tile(self, key: str, point: ArrayLike) -> tuple[int, int] | None:
        """Return a free tile's column and row, counted from the blocked border."""
        spot = (_checks.point(key, point) - self._origin) / self._cell
        x, y = math.floor(xs(spot)) + 1, math.floor(ys(spot)) + 1
        rows, columns = self._free.shape
        return (x, y) if 0 <= x < columns and 0 <= y < rows and self._free[y, x] else None

    def _smoothed(self, tiles: list[tuple[int, int]]) -> list[tuple[int, int]]:
        kept = tiles[:1]
        for index in range(1, len(tiles)):
            if index + 1 == len(tiles) or not self._sees(kept[-1], tiles[index + 1]):
                kept.append(tiles[index])
        return kept

    def _sees(self, a: tuple[int, int], b: tuple[int, int]) -> bool:
        """Return whether the line between two centres touches no blocked tile, even at a corner.

        With costs, all that it touches must cost the same as both ends.
        """
        move = np.subtract(b, a)
        crossings = np.concatenate([(np.arange(abs(n)) + 0.5) / abs(n) for n in move if n])
        spots = np.add(a, 0.5) + crossings[:, None] * move
        low, high = (np.floor(spots + nudge).astype(int).T for nudge in (-1e-9, 1e-9))
        touched = [(y, x) for x in (low[0], high[0]) for y in (low[1], high[1])]
        costs = self._costs
        if costs is not None and any((costs[tiles] != costs[a[::-1]]).any() for tiles in touched):
            return False
        return all(self._free[tiles].all() for tiles in touched)


def _checked_costs(costs: ArrayLike, flags: np.ndarray) -> np.ndarray:
    values = _checks.array("costs", costs, "iuf", "rows of numbers")
    if values.shape != flags.shape:
        raise SteeringError("costs", f"must have the shape {flags.shape}, got {values.shape}")
    return _checks.numbers("costs", values.ravel(), MIN_COST, MAX_COST).reshape(flags.shape)


def _different_costs(costs: np.ndarray) -> list[float]:
    found: set[float] = set()
    for rows in np.array_split(costs, 1 + costs.size // _COUNTED_AT_ONCE):
        found.update(np.unique(rows).tolist())
        if len(found) > MAX_TILE_COSTS:
            raise SteeringError("costs", f"may have at most {MAX_TILE_COSTS} different values")
    return sorted(found)
