"""Keeps track of what a game engine's watchers see, so that it hears only of changes."""

from typing import Any

import numpy as np

from steering._simulation.lookout import SIGHTING, Lookout
from steering.limits import MAX_COORDINATE
from steering.world import World

FEW = 32  # watchers that all look on every tick
LONGEST_WAIT = 0.2  # seconds between two looks of one watcher, however many there are


class Watchers:
    """Figures are known by their place in a list of ids, and are reported by their labels."""

    def __init__(self, world: World, hiding_map: int) -> None:
        self._world, self._hiding_map = world, hiding_map
        self._memories: list[bytes | None] = []
        self._others: dict[int, list[int]] = {}

    def _lookout(self, ids: np.ndarray, labels: np.ndarray) -> Lookout:
        store = self._world._state
        return store.sights.ready(store, ids, labels, self._hiding_map)

    def reserve(self, count: int) -> None:
        self._memories += [None] * (count - len(self._memories))

    def forget(self, watcher: int) -> None:
        """Make a watcher start anew. It then looks at once."""
        self._memories[watcher] = None

    def set_others(self, watcher: int, figures: list[int]) -> None:
        """Name the figures that a watcher sees whatever their layers are."""
        self._others.pop(watcher, None)
        if figures:
            self._others[watcher] = sorted(set(figures))

    def look(
        self, eyes: np.ndarray, ids: np.ndarray, labels: np.ndarray, dt: float, nearest: np.ndarray
    ) -> tuple[list[int], np.ndarray]:
        """Let those look whose turn it is; see `Lookout.watch`."""
        looking = int(np.count_nonzero(eyes[:, 0] >= 0))
        period = max(1, min(-(-looking // FEW), round(LONGEST_WAIT / max(dt, 1e-6))))
        counts, news = self._lookout(ids, labels).watch(
            eyes, self._memories, self._others, self._world.ticks, period, nearest
        )
        return counts, np.frombuffer(news, SIGHTING)

    def nearest(self, watcher: int, eye: np.ndarray, ids: np.ndarray, labels: np.ndarray) -> int:
        """Return the label of the nearest figure that one watcher sees now, or 0."""
        return int(self._lookout(ids, labels).nearest(eye, self._others.get(watcher, ()))[0])

    def sees(self, eye: np.ndarray, ids: np.ndarray, figure: int, bounds: Any) -> bool:
        if not 0 <= figure < len(ids) and not all(abs(each) <= MAX_COORDINATE for each in bounds):
            return False  # No floor could be found under it.
        return self._lookout(ids, ids).sees(eye, figure, bounds)

    def save(self, watcher: int) -> np.ndarray | None:
        """Return a row for each figure in a watcher's sight: slot, generation, and position."""
        if (memory := self._memories[watcher]) is None:
            return None
        seen = np.frombuffer(memory, SIGHTING)
        generations, slots = np.divmod(seen["id"], 2**32)
        return np.column_stack([slots, generations, seen["position"], seen["elevation"]])

    def restore(self, watcher: int, saved: np.ndarray, ids: np.ndarray, labels: np.ndarray) -> int:
        """Take what `save` returned. Returns the label of the nearest, or 0."""
        rows = saved.reshape(-1, 5)
        seen = np.zeros(len(rows), SIGHTING)
        seen["id"] = rows[:, 0].astype(np.int64) | rows[:, 1].astype(np.int64) << 32
        seen["position"], seen["elevation"], seen["figure"] = rows[:, 2:4], rows[:, 4], -1
        _, places, figures = np.intersect1d(seen["id"], ids[: len(labels)], return_indices=True)
        seen["figure"][places], seen["label"][places] = figures, labels[figures]
        self._memories[watcher] = seen.tobytes()
        return int(seen["label"][0]) if len(seen) else 0
