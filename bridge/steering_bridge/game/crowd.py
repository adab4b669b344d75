"""The agents of one SteeringCrowd node, by index."""

from typing import Any

import numpy as np

from steering import Agents, SteeringError, World
from steering_bridge.game.crowd_gaits import CrowdGaits
from steering_bridge.game.decoding import raised, whole_numbers
from steering_bridge.messages import NOBODY


class Crowd:
    """An index keeps its agent until that is removed, and the lowest free index is used next."""

    def __init__(self, world: World) -> None:
        self.world = world
        self.ids = np.empty(0, np.int64)
        self.colors = np.empty((0, 4), np.float32)
        self.gaits: CrowdGaits | None = None
        self._held = world.agents([]), np.empty((0, 2))

    def indices(self) -> np.ndarray:
        return np.flatnonzero(self.ids != NOBODY).astype(np.int32)

    def living_ids(self) -> np.ndarray:
        return np.asarray(self.ids[self.ids != NOBODY])

    def flies(self) -> bool:
        # `remove` cuts off free indices at the end, so only a snapshot can leave one there.
        one = self.living_ids()[-1:] if NOBODY in self.ids[-1:] else self.ids[-1:]
        return bool(self.world.agents(one).flies.any())

    def agents(self, indices: Any) -> Agents:
        indices = whole_numbers(indices, "indices")
        known = (indices >= 0) & (indices < len(self.ids))
        known[known] = self.ids[indices[known]] != NOBODY
        if not known.all():
            raise SteeringError("indices", f"there is no agent {indices[~known][0]}")
        return self.world.agents(self.ids[indices])

    def use_gaits(self) -> CrowdGaits:
        """Only a crowd that has asked for gaits keeps them."""
        self.gaits = self.gaits or CrowdGaits(len(self.ids))
        return self.gaits

    def hold(self, held: bool) -> None:
        """Put the velocities aside for a pause, or give them back after it."""
        agents = self.world.agents(self.living_ids() if held else [])
        earlier, velocities = self._held
        self._held = agents, raised(agents, agents.velocity, agents.climb)
        if not held and (alive := earlier.alive).any():
            earlier[alive].place(earlier[alive].position, velocities[alive])

    def add(self, ids: np.ndarray) -> np.ndarray:
        """Give these agents indices, and return those."""
        missing = len(ids) - np.count_nonzero(self.ids == NOBODY)
        if missing > 0:
            self.ids = np.concatenate([self.ids, np.full(missing, NOBODY)])
            self.colors = np.concatenate([self.colors, np.empty((missing, 4), np.float32)])
        indices = np.flatnonzero(self.ids == NOBODY)[: len(ids)].astype(np.int32)
        self.ids[indices] = ids
        self.colors[indices] = 1
        if self.gaits:
            self.gaits.resize(len(self.ids))
            self.gaits.reset(indices)
        return indices

    def remove(self, indices: Any) -> None:
        indices = np.unique(whole_numbers(indices, "indices"))
        self.agents(indices).remove()
        self.ids[indices] = NOBODY
        if len(self.ids) and self.ids[-1] == NOBODY:
            end = self.indices().max(initial=-1) + 1
            self.ids, self.colors = self.ids[:end], self.colors[:end]
            if self.gaits:
                self.gaits.resize(end)
