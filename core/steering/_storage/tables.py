"""Growing tables: the rows of agents and behaviours."""

import numpy as np

from steering._math.memory import aligned_zeros, raw
from steering._storage.kinds import Kind
from steering._storage.layout import ROW_HEADER
from steering.settings import _Shared

GROWTH = 1.25  # wastes at most a fifth of a big table's memory


class Table:
    """Rows that keep their index for life. The lowest free one is always taken first."""

    def __init__(self, dtype: np.dtype) -> None:
        self.array = np.zeros(0, dtype)
        self.taken = np.zeros(0, bool)
        self.count = 0
        self.end = 0  # of all rows ever taken
        self.top = 0  # the end of those in use
        self.for_mesh: np.ndarray | None = None  # one more entry beside each row, if asked for

    def mesh_rows(self, dtype: np.dtype) -> np.ndarray:
        """Return `for_mesh`. Until this is called, it takes no memory."""
        if self.for_mesh is None:
            self.for_mesh = aligned_zeros(len(self.array), dtype)
        return self.for_mesh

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
            self._grow(size)
        if end > self.end:
            rows = np.concatenate([rows, np.arange(self.end, end)])
        self.taken[rows] = True
        if self.for_mesh is not None:
            raw(self.for_mesh)[rows] = bytes(self.for_mesh.itemsize)
        self.count += count
        self.end = end
        self.top = max(self.top, int(rows[-1]) + 1 if count else 0)
        return rows

    def _grow(self, size: int) -> None:
        self.array, self.taken = self._longer(self.array, size), self._longer(self.taken, size)
        if self.for_mesh is not None:
            self.for_mesh = self._longer(self.for_mesh, size)

    def _longer(self, array: np.ndarray, size: int) -> np.ndarray:
        longer = aligned_zeros(size, array.dtype)
        raw(longer)[: self.end] = raw(array)[: self.end]
        return longer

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
    """The rows of one kind of behaviour in one space, and its side table if it has one."""

    def __init__(self, kind: type[Kind], flies: bool = False) -> None:
        self.kind, self.flies = kind, flies
        self.kernel = kind._kernel_in_air() if flies else kind._kernel
        super().__init__(self.kernel.row)
        self.side_table = kind._side_table_in_air() if flies else kind._side_table
        self.side = np.zeros(0, self.side_table.dtype) if self.side_table else None
        # A subclass of a built-in behaviour may declare settings that the kernel does not read.
        fields = {*(self.array.dtype.names or ()), *(ROW_HEADER.names or ())}
        self.settings = {name: each for name, each in kind.settings.items() if name in fields}
        self.settled: set[bytes] = set()  # what its `_before_tick` need not work on again
        self.shared = [name for name, each in self.settings.items() if isinstance(each, _Shared)]

    def _grow(self, size: int) -> None:
        super()._grow(size)
        if self.side is not None:
            self.side = self._longer(self.side, size)

    def column(self, name: str) -> np.ndarray:
        in_header = name not in (self.array.dtype.names or ())
        return self.array["head"][name] if in_header else self.array[name]

    def clear(self, rows: np.ndarray) -> None:
        """Set whole rows to zero."""
        for array in (self.array, self.side):
            if array is not None:
                raw(array)[rows] = bytes(array.itemsize)

    def forget(self, rows: np.ndarray) -> None:
        """Wipe the behaviour's memory, and keep its settings."""
        for name in self.array.dtype.names or ():
            if name != "head" and name not in self.settings:
                self.array[name][rows] = 0
        if self.side is not None:
            self.side[rows] = 0
