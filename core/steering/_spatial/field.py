"""Grids of directions for `flow_field`."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steering import _checks
from steering._math.vectors import as_pairs
from steering.errors import SteeringError
from steering.limits import MIN_SIZE
from steering.settings import _FieldBase

# Rows of the table before the directions: the origin, the cell's size, and the columns and rows.
FIELD_HEADER = 3


class FlowField(_FieldBase):
    """Directions of shape (rows, columns, 2). Their lengths do not matter, and zero means stop.

    The first cell has its corner at `origin`, and rows run toward +y.
    """

    def __init__(
        self, directions: ArrayLike, cell: float = 1.0, origin: ArrayLike = (0, 0)
    ) -> None:
        given = _checks.array("directions", directions, "iuf", "rows of (x, y) pairs")
        if given.ndim != 3 or given.shape[2] != 2 or not given.size:
            raise SteeringError(
                "directions", f"must be rows of (x, y) pairs, got shape {given.shape}"
            )
        _checks.grid_size("directions", given.shape)
        pairs = _checks.vectors("directions", given.reshape(-1, 2))
        lengths = np.hypot(*pairs.T)[:, None]
        header: Any = [
            as_pairs(_checks.point("origin", origin)),
            (_checks.number("cell", cell, MIN_SIZE), 0),
            given.shape[1::-1],
        ]
        self._table = np.vstack([header, pairs / np.where(lengths > 0, lengths, 1)])

    @property
    def directions(self) -> NDArray[np.float64]:
        """The directions, as unit vectors or zero."""
        columns, rows = self._table[2].astype(int)
        return self._table[FIELD_HEADER:].reshape(rows, columns, 2).copy()
