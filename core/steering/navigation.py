"""The handles of the ground that routes lead over: regions, links and cost areas."""

from steering import _checks
from steering._handles import _Handle, _Movable
from steering._spatial.level import Level
from steering._spatial.parts import Placed
from steering._spatial.regions import PlacedLink, PlacedMesh, Regions
from steering.limits import MAX_COORDINATE

__all__ = ["CostArea", "Link", "Region"]


class Region(_Movable):
    """A navigation mesh in a world. It is turned by `rotation`, then shifted.

    A region that moves carries the agents on it. They can leave it when it has come to rest.
    """

    __slots__ = ()
    _kind = "region"

    @property
    def elevation(self) -> float:
        return float(self._placed().elevation)

    @elevation.setter
    def elevation(self, value: float) -> None:
        self._move(elevation=_checks.number("elevation", value, -MAX_COORDINATE))

    @property
    def cost(self) -> float:
        """Routes multiply their length on it by this."""
        return float(self._placed().cost)

    @cost.setter
    def cost(self, value: float) -> None:
        self._change(cost=_checks.cost(value))

    @property
    def enter_cost(self) -> float:
        """Routes add this length when they come from another region."""
        return float(self._placed().enter_cost)

    @enter_cost.setter
    def enter_cost(self, value: float) -> None:
        self._change(enter_cost=_checks.number("enter_cost", value))

    @property
    def navigation_layers(self) -> int:
        return int(self._placed().navigation_layers % 2**32)

    @navigation_layers.setter
    def navigation_layers(self, value: int) -> None:
        self._change(navigation_layers=_checks.bits("navigation_layers", value))

    def _owner(self) -> Regions:
        return self._store.regions

    def _record(self) -> PlacedMesh | None:
        return self._store.regions.meshes.get(self._id)

    def _move(self, **pose: float) -> None:
        x, y, elevation, rotation = self._placed().pose
        self._store.require_idle()
        x, y, elevation = pose.get("x", x), pose.get("y", y), pose.get("elevation", elevation)
        self._store.move_regions({self._id: (x, y, elevation, pose.get("rotation", rotation))})


class Link(_Handle):
    """A way between two points of a navigation mesh, such as a jump, a ladder or a teleporter."""

    __slots__ = ()
    _kind = "link"

    @property
    def connected(self) -> bool:
        """Whether it is enabled, and both its ends are within its reach of a mesh."""
        return self.enabled and self._id in self._store.regions.joined().links["id"]

    def _owner(self) -> Regions:
        return self._store.regions

    def _record(self) -> PlacedLink | None:
        return self._store.regions.links.get(self._id)


class CostArea(_Movable):
    """Ground that routes prefer or shun. It is turned by `rotation`, then shifted by `position`."""

    __slots__ = ()
    _kind = "cost area"

    @property
    def cost(self) -> float:
        """Routes multiply their length in it by this."""
        return float(self._placed().cost)

    @cost.setter
    def cost(self, value: float) -> None:
        self._change(cost=_checks.cost(value))

    def _owner(self) -> Level:
        return self._store.level

    def _record(self) -> Placed | None:
        placed = self._store.level.obstacles.get(self._id)
        return placed if placed and placed.cost else None
