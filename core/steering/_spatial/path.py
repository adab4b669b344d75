"""Paths for `follow_path`."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steering import _checks
from steering._math.vectors import as_vectors
from steering.errors import SteeringError
from steering.settings import _PathBase

_SAME = 1e-12  # points nearer than this are one


class Path(_PathBase):
    """A line through points. Agents on it may stray by half of `width` to each side.

    Points may have an elevation as a third number, which only flyers follow.
    """

    def __init__(self, points: ArrayLike, closed: bool = False, width: float = 0.0) -> None:
        closed = _checks.flag("closed", closed)
        given = _checks.points("points", points, elevations=True)
        line = given[_lengths(np.diff(given, axis=0, prepend=np.inf)) > _SAME]
        while closed and len(line) > 1 and _lengths(line[:1] - line[-1:])[0] <= _SAME:
            line = line[:-1]
        if not len(line):
            raise SteeringError("points", "must have at least one point")
        steps = np.diff(line, axis=0, prepend=line[:1])
        # After a row of (closed, width): x, y and the distance so far on the ground. With
        # elevations, also the elevation and the distance so far in the air.
        columns = [line[:, :2], np.cumsum(_lengths(steps[:, :2]))]
        columns += [line[:, 2], np.cumsum(_lengths(steps))] if line.shape[1] == 3 else []
        self._table = np.pad(np.column_stack(columns), ((1, 0), (0, 0)))
        self._table[0, :2] = closed, _checks.number("width", width)

    @property
    def points(self) -> NDArray[np.float64]:
        """The points, without repeats."""
        return self._table[1:, [0, 1, 3] if self._table.shape[1] > 3 else [0, 1]]

    @property
    def closed(self) -> bool:
        return bool(self._table[0, 0])

    @property
    def width(self) -> float:
        return float(self._table[0, 1])


def _lengths(steps: np.ndarray) -> np.ndarray:
    level = np.abs(as_vectors(steps[:, :2].copy()))
    return np.asarray(np.hypot(level, steps[:, 2]) if steps.shape[1] == 3 else level)
