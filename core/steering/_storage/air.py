"""The flyers' rows.

Every agent has a row of the ground, which always has its settings. A flyer also has the row of the
air with the same slot, and only that one says where it is and how it moves.
"""

from typing import Any

import numpy as np

from steering._math.memory import aligned_zeros, raw
from steering._math.spaces import in_air
from steering._math.vectors import level_of
from steering._storage import layout
from steering._storage.flight_plans import FlightPlans

UP = " up"  # after the name of a vector, this names its upward part
# What has another form in each space, and is worked out anew after a change of space.
_NOT_KEPT = ("progress", "jam", "standing", "alarm", "avoids", "wall_gap", "calm")


class Air:
    def __init__(self) -> None:
        self.agents = np.zeros(0, in_air(layout.__name__).AGENT)
        self.flying = np.zeros(0, bool)
        self.elevations = np.zeros(0)  # of each walker in the air's last tick, or NaN
        self.plans = FlightPlans()

    def fit(self, size: int) -> None:
        """Make room for as many slots as the ground has."""
        if more := size - len(self.agents):
            agents = aligned_zeros(size, self.agents.dtype)
            raw(agents)[: len(self.agents)] = raw(self.agents)
            self.agents, self.flying = agents, np.pad(self.flying, (0, more))
            self.elevations = np.pad(self.elevations, (0, more), constant_values=np.nan)

    def column(self, name: str) -> np.ndarray:
        """View a field as the ground has it, or the upward part of one."""
        if name == "elevation" or name.endswith(UP):
            return self.agents["position" if name == "elevation" else name.removesuffix(UP)]["up"]
        return level_of(self.agents[name])

    def write(self, slots: np.ndarray, name: str, column: Any) -> None:
        """Set a field of those among some agents that fly."""
        own = self.flying[slots]
        slots, column = slots[own], column[own] if np.ndim(column) else column
        self.column(name)[slots] = column
        if name == "elevation":
            self.agents[name][slots] = column

    def take_off(self, ground: np.ndarray, slots: np.ndarray) -> None:
        raw(self.agents)[slots] = bytes(self.agents.itemsize)
        self.flying[slots] = True
        for name in _kept(ground):
            self.write(slots, name, ground[name][slots])
        self.column("anchor" + UP)[slots] = self.column("goal" + UP)[slots] = ground["elevation"][
            slots
        ]
        self.agents["wall_gap"][slots] = -1

    def land(self, ground: np.ndarray, slots: np.ndarray) -> None:
        for name in _kept(ground):
            ground[name][slots] = self.column(name)[slots]
        facing = ground["facing"][slots]
        facing[np.abs(facing) < 1e-9] = 1
        ground["facing"][slots] = facing / np.abs(facing)
        for name in _NOT_KEPT:
            ground[name][slots] = -1 if name == "wall_gap" else 0
        self.forget(slots)

    def forget(self, slots: np.ndarray) -> None:
        self.flying[slots], self.elevations[slots] = False, np.nan


def _kept(ground: np.ndarray) -> list[str]:
    return [name for name in ground.dtype.names or () if name not in _NOT_KEPT]
