"""The handle of an obstacle, and what a probe reports."""

from dataclasses import dataclass

from steering._handles import _Movable
from steering._spatial.level import Level
from steering._spatial.parts import Placed


class Obstacle(_Movable):
    """A shape in a world. It is turned by `rotation`, then shifted by `position`."""

    __slots__ = ()
    _kind = "obstacle"

    def _owner(self) -> Level:
        return self._store.level

    def _record(self) -> Placed | None:
        placed = self._store.level.obstacles.get(self._id)
        return None if placed is None or placed.cost else placed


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
