"""Vectors in NumPy arrays. A `Vec` of vector.pxd has the bytes of a complex number."""

from typing import Any

import numpy as np

VECTOR = np.dtype(np.complex128)
SMALL_VECTOR = np.dtype(np.complex64)  # Vecf
# The same in the air:
SPATIAL = np.dtype([("level", VECTOR), ("up", "f8")], align=True)
SMALL_SPATIAL = np.dtype([("level", SMALL_VECTOR), ("up", "f4")], align=True)


def as_vectors(pairs: np.ndarray) -> Any:
    """View checked (x, y) pairs as vectors."""
    return pairs.view(VECTOR)[..., 0]


def as_pairs(vectors: Any) -> np.ndarray:
    """Return vectors as (x, y) pairs."""
    return np.array(vectors, VECTOR)[..., None].view(np.float64)


def as_spatial(triples: np.ndarray) -> Any:
    """Return (x, y, up) triples as vectors of the air."""
    return np.array(triples, np.float64, order="C").view(SPATIAL)[..., 0]


def level_of(column: np.ndarray) -> np.ndarray:
    """View a column of the air as the ground has it: without the upward part of its vectors."""
    return column["level"] if column.dtype in (SPATIAL, SMALL_SPATIAL) else column


def as_numbers(vectors: Any) -> np.ndarray:
    """Return vectors of the ground as pairs, and those of the air as triples."""
    if vectors.dtype.names:
        return np.concatenate([as_pairs(vectors["level"]), vectors["up"][..., None]], axis=-1)
    return as_pairs(vectors)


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
