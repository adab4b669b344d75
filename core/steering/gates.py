"""The handle of a gate: a door, a lift or a ferry, at which agents ask and wait."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steering import _checks
from steering._handles import _Record
from steering._spatial.gates import NO_END, PlacedGate, checked_settings
from steering._storage.store import Store
from steering.errors import SteeringError
from steering.navigation import Link
from steering.obstacles import Obstacle

__all__ = ["Gate"]


class Gate(_Record):
    """Routes lead through it while it is shut. `Events.gate_requested` says who has come to it."""

    __slots__ = ()
    _kind = "gate"

    @property
    def is_open(self) -> bool:
        """Agents go on when this is true, and the door or the platform has come to rest."""
        return bool(self._placed().is_open)

    @is_open.setter
    def is_open(self, value: bool) -> None:
        self._set(is_open=value)

    @property
    def cost(self) -> float:
        """Routes add this length for a door while it is shut, and for a platform always."""
        return float(self._placed().cost)

    @cost.setter
    def cost(self, value: float) -> None:
        self._set(cost=value)

    @property
    def navigation_layers(self) -> int:
        """For an agent that has none of these, it is a wall."""
        return int(self._placed().navigation_layers % 2**32)

    @navigation_layers.setter
    def navigation_layers(self, value: int) -> None:
        self._set(navigation_layers=value)

    @property
    def platform(self) -> NDArray[np.float64] | None:
        """The (x, y, elevation) of the middle of a lift or ferry. Set it as that moves."""
        platform = self._placed().platform
        return None if platform is None else np.array(platform)

    @platform.setter
    def platform(self, value: ArrayLike | None) -> None:
        if value is not None and not self._placed().links:
            raise SteeringError("platform", "applies only to a gate on a link")
        self._set(platform=value)

    @property
    def wanted_end(self) -> int | None:
        """Where the platform should go: 0 is the link's start, and 1 its end."""
        end = self._placed().wanted_end
        return None if end == NO_END else int(end)

    def remove(self) -> None:
        """Its obstacles and its link stay."""
        self._placed()
        self._store.require_idle()
        self._store.gates.remove(self._id, self._store.level, self._store.regions)

    def _set(self, **values: Any) -> None:
        self._change(**checked_settings(**values))

    def _owner(self) -> Any:
        return self._store.gates

    def _record(self) -> PlacedGate | None:
        return self._store.gates.placed.get(self._id)


def _parts_of(store: Store, barrier: Any) -> tuple[list[int], list[int]]:
    """Check what a gate is put on. Returns the ids of its obstacles, and of its link."""
    parts = list(barrier) if isinstance(barrier, list | tuple) else [barrier]
    is_door = parts and all(isinstance(part, Obstacle) for part in parts)
    if not (is_door or isinstance(barrier, Link)):
        wanted = "an obstacle, a list of obstacles or a link"
        raise SteeringError("barrier", f"must be {wanted}, got {_checks.brief(barrier)}")
    gates = store.gates.placed.values()
    taken = {each for gate in gates for each in (gate.leaves if is_door else gate.links)}
    for part in parts:
        if part._store is not store:
            raise SteeringError("barrier", "belongs to another world")
        placed = part._placed()
        if part.id in taken:
            raise SteeringError("barrier", f"{part._kind} {part.id} already has a gate")
        if is_door and (placed.baked or placed.shape.keep_inside or not len(placed.shape.edges)):
            raise SteeringError("barrier", "must be a wall that is neither baked nor keep_inside")
    ids = [part.id for part in parts]
    return (ids, []) if is_door else ([], ids)
