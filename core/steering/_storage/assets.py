"""Tables of numbers that many rows share, such as a path."""

import hashlib
from collections.abc import Callable

import numpy as np

from steering._storage.layout import ASSET

# Unused tables are dropped when there are this many more than twice those in use.
_SPARE = 8


class Assets:
    """Rows refer to a table by its index. Equal tables are stored once, and 0 is the empty one."""

    def __init__(self) -> None:
        self.tables: dict[int, np.ndarray] = {0: np.zeros((0, 2))}
        self.directory = np.zeros(0, ASSET)  # where kernels find them
        self._by_content: dict[bytes, int] = {}
        self._by_identity: dict[int, int] = {}
        self._kept = 0
        self._publish(0)

    def add(self, table: np.ndarray | None) -> int:
        if table is None or not table.size:
            return 0
        if id(table) in self._by_identity:
            return self._by_identity[id(table)]
        table = np.ascontiguousarray(table, np.float64)
        fingerprint = _fingerprint(table)
        if fingerprint not in self._by_content:
            free = next(n for n in range(len(self.tables), -1, -1) if n not in self.tables)
            self.put(free, table, fingerprint)
        return self._by_content[fingerprint]

    def put(self, index: int, table: np.ndarray, fingerprint: bytes = b"") -> None:
        self.tables[index] = table
        self._by_content[fingerprint or _fingerprint(table)] = self._by_identity[id(table)] = index
        self._publish(index)

    def _publish(self, index: int) -> None:
        if index >= len(self.directory):
            self.directory = np.concatenate([self.directory, np.zeros(index + 16, ASSET)])
        self.directory[index] = (self.tables[index].ctypes.data, *self.tables[index].shape)

    def drop_unused(self, in_use: Callable[[], set[int]]) -> None:
        """Drop the tables that no row refers to, once enough have piled up."""
        if len(self.tables) <= 2 * self._kept + _SPARE:
            return
        used = in_use() | {0}
        self.tables = {index: table for index, table in self.tables.items() if index in used}
        self._by_content = {key: index for key, index in self._by_content.items() if index in used}
        self._by_identity = {
            key: index for key, index in self._by_identity.items() if index in used
        }
        self._kept = len(used)


def _fingerprint(table: np.ndarray) -> bytes:
    return hashlib.sha256(table.data).digest() + repr(table.shape).encode()
