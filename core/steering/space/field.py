"""Grids of directions for `flow_field`."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from steering import _checks
from steering.errors import SteeringError
from steering.limits import MIN_SIZE


class FlowField:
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
        corner = _checks.point("origin", origin)
        header = [
            (corner.real, corner.imag),
            (_checks.number("cell", cell, MIN_SIZE), 0),
            given.shape[1::-1],
        ]
        self._table = np.vstack([header, pairs / np.where(lengths > 0, lengths, 1)])

    @property
    def directions(self) -> NDArray[np.float64]:
        """The directions, as unit vectors or zero."""
        columns, rows = self._table[2].astype(int)
        return self._table[3:].reshape(rows, columns, 2).copy()
