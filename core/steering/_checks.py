"""Turns what a user passed into clean numbers and arrays, or says what is wrong with it."""

import math
import reprlib
from typing import Any

import numpy as np

from steering._math.vectors import as_vectors
from steering.errors import SteeringError
from steering.limits import MAX_COORDINATE, MAX_COST, MAX_GRID_CELLS, MAX_POINTS, MIN_COST


def brief(value: Any) -> str:
    """Quote a value in an error without flooding it."""
    try:
        return value[:40] if isinstance(value, str) else " ".join(reprlib.repr(value).split())
    except ValueError:  # Python refuses to print very long integers
        return "a huge number"


def array(key: str, value: Any, kinds: str, wanted: str) -> np.ndarray:
    """Return `value` as an array whose dtype is of one of `kinds`."""
    try:
        result = np.asarray(value)
    except (ValueError, TypeError, OverflowError):
        result = np.array(None)
    if result.dtype.kind not in kinds and result.size:
        raise SteeringError(key, f"must be {wanted}, got {brief(value)}")
    return result


def _out_of_range(key: str, value: float, low: float, high: float) -> SteeringError:
    if isinstance(value, float) and not math.isfinite(value):
        return SteeringError(key, f"must be finite, got {value}")
    bound = f"at least {low:.10g}" if value < low else f"at most {high:.10g}"
    return SteeringError(key, f"must be {bound}, got {brief(value)}")


def _within(key: str, values: np.ndarray, low: float, high: float) -> np.ndarray:
    values = np.array(values, np.float64, order="C")
    if values.size and not (low <= values.min() and values.max() <= high):
        raise _out_of_range(key, float(values[~((values >= low) & (values <= high))][0]), low, high)
    return values


def numbers(key: str, value: Any, low: float, high: float) -> Any:
    """Return a float, or an array with one for each agent."""
    if type(value) in (float, int):
        if not low <= value <= high:
            raise _out_of_range(key, value, low, high)
        return float(value)
    values = array(key, value, "iuf", "a number")
    if values.ndim > 1:
        raise SteeringError(key, f"must be a number or one per agent, got shape {values.shape}")
    values = _within(key, values, low, high)
    return values if values.ndim else float(values)


def number(key: str, value: Any, low: float = 0.0, high: float = MAX_COORDINATE) -> float:
    """Return exactly one float."""
    return float(single(key, numbers(key, value, low, high)))


def cost(value: Any) -> float:
    return number("cost", value, MIN_COST, MAX_COST)


def whole(key: str, value: Any, low: int, high: int) -> int:
    """Return exactly one integer."""
    is_number = (
        isinstance(value, int | float | np.integer | np.floating) and type(value) is not bool
    )
    if not is_number or (isinstance(value, float | np.floating) and not float(value).is_integer()):
        raise SteeringError(key, f"must be a whole number, got {brief(value)}")
    if not low <= int(value) <= high:
        raise _out_of_range(key, int(value), low, high)
    return int(value)


def bits(key: str, value: Any) -> int:
    """Return 32 layer bits as the kernels hold them."""
    return int(as_signed(whole(key, value, 0, 2**32 - 1)))


def as_signed(value: Any) -> Any:
    """Return whole numbers of 32 bits with the last bit as the sign."""
    return (value + 2**31) % 2**32 - 2**31


def flag(key: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise SteeringError(key, f"must be true or false, got {brief(value)}")
    return bool(value)


def grid_size(key: str, shape: tuple[int, ...]) -> None:
    if shape[0] * shape[1] > MAX_GRID_CELLS:
        raise SteeringError(
            key, f"has {shape[0] * shape[1]:,} cells; the limit is {MAX_GRID_CELLS:,}"
        )


def single(key: str, value: Any) -> Any:
    """Refuse a checked value that is a list."""
    if isinstance(value, np.ndarray):
        raise SteeringError(key, "must be a single value, not a list")
    return value


def vectors(key: str, value: Any, limit: float = MAX_COORDINATE) -> np.ndarray:
    """Return an array of shape (2,) or (n, 2)."""
    values = array(key, value, "iuf", "an (x, y) pair or a list of them")
    if values.shape == (0,):
        return np.empty((0, 2))
    if values.ndim not in (1, 2) or values.shape[-1] != 2:
        raise SteeringError(key, f"must be an (x, y) pair or a list of them, got {brief(value)}")
    return _within(key, values, -limit, limit)


def spots(key: str, value: Any, limit: float = MAX_COORDINATE) -> np.ndarray:
    """Like `vectors`, but each may have an elevation as a third number."""
    values = array(key, value, "iuf", "an (x, y) pair or a list of them")
    if values.ndim in (1, 2) and values.shape[-1] == 3:
        return _within(key, values, -limit, limit)
    return vectors(key, value, limit)


def located(
    key: str, value: Any, limit: float = MAX_COORDINATE
) -> tuple[np.ndarray, np.ndarray | None]:
    """Return `spots` as vectors, and their elevations if they have any."""
    values = spots(key, value, limit)
    points = np.asarray(as_vectors(values[..., :2].copy()))
    return points, values[..., 2] if values.shape[-1] == 3 else None


def location(key: str, value: Any) -> tuple[complex, float | None]:
    """Return exactly one of `located`."""
    points, elevations = located(key, value)
    if points.ndim:
        raise SteeringError(key, f"must be one point, got {brief(value)}")
    return complex(points), None if elevations is None else float(elevations)


def point(key: str, value: Any) -> complex:
    """Return exactly one (x, y) pair, as a vector."""
    values = vectors(key, value)
    if values.ndim != 1:
        raise SteeringError(key, f"must be one (x, y) pair, got {brief(value)}")
    return complex(*values)


def points(key: str, value: Any, elevations: bool = False) -> np.ndarray:
    """Return an array of shape (n, 2), or with `elevations` perhaps (n, 3)."""
    values = spots(key, value) if elevations else vectors(key, value)
    if values.ndim != 2:
        raise SteeringError(key, f"must be a list of (x, y) pairs, got {brief(value)}")
    if len(values) > MAX_POINTS:
        raise SteeringError(key, f"has {len(values):,} points; the limit is {MAX_POINTS:,}")
    return values


def outline(key: str, value: Any, closed: bool) -> np.ndarray:
    """Return the points of a line as vectors, without repeats or a closing point."""
    line = as_vectors(points(key, value))
    line = line[np.abs(np.diff(line, prepend=np.inf)) > 1e-12]
    while closed and len(line) > 1 and abs(line[0] - line[-1]) <= 1e-12:
        line = line[:-1]
    return np.asarray(line)


def fits(key: str, column: Any, count: int) -> Any:
    """Refuse an encoded value that is neither one for all nor one for each of `count` agents."""
    if isinstance(column, np.ndarray) and column.ndim and len(column) != count:
        raise SteeringError(key, f"has {len(column)} values for {count} agents")
    return column
