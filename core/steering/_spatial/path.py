"""Paths for `follow_path`."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steering import _checks
from steering._math.vectors import as_pairs
from steering.errors import SteeringError
from steering.settings import _PathBase


class Path(_PathBase):
    """A line through points. Agents on it may stray by half of `width` to each side."""

    def __init__(self, points: ArrayLike, closed: bool = False, width: float = 0.0) -> None:
        closed = _checks.flag("closed", closed)
        line = _checks.outline("points", points, closed)
        if not len(line):
            raise SteeringError("points", "must have at least one point")
        so_far = np.cumsum(np.abs(np.diff(line, prepend=line[0])))
        header = [closed, _checks.number("width", width), 0]
        self._table = np.vstack([header, np.column_stack([as_pairs(line), so_far])])

    @property
    def points(self) -> NDArray[np.float64]:
        """The points, without repeats."""
        return self._table[1:, :2].copy()

    @property
    def closed(self) -> bool:
        return bool(self._table[0, 0])

    @property
    def width(self) -> float:
        return float(self._table[0, 1])
