"""Shapes in space, which only flyers meet. Each is a source with any of these arrays:

open      triangles with no inside, as (n, 3, 3)
closed    triangles of solids, for which cross(b - a, c - a) points out
capsules  two ends and a radius each, as (n, 7)
heights   rows of a terrain's heights. Where one is NaN it has a hole, and then it is open
frame     where one column, one row and one unit of height lead, and the first point, as (4, 3)
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from steering import _checks
from steering._math.vectors import xs, ys
from steering.errors import SteeringError
from steering.limits import MAX_COORDINATE, MAX_TRIANGLES, MIN_SIZE

Source = dict[str, np.ndarray]

_ROWS = {"open": (3, 3), "closed": (3, 3), "capsules": (7,), "frame": (3,)}


def count(source: Source) -> int:
    rows, columns = source["heights"].shape if "heights" in source else (1, 1)
    pieces = sum(len(source[name]) for name in ("open", "closed", "capsules") if name in source)
    return int(pieces + 2 * (rows - 1) * (columns - 1))


def checked(key: str, given: dict[str, Any]) -> Source:
    source = {name: np.array(values, np.float64) for name, values in given.items()}
    for name, values in source.items():
        if name == "heights":
            fits = (
                values.ndim == 2 and min(values.shape) >= 2 and np.shape(source["frame"]) == (4, 3)
            )
        else:
            fits = values.shape[1:] == _ROWS[name]
        if not fits:
            wanted = (
                "at least 2 rows of 2 heights"
                if name == "heights"
                else "3 corners of 3 numbers each"
            )
            raise SteeringError(key, f"must have {wanted}, got shape {values.shape}")
    if count(source) > MAX_TRIANGLES:
        raise SteeringError(key, f"has {count(source):,} triangles; the limit is {MAX_TRIANGLES:,}")
    for name, values in source.items():
        numbers = values[~np.isnan(values)] if name == "heights" else values.ravel()
        _checks.numbers(key, numbers, -MAX_COORDINATE, MAX_COORDINATE)
    _checks.numbers(key, source.get("capsules", np.zeros((0, 7)))[:, 6], MIN_SIZE, MAX_COORDINATE)
    return source


def terrain_triangles(heights: np.ndarray, frame: np.ndarray) -> np.ndarray:
    """Return two triangles for each cell without a hole, which face up."""
    row, column = np.indices(heights.shape)
    points = np.stack([column, row, heights], axis=-1) @ frame[:3] + frame[3]
    a, b, c, d = points[:-1, :-1], points[:-1, 1:], points[1:, :-1], points[1:, 1:]
    cells = np.stack([a, b, c, b, d, c], axis=2).reshape(-1, 6, 3)
    triangles = cells[np.isfinite(cells).all(axis=(1, 2))].reshape(-1, 3, 3)
    return np.asarray(triangles if np.cross(frame[0], frame[1])[2] > 0 else triangles[:, ::-1])


def _triangles(value: Any) -> dict[str, Any]:
    return {"open": _checks.array("triangles", value, "iuf", "a list of triangles")}


def _terrain(value: Any) -> dict[str, Any]:
    if not isinstance(value, tuple | list) or len(value) != 3:
        raise SteeringError(
            "terrain", f"must be (heights, cell, origin), got {_checks.brief(value)}"
        )
    heights = _checks.array("terrain.heights", value[0], "iuf", "rows of numbers, all as long")
    cell, origin = (
        _checks.number("terrain.cell", value[1], MIN_SIZE),
        _checks.point("terrain.origin", value[2]),
    )
    return {
        "heights": heights,
        "frame": [(cell, 0, 0), (0, cell, 0), (0, 0, 1), (xs(origin), ys(origin), 0)],
    }


SOURCES: dict[str, Callable[[Any], dict[str, Any]]] = {"triangles": _triangles, "terrain": _terrain}
