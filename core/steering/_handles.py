"""What the handles of obstacles, cost areas, regions, links and gates have in common."""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steering import _checks
from steering._math.vectors import xs, ys
from steering._storage.store import Store
from steering.errors import StaleHandleError
from steering.limits import MAX_COORDINATE


class _Record:
    __slots__ = ("_id", "_store")

    _kind: ClassVar[str]

    def __init__(self, store: Store, number: int) -> None:
        self._store = store
        self._id = number

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Record) and self._key() == other._key()

    def __hash__(self) -> int:
        return self._id

    def __repr__(self) -> str:
        return f"<{self._kind} {self._id}>"

    @property
    def id(self) -> int:
        """A number that names it for life, also across snapshots."""
        return self._id

    @property
    def alive(self) -> bool:
        return self._record() is not None

    def remove(self) -> None:
        self._placed()
        self._store.require_idle()
        self._owner().remove(self._id)

    def _key(self) -> tuple[Any, ...]:
        return self._store, self._kind, self._id

    def _owner(self) -> Any:
        raise NotImplementedError

    def _record(self) -> Any:
        """Return what the world holds of it, or None."""
        raise NotImplementedError

    def _placed(self) -> Any:
        if not self.alive:
            raise StaleHandleError("", f"{self._kind} {self._id} has been removed")
        return self._record()

    def _change(self, **values: float) -> None:
        self._placed()
        self._store.require_idle()
        self._owner().change(self._id, **values)


class _Handle(_Record):
    __slots__ = ()

    @property
    def enabled(self) -> bool:
        return bool(self._placed().enabled)

    @enabled.setter
    def enabled(self, value: bool) -> None:
        self._change(enabled=_checks.flag("enabled", value))


class _Movable(_Handle):
    __slots__ = ()

    @property
    def position(self) -> NDArray[np.float64]:
        placed = self._placed()
        return np.array([placed.x, placed.y])

    @position.setter
    def position(self, value: ArrayLike) -> None:
        point = _checks.point("position", value)
        self._move(x=xs(point), y=ys(point))

    @property
    def rotation(self) -> float:
        """In radians, from +x toward +y."""
        return float(self._placed().rotation)

    @rotation.setter
    def rotation(self, value: float) -> None:
        self._move(rotation=_checks.number("rotation", value, -MAX_COORDINATE))

    def _move(self, **pose: float) -> None:
        self._change(**pose)
