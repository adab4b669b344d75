"""Derives NumPy dtypes from the kernels' structs, so that each layout is written once."""

from typing import Any

import cython
import numpy as np
from cython.cimports.cpython.bytes import PyBytes_AsString
from cython.cimports.steering._engine.state import (
    Agent,
    Asset,
    Body,
    Branch,
    Confines,
    Edge,
    Head,
    Mark,
    Peer,
)

CACHE_LINE = 64  # bytes
_ONES = cython.declare(bytes, b"\x01" * 1024)
# A field whose every byte is 1 betrays its type by its value.
_TYPES = {
    np.frombuffer(_ONES, code, 1).item(): code for code in ("i1", "i2", "i4", "i8", "f4", "f8")
}


def sample() -> cython.p_void:
    """Return memory that, read as any struct, can be handed to `dtype_of`."""
    return PyBytes_AsString(_ONES)


def dtype_of(fields: dict[str, Any], size: int) -> np.dtype:
    """Return the dtype of a struct of `size` bytes, given a sample of it."""
    dtype = _dtype(fields)
    if dtype.itemsize != size:
        raise TypeError(f"the struct has {size} bytes, but {dtype} has {dtype.itemsize}")
    return dtype


def aligned_zeros(count: int, dtype: np.dtype) -> np.ndarray:
    """Return rows that start on a cache line."""
    size = count * dtype.itemsize
    memory = np.zeros(size + CACHE_LINE, np.uint8)
    skipped = -int(memory.ctypes.data) % CACHE_LINE
    return memory[skipped : skipped + size].view(dtype)


def _dtype(value: Any) -> np.dtype:
    if isinstance(value, dict) and list(value) == ["x", "y"]:
        return np.dtype("c8")
    if isinstance(value, dict):
        return np.dtype([(name, _dtype(field)) for name, field in value.items()], align=True)
    if isinstance(value, list):
        return np.dtype((_dtype(value[0]), len(value)))
    return np.dtype("c16" if isinstance(value, complex) else _TYPES[value])


AGENT = dtype_of(cython.cast(cython.pointer[Agent], sample())[0], cython.sizeof(Agent))
HEAD = dtype_of(cython.cast(cython.pointer[Head], sample())[0], cython.sizeof(Head))
EDGE = dtype_of(cython.cast(cython.pointer[Edge], sample())[0], cython.sizeof(Edge))
BRANCH = dtype_of(cython.cast(cython.pointer[Branch], sample())[0], cython.sizeof(Branch))
MARK = dtype_of(cython.cast(cython.pointer[Mark], sample())[0], cython.sizeof(Mark))
AIM = AGENT["target"]
ASSET = np.dtype([("data", np.uintp), ("rows", "i8"), ("columns", "i8")], align=True)
assert ASSET.itemsize == cython.sizeof(Asset)
PEER = np.dtype(f"V{cython.sizeof(Peer)}")
CONFINES = np.dtype(f"V{cython.sizeof(Confines)}")
BODY = np.dtype(f"V{cython.sizeof(Body)}")
