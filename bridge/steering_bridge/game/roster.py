"""Which of the core's agents each node stands for.

GDScript knows a node by its slot. That is its own number, and not the agent's slot in the core.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from steering import Agents, World
from steering.limits import MAX_AGENTS
from steering_bridge.game.crowd import NOBODY, Crowd
from steering_bridge.game.decoding import malformed, whole_numbers

_CORE_SLOT = 0xFFFFFFFF  # the part of an agent's id that is its slot in the core


class Roster:
    """A slot holds one agent, a crowd, or nothing."""

    def __init__(self, world: World) -> None:
        self.world = world
        self.ids = np.empty(0, np.int64)
        self.crowds: dict[int, Crowd] = {}
        # By slot in the core: the node's slot, and the agent's index in its crowd.
        self._owners = np.empty((0, 2), np.int32)

    def reserve(self, slots: Any) -> np.ndarray:
        """Make room for new occupants of these slots."""
        slots = whole_numbers(slots, "slots")
        if not slots.size or slots.min() < 0 or slots.max() >= 2 * MAX_AGENTS:
            raise malformed("slots")
        self.ids = _grown(self.ids, int(slots.max()) + 1)
        distinct = set(slots.tolist())
        taken = (self.ids[slots] != NOBODY).any() or not distinct.isdisjoint(self.crowds)
        if taken or len(distinct) < len(slots):
            raise malformed("slots")
        return slots

    def seat(self, slots: np.ndarray, ids: np.ndarray) -> None:
        self.ids[slots] = ids
        self.note_owner(ids, slots, NOBODY)

    def seat_crowd(self, slot: int, crowd: Crowd) -> None:
        self.crowds[slot] = crowd
        self.note_owner(crowd.living_ids(), slot, crowd.indices())

    def note_owner(self, ids: np.ndarray, slots: Any, indices: Any) -> None:
        if len(ids):
            places = ids & _CORE_SLOT
            self._owners = _grown(self._owners, int(places.max()) + 1)
            self._owners[places, 0] = slots
            self._owners[places, 1] = indices

    def vacate(self, slots: Any) -> None:
        """Remove the agents of these slots from the world."""
        agents, _ = self.select(slots)
        agents.remove()
        self.ids[slots] = NOBODY
        for row in self._crowds_among(slots):
            self.crowds.pop(int(slots[row]), None)

    def clear(self) -> None:
        """Forget who is where, and leave the world alone."""
        self.ids[:] = NOBODY
        self._owners[:] = NOBODY
        self.crowds = {}

    def ids_of(self, slots: Any) -> np.ndarray:
        """Return each slot's agent, or NOBODY for a crowd's slot or an empty one."""
        slots = whole_numbers(slots, "slots")
        # As unsigned numbers, negative slots are too large as well.
        if slots.size and slots.astype(np.uint64).max() >= len(self.ids):
            raise malformed("slots")
        return np.asarray(self.ids[slots])

    def select(self, slots: Any) -> tuple[Agents, Any]:
        """Return the agents of these slots, and an index that gives each its slot's value."""
        ids = self.ids_of(slots)
        if not ids.size or ids.min() != NOBODY:
            return self.world.agents(ids), slice(None)
        rows = [np.flatnonzero(ids != NOBODY)]
        groups = [ids[rows[0]]]
        for row in self._crowds_among(slots):
            groups.append(self.crowds[int(slots[row])].living_ids())
            rows.append(np.full(len(groups[-1]), row))
        return self.world.agents(np.concatenate(groups)), np.concatenate(rows)

    def crowd(self, slot: Any) -> Crowd:
        if not isinstance(slot, int) or slot not in self.crowds:
            raise malformed("slots")
        return self.crowds[slot]

    def owners(self, agents: Agents) -> tuple[np.ndarray, np.ndarray]:
        """Return each agent's node slot, and its index in its crowd or else NOBODY."""
        places = agents.ids & _CORE_SLOT
        self._owners = _grown(self._owners, int(places.max(initial=0)) + 1)
        return self._owners[places, 0], self._owners[places, 1]

    def _crowds_among(self, slots: np.ndarray) -> Iterator[int]:
        if self.crowds:
            yield from np.flatnonzero(np.isin(slots, list(self.crowds))).tolist()


def check_ids(ids: Any) -> None:
    """Refuse ids that no world hands out, before any table is sized by them."""
    ids = whole_numbers(ids, "ids").astype(np.int64)
    if (ids[ids != NOBODY] & _CORE_SLOT).max(initial=0) >= 2 * MAX_AGENTS:
        raise malformed("ids")


def _grown(values: np.ndarray, length: int) -> np.ndarray:
    if length <= len(values):
        return values
    larger = np.full((max(length, 2 * len(values)), *values.shape[1:]), NOBODY, values.dtype)
    larger[: len(values)] = values
    return larger
