"""Growing tables: the rows of agents and behaviours, and the arrays that behaviours share."""

import hashlib
from typing import TYPE_CHECKING, Any

import numpy as np

from steering import _checks
from steering._engine.layout import AIM, ASSET, aligned_zeros
from steering.errors import SteeringError
from steering.settings import _Shared

if TYPE_CHECKING:
    from steering._engine.store import Store
    from steering.behaviors import Behavior

AIM_NONE, AIM_POINT = 0, -1  # Aim.generation
GROWTH = 1.25


def raw(array: np.ndarray) -> np.ndarray:
    """View rows as plain bytes, which NumPy copies far faster than field by field."""
    return array.view(f"V{array.itemsize}")


class Table:
    """Rows that keep their index for life. The lowest free one is always taken first."""

    def __init__(self, dtype: np.dtype) -> None:
        self.array = np.zeros(0, dtype)
        self.taken = np.zeros(0, bool)
        self.count = 0
        self.end = 0  # of all rows ever taken
        self.top = 0  # the end of those in use

    def take(self, count: int) -> np.ndarray:
        """Return the indices of `count` free rows. `array` may have been replaced."""
        rows = (
            np.flatnonzero(~self.taken[: self.end])[:count]
            if self.count < self.end
            else np.zeros(0, np.intp)
        )
        end = self.end + count - len(rows)
        if end > len(self.array):
            size = max(end, int(GROWTH * len(self.array)), 16)
            array, taken = aligned_zeros(size, self.array.dtype), np.zeros(size, bool)
            raw(array)[: self.end] = raw(self.array)[: self.end]
            taken[: self.end] = self.taken[: self.end]
            self.array, self.taken = array, taken
        if end > self.end:
            rows = np.concatenate([rows, np.arange(self.end, end)])
        self.taken[rows] = True
        self.count += count
        self.end = end
        self.top = max(self.top, int(rows[-1]) + 1 if count else 0)
        return rows

    def release(self, rows: np.ndarray) -> None:
        self.taken[rows] = False
        self.count -= len(rows)
        if self.top and not self.taken[self.top - 1]:
            self.top = len(self.taken[: self.top].tobytes().rstrip(b"\0"))

    def in_use(self) -> np.ndarray:
        return np.flatnonzero(self.taken[: self.top])

    def load(self, array: np.ndarray, taken: np.ndarray) -> None:
        self.array, self.taken = array, taken
        self.count, self.end = int(taken.sum()), len(array)
        self.top = len(taken.tobytes().rstrip(b"\0"))


class Rows(Table):
    """The rows of one kind of behaviour."""

    def __init__(self, kind: type["Behavior"]) -> None:
        super().__init__(kind._kernel.row)
        self.kind = kind
        self.shared = [
            name for name, setting in kind.settings.items() if isinstance(setting, _Shared)
        ]

    def column(self, name: str) -> np.ndarray:
        return (
            self.array["head"][name]
            if name not in (self.array.dtype.names or ())
            else self.array[name]
        )

    def forget(self, rows: np.ndarray) -> None:
        """Wipe the behaviour's memory."""
        for name in self.array.dtype.names or ():
            if name != "head" and name not in self.kind.settings:
                self.array[name][rows] = 0


class Assets:
    """Tables of numbers that rows refer to by index. Equal ones are stored once; 0 is empty."""

    def __init__(self, store: "Store") -> None:
        self.tables: dict[int, np.ndarray] = {0: np.zeros((0, 2))}
        self._store = store
        self._by_content: dict[bytes, int] = {}
        self._by_identity: dict[int, int] = {}
        self._directory = np.zeros(0, ASSET)
        self._kept = 0
        self._publish(0)

    def add(self, table: np.ndarray | None) -> int:
        if table is None or not table.size:
            return 0
        if id(table) in self._by_identity:
            return self._by_identity[id(table)]
        table = np.ascontiguousarray(table, np.float64)
        known = self._by_content.get(_fingerprint(table))
        return known or self.put(
            next(n for n in range(len(self.tables), -1, -1) if n not in self.tables), table
        )

    def put(self, index: int, table: np.ndarray) -> int:
        self.tables[index] = table
        self._by_content[_fingerprint(table)] = self._by_identity[id(table)] = index
        self._publish(index)
        return index

    def _publish(self, index: int) -> None:
        if index >= len(self._directory):
            self._directory = np.concatenate([self._directory, np.zeros(index + 16, ASSET)])
            self._store.engine.attach_assets(self._directory)
        self._directory[index] = (self.tables[index].ctypes.data, *self.tables[index].shape)

    def in_use(self) -> set[int]:
        columns = (
            rows.array[name][rows.in_use()] for rows in self._store.kinds for name in rows.shared
        )
        return {index for column in columns for index in np.unique(column).tolist()}

    def sweep(self) -> None:
        """Drop the tables that no row refers to, once enough have piled up."""
        if len(self.tables) <= 2 * self._kept + 8:
            return
        used = self.in_use() | {0}
        self.tables = {index: table for index, table in self.tables.items() if index in used}
        self._by_content = {key: index for key, index in self._by_content.items() if index in used}
        self._by_identity = {
            key: index for key, index in self._by_identity.items() if index in used
        }
        self._kept = len(used)

    def aims(self, key: str, target: Any) -> np.ndarray:
        """Encode a checked target: None, points or agents."""
        if target is None:
            return np.zeros((), AIM)
        if isinstance(target, np.ndarray):
            aims = np.zeros(target.shape[:-1], AIM)
            aims["point"], aims["generation"] = _checks.as_complex(target), AIM_POINT
            return aims
        if target._store is not self._store:
            raise SteeringError(key, "is an agent of another world")
        slots = target._live()
        aims = np.zeros(len(slots), AIM)
        aims["slot"], aims["generation"] = slots, self._store.agents["generation"][slots]
        return aims.reshape(()) if len(aims) == 1 else aims


def _fingerprint(table: np.ndarray) -> bytes:
    return hashlib.sha256(table.data).digest() + repr(table.shape).encode()
