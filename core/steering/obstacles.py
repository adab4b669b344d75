"""The handle of an obstacle, and what a probe reports."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steering import _checks
from steering._math.vectors import xs, ys
from steering._spatial.level import Placed
from steering._storage.store import Store
from steering.errors import StaleHandleError
from steering.limits import MAX_COORDINATE


class Obstacle:
    """A shape in a world. It is turned by `rotation`, then shifted by `position`."""

    __slots__ = ("_id", "_store")

    def __init__(self, store: Store, number: int) -> None:
        self._store = store
        self._id = number

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Obstacle) and (self._store, self._id) == (other._store, other._id)

    def __hash__(self) -> int:
        return self._id

    def __repr__(self) -> str:
        return f"<obstacle {self._id}>"

    @property
    def id(self) -> int:
        """A number that names the obstacle for life, also across snapshots."""
        return self._id

    @property
    def alive(self) -> bool:
        return self._id in self._store.level.obstacles

    @property
    def position(self) -> NDArray[np.float64]:
        placed = self._placed()
        return np.array([placed.x, placed.y])

    @position.setter
    def position(self, value: ArrayLike) -> None:
        point = _checks.point("position", value)
        self._change(x=xs(point), y=ys(point))

    @property
    def rotation(self) -> float:
        """In radians, from +x toward +y."""
        return self._placed().rotation

    @rotation.setter
    def rotation(self, value: float) -> None:
        self._change(rotation=_checks.number("rotation", value, -MAX_COORDINATE))

    @property
    def enabled(self) -> bool:
        return self._placed().enabled

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._change(enabled=_checks.flag("enabled", value))

    def remove(self) -> None:
        self._placed()
        self._store.require_idle()
        self._store.level.remove(self._id)

    def _placed(self) -> Placed:
        if not self.alive:
            raise StaleHandleError("", f"obstacle {self._id} has been removed")
        return self._store.level.obstacles[self._id]

    def _change(self, **values: float) -> None:
        self._placed()
        self._store.require_idle()
        self._store.level.change(self._id, **values)


@dataclass(frozen=True)
class Hit:
    """Where a probe met a wall.

    `angle` is between the probe and the wall's normal, in radians: 0 is head on, and it is positive
    if the wall turns the probe from +x toward +y. `edge` counts the obstacle's edges as given.
    """

    distance: float
    angle: float
    point: tuple[float, float]
    normal: tuple[float, float]
    edge: int
    obstacle: Obstacle
