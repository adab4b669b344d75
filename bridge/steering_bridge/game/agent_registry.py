"""Which of the core's agents each handle stands for."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from steering import Agents, World
from steering._storage.layout import SLOT_MASK
from steering.limits import MAX_AGENTS
from steering_bridge.game.crowd import Crowd
from steering_bridge.game.decoding import malformed, whole_numbers
from steering_bridge.messages import NOBODY


class AgentRegistry:
    """A handle stands for one agent, a crowd, or nothing."""

    def __init__(self, world: World) -> None:
        self.world = world
        self.ids = np.empty(0, np.int64)
        self.crowds: dict[int, Crowd] = {}
        # By slot in the core: the node's handle, and the agent's index in its crowd.
        self._owners = np.empty((0, 2), np.int32)

    def reserve(self, handles: Any) -> np.ndarray:
        """Make room for these handles, none of which may be in use."""
        handles = whole_numbers(handles, "handles")
        if not handles.size or handles.min() < 0 or handles.max() >= 2 * MAX_AGENTS:
            raise malformed("handles")
        self.ids = _grown(self.ids, int(handles.max()) + 1)
        distinct = set(handles.tolist())
        taken = (self.ids[handles] != NOBODY).any() or not distinct.isdisjoint(self.crowds)
        if taken or len(distinct) < len(handles):
            raise malformed("handles")
        return handles

    def register(self, handles: np.ndarray, ids: np.ndarray) -> None:
        self.ids[handles] = ids
        self.note_owner(ids, handles, NOBODY)

    def register_crowd(self, handle: int, crowd: Crowd) -> None:
        self.crowds[handle] = crowd
        self.note_owner(crowd.living_ids(), handle, crowd.indices())

    def note_owner(self, ids: np.ndarray, handles: Any, indices: Any) -> None:
        if len(ids):
            places = ids & SLOT_MASK
            self._owners = _grown(self._owners, int(places.max()) + 1)
            self._owners[places, 0] = handles
            self._owners[places, 1] = indices

    def remove(self, handles: Any) -> None:
        """Remove the agents of these handles from the world."""
        agents, _ = self.select(handles)
        agents.remove()
        self.ids[handles] = NOBODY
        for row in self._crowds_among(handles):
            self.crowds.pop(int(handles[row]), None)

    def clear(self) -> None:
        """Forget all handles. The world does not change."""
        self.ids[:] = NOBODY
        self._owners[:] = NOBODY
        self.crowds = {}

    def ids_of(self, handles: Any) -> np.ndarray:
        """Return each handle's agent, or NOBODY for a crowd's handle or an empty one."""
        handles = whole_numbers(handles, "handles")
        # As unsigned numbers, negative handles are too large as well.
        if handles.size and handles.astype(np.uint64).max() >= len(self.ids):
            raise malformed("handles")
        return np.asarray(self.ids[handles])

    def select(self, handles: Any) -> tuple[Agents, Any]:
        """Return the agents of these handles, and an index that gives each its handle's value."""
        ids = self.ids_of(handles)
        if not ids.size or ids.min() != NOBODY:
            return self.world.agents(ids), slice(None)
        rows = [np.flatnonzero(ids != NOBODY)]
        groups = [ids[rows[0]]]
        for row in self._crowds_among(handles):
            groups.append(self.crowds[int(handles[row])].living_ids())
            rows.append(np.full(len(groups[-1]), row))
        return self.world.agents(np.concatenate(groups)), np.concatenate(rows)

    def crowd(self, handle: Any) -> Crowd:
        if not isinstance(handle, int) or handle not in self.crowds:
            raise malformed("handles")
        return self.crowds[handle]

    def owners(self, agents: Agents) -> tuple[np.ndarray, np.ndarray]:
        """Return each agent's handle, and its index in its crowd or else NOBODY."""
        places = agents.ids & SLOT_MASK
        self._owners = _grown(self._owners, int(places.max(initial=0)) + 1)
        return self._owners[places, 0], self._owners[places, 1]

    def _crowds_among(self, handles: np.ndarray) -> Iterator[int]:
        if self.crowds:
            yield from np.flatnonzero(np.isin(handles, list(self.crowds))).tolist()


def check_ids(ids: Any) -> None:
    """Refuse ids that no world hands out, before any table is sized by them."""
    ids = whole_numbers(ids, "ids").astype(np.int64)
    if (ids[ids != NOBODY] & SLOT_MASK).max(initial=0) >= 2 * MAX_AGENTS:
        raise malformed("ids")


def _grown(values: np.ndarray, length: int) -> np.ndarray:
    if length <= len(values):
        return values
    larger = np.full((max(length, 2 * len(values)), *values.shape[1:]), NOBODY, values.dtype)
    larger[: len(values)] = values
    return larger
