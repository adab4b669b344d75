"""NumPy arrays that C code reads as structs."""

from typing import Any

import numpy as np

from steering._math.spaces import is_in_air
from steering._math.vectors import SMALL_SPATIAL, SMALL_VECTOR, SPATIAL, VECTOR

CACHE_LINE = 64  # bytes
# Read as a struct, this shows the type of each field by its value.
ONES = b"\x01" * 1024
_TYPES = {
    np.frombuffer(ONES, code, 1).item(): code for code in ("i1", "i2", "i4", "i8", "f4", "f8")
}


def dtype_of(fields: dict[str, Any], size: int, module: str) -> np.dtype:
    """Return the dtype of a module's struct of `size` bytes, given ONES read as that struct."""
    dtype = _dtype(fields, SPATIAL if is_in_air(module) else VECTOR)
    if dtype.itemsize != size:
        raise TypeError(f"the struct has {size} bytes, but {dtype} has {dtype.itemsize}")
    return dtype


def _dtype(value: Any, vector: np.dtype) -> np.dtype:
    if isinstance(value, dict) and list(value) == ["x", "y"]:
        return SMALL_VECTOR if _TYPES[value["x"]] == "f4" else VECTOR
    if isinstance(value, dict) and list(value) == ["x", "y", "z"]:
        return SMALL_SPATIAL
    if isinstance(value, dict):
        fields = [(name, _dtype(field, vector)) for name, field in value.items()]
        return np.dtype(fields, align=True)
    if isinstance(value, list):
        return np.dtype((_dtype(value[0], vector), len(value)))
    return vector if isinstance(value, complex) else np.dtype(_TYPES[value])


def aligned_zeros(count: int, dtype: np.dtype) -> np.ndarray:
    """Return rows that start on a cache line."""
    size = count * dtype.itemsize
    memory = np.zeros(size + CACHE_LINE, np.uint8)
    skipped = -int(memory.ctypes.data) % CACHE_LINE
    return memory[skipped : skipped + size].view(dtype)


def joined(*arrays: np.ndarray) -> np.ndarray:
    """Return the contiguous rows of some arrays. Joining bytes is many times faster than NumPy."""
    return np.frombuffer(bytearray().join([raw(each).data for each in arrays]), arrays[0].dtype)


def raw(array: np.ndarray) -> np.ndarray:
    """View rows as plain bytes, which NumPy copies far faster than field by field."""
    return array.view(f"V{array.itemsize}")
