"""Answers game code's questions about flyers' routes, and finds places for their orders."""

import copy
from typing import Any

import numpy as np

from steering._math.spaces import in_air
from steering._math.vectors import xs, ys
from steering._simulation.enquiries import Spots, blocker
from steering._spatial.level import Level
from steering._spatial.surfaces import SurfaceTrees
from steering._storage import behavior_lists, layout
from steering._storage.layout import NO_ELEVATION
from steering._storage.store import Store

_SNUG = 0.97  # radii; a body that touches a surface still gets past it


class AirEnquiries:
    """Has a planner of its own, so that a question with an obstacle undoes no flyer's search."""

    def __init__(self) -> None:
        self._engine = in_air("steering._simulation.air_engine").AirEngine()
        self._planner = in_air("steering._navigation.planner").Planner()
        self._prepared_for: tuple[Any, ...] | None = None

    def prepare(self, level: Level, trees: SurfaceTrees, blocked_by: Any) -> None:
        """Use these walls, and the polygon `blocked_by` at all heights unless it is None."""
        extra = None if blocked_by is None else blocker(blocked_by)
        key = level.version, extra.shape.edges["a"].tobytes() if extra else b""
        if key != self._prepared_for:
            index = trees.index(level)
            if extra:
                index = copy.copy(trees).index(level.with_obstacle(extra))
            self._engine.attach_trees(index)
            self._prepared_for = key

    def find_route(
        self, body: np.ndarray, berth: float, within: float, goal: tuple[complex, float]
    ) -> Spots | None:
        """See `Planner.find_route`. `body` starts with a row as the ground has it."""
        point, height = goal
        end = xs(point), ys(point), body["elevation"][0] if height == NO_ELEVATION else height
        way: Spots | None = self._engine.find_route(self._planner, _flyer(body), berth, end, within)
        return way

    def site_at(self, body: np.ndarray, point: complex, height: float) -> "AirSite | None":
        """Return the level plane round a point, or None if a flyer cannot be there."""
        center = self._engine.resting_place(_flyer(body), (xs(point), ys(point), height))
        site = AirSite(self._engine, int(body["mask"][0]), center)
        return site if self._engine.reach(site.mask, center, center, 0) >= 0 else None


class AirSite:
    """What `Site` is on the ground."""

    def __init__(self, engine: Any, mask: int, center: tuple[float, float, float]) -> None:
        self._engine, self.mask, self._center = engine, mask, center

    def first(self) -> tuple[complex, float, int]:
        x, y, height = self._center
        return complex(x, y), height, -1

    def walk(self, start: tuple[Any, ...], point: complex, radius: float) -> tuple[Any, ...] | None:
        """Return the spot at a point, if a body gets there in a straight line from another."""
        ends = [(xs(each), ys(each), start[1]) for each in (start[0], point)]
        is_free = self._engine.reach(self.mask, *ends, _SNUG * radius) == 1
        return (point, start[1], -1) if is_free else None

    def raised(self, point: complex, rise: float, radius: float) -> float:
        """Return the height of a place that is lifted off the plane, as far as there is room."""
        height = self._center[2]
        ends = [(xs(point), ys(point), each) for each in (height, height + rise)]
        return height + rise * max(float(self._engine.reach(self.mask, *ends, radius)), 0)


def berth_of(store: Store, slot: int) -> float:
    """Return the radius that a flyer's routes keep free, as of its last tick."""
    rows = (table.array[row] for table, row in behavior_lists.rows_of(store, slot))
    turns = [row["handling"]["turning_radius"] for row in rows if "handling" in row.dtype.names]
    return float(store.agents["radius"][slot] + max(turns, default=0))


def _flyer(body: np.ndarray) -> np.ndarray:
    flyer = np.zeros(1, in_air(layout.__name__).AGENT)
    flyer["position"]["level"], flyer["position"]["up"] = body["position"][0], body["elevation"][0]
    flyer["radius"], flyer["mask"] = body["radius"][0], body["mask"][0]
    return flyer
