"""Points a lookout at a store, and at the walls that suit its level."""

from typing import Any

import numpy as np

from steering._math.spaces import in_air
from steering._simulation.lookout import OWN_MAP, Lookout
from steering._spatial import sight_lines


class Sights:
    """Nothing here is in snapshots."""

    def __init__(self) -> None:
        self._lookout = Lookout()
        self._air: Any = None  # an engine that only holds the surfaces
        self._version = -1
        self._walls = 0, 0, False

    def ready(
        self, store: Any, ids: np.ndarray, labels: np.ndarray, hiding_map: int = OWN_MAP
    ) -> Lookout:
        """Return the lookout, for questions about some figures as they are now."""
        store.index_walls()
        if self._version != store.level.version:
            self._version, self._walls = store.level.version, self._choose_walls(store)
        self._lookout.attach_world(store, *self._walls)
        self._lookout.attach_figures(ids, labels, hiding_map)
        return self._lookout

    def _choose_walls(self, store: Any) -> tuple[int, int, bool]:
        """Where walls have heights, a look meets the same surfaces as a flyer does."""
        unbaked, baked = store.level.parts()
        parts = [*unbaked, baked]
        if all(part.is_flat for part in parts):
            return store.engine.walls_address(), sight_lines.line_test(), False
        self._air = self._air or in_air("steering._simulation.air_engine").AirEngine()
        self._air.attach_trees(store.surfaces.index(store.level))
        test = in_air(sight_lines.__name__).line_test()
        return self._air.walls_address(), test, any(part.has_surfaces for part in parts)
