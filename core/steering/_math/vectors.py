"""Vectors in NumPy arrays. They are stored as complex numbers, as in vector.pxd."""

from typing import Any

import numpy as np

VECTOR = np.dtype(np.complex128)
SMALL_VECTOR = np.dtype(np.complex64)  # Vec2f


def as_vectors(pairs: np.ndarray) -> Any:
    """View checked (x, y) pairs as vectors."""
    return pairs.view(VECTOR)[..., 0]


def as_pairs(vectors: Any) -> np.ndarray:
    """Return vectors as (x, y) pairs."""
    return np.array(vectors, VECTOR)[..., None].view(np.float64)


def xs(vectors: Any) -> Any:
    return vectors.real


def ys(vectors: Any) -> Any:
    return vectors.imag


def dots(a: Any, b: Any) -> Any:
    return (a.conjugate() * b).real


def crosses(a: Any, b: Any) -> Any:
    return (a.conjugate() * b).imag


def as_rows(spots: list[tuple[complex, float]], elevations: bool) -> np.ndarray:
    """Return vectors that each have a height as (x, y), or as (x, y, elevation)."""
    rows = np.array([(point.real, point.imag, height) for point, height in spots]).reshape(-1, 3)
    return rows if elevations else rows[:, :2].copy()
