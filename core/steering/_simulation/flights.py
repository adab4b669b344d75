"""Runs the air's engine for a store that has flyers."""

from typing import Any

import numpy as np

from steering._math.spaces import in_air
from steering._simulation.ground_engine import GroundEngine
from steering._spatial.surfaces import SurfaceTrees
from steering._storage.air import Air
from steering._storage.layout import GUEST
from steering._storage.store import Store


class Flights:
    """Nothing here is in snapshots. `walking` has the slots of the ground's grid."""

    def __init__(self, trees: SurfaceTrees, planner: Any = None) -> None:
        self.engine = in_air("steering._simulation.air_engine").AirEngine()
        self.planner = planner or in_air("steering._navigation.planner").Planner()
        self.walking = np.zeros(0, bool)
        self.count = 0  # of flyers
        self._attached: dict[Any, Any] = {}
        self._trees = trees

    def _is_new(self, key: Any, array: Any) -> bool:
        is_new = self._attached.get(key) is not array
        self._attached[key] = array
        return is_new

    def sort(self, store: Store, air: Air, ground: GroundEngine) -> None:
        """Note who flies and who walks, and let both engines meet."""
        if self._is_new("agents", air.agents):
            self.events, self.waypoints = self.engine.attach_agents(air.agents, store.slots.taken)
            self.walking, guests = np.zeros(len(air.agents), bool), np.zeros(len(air.agents), GUEST)
            self.engine.attach_guests(guests, air.flying)
            ground.attach_guests(guests, self.walking)
        np.greater(store.slots.taken, air.flying, out=self.walking)
        self.count = int(np.count_nonzero(air.flying))

    def configure(self, store: Store, cell: float, walls_changed: bool) -> None:
        if self._is_new("assets", store.assets.directory):
            self.engine.attach_assets(store.assets.directory)
        if self._is_new("orders", store.orders):
            self.engine.attach_orders(store.orders)
        for kind, rows in enumerate(store.kinds):
            if rows.flies and self._is_new(kind, rows.array):
                self.engine.attach_rows(kind, rows)
        if self._is_new("walls", index := self._trees.index(store.level)):
            self.engine.attach_trees(index)
        slots = store.slots
        self.engine.configure(
            slots.top, slots.count, cell, store.seed, walls_changed, slots.count - self.count
        )
