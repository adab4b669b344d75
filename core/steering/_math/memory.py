"""NumPy arrays that C code reads as structs."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from steering._math.vectors import SMALL_SPATIAL, SMALL_VECTOR, SPATIAL, VECTOR

CACHE_LINE = 64  # bytes
_VECTORS: dict[str, np.dtype] = {
    "Vec2": VECTOR,
    "Vec2f": SMALL_VECTOR,
    "Vec3": SPATIAL,
    "Vec3f": SMALL_SPATIAL,
}


def dtype_of(fields: str, size: int, *lengths: int) -> np.dtype:
    """Return the dtype of a struct. The build writes these calls; see compiling/structs.py.

    `size` is in bytes, as are the `lengths` of its arrays, which are in the order of their ends.
    """
    dtype = _dtype(json.loads(fields), iter(lengths))
    if dtype.itemsize != size:
        raise TypeError(f"the struct has {size} bytes, but {dtype} has {dtype.itemsize}")
    return dtype


def _dtype(kind: Any, lengths: Iterator[int]) -> np.dtype:
    if isinstance(kind, str):
        return _VECTORS[kind] if kind in _VECTORS else np.dtype(kind)
    fields = []
    for name, part, is_array in kind:
        dtype = _dtype(part, lengths)
        count = next(lengths) // dtype.itemsize if is_array else 1
        fields += [(name, dtype, (count,) if count > 1 else ())] if count else []
    return np.dtype(fields, align=True)


def aligned_zeros(count: int, dtype: np.dtype) -> np.ndarray:
    """Return rows that start on a cache line."""
    size = count * dtype.itemsize
    memory = np.zeros(size + CACHE_LINE, np.uint8)
    skipped = -int(memory.ctypes.data) % CACHE_LINE
    return memory[skipped : skipped + size].view(dtype)


def joined(*arrays: np.ndarray) -> np.ndarray:
    """Return the contiguous rows of some arrays. Joining bytes is many times faster than NumPy."""
    # Joined as a bytearray, too many rows would raise a SystemError beside the MemoryError.
    rows = np.concatenate([each.view(np.uint8) for each in arrays], axis=None)
    return np.asarray(rows.view(arrays[0].dtype))


def with_room(array: np.ndarray, count: int) -> np.ndarray:
    """Return `count` rows that begin with these. If they begin a longer array, it is that one."""
    if count == len(array):
        return array
    whole = array.base
    if isinstance(whole, np.ndarray) and whole.dtype == array.dtype:
        is_start = whole.ctypes.data == array.ctypes.data and whole.strides == array.strides
        if is_start and len(whole) >= count:
            return np.asarray(whole[:count])
    longer = np.zeros(count, array.dtype)
    raw(longer)[: len(array)] = raw(array)
    return longer


def raw(array: np.ndarray) -> np.ndarray:
    """View rows as plain bytes, which NumPy copies far faster than field by field."""
    return array.view(f"V{array.itemsize}")
