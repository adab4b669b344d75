"""Finds the floors that the game engine is about to put agents on."""

from typing import Any, Final

import cython
import numpy as np
from cython import declare
from cython.cimports.steering._math.machine import data_of, numbers_of
from cython.cimports.steering._math.vector import length, vec
from cython.cimports.steering._spatial.edges import OFF_MESH, Ground, QueryFilter, Walls, select_all
from cython.cimports.steering._spatial.ground import attach_mesh
from cython.cimports.steering._spatial.surface import nearest_location

LEVEL: Final[float] = 1e-4  # gradient up to which a polygon does not slope


def find_floors(
    mesh: Any, spots: np.ndarray, navigation_map: cython.int, reach: float, height: float
) -> np.ndarray:
    """Find the nearest point of a JoinedMesh for each (x, y, elevation), within `reach` sideways.

    `height` is that of the body. Returns three rows: how much higher the point is, how far to
    the side, and 1 where it does not slope.
    """
    if spots.shape[1] != 3:
        raise ValueError("each spot needs three numbers")
    found = np.zeros((3, spots.shape[0]))
    found[1] = np.inf
    ground, walls, own = declare(Ground[1]), declare(Walls[1]), declare(QueryFilter[1])
    attach_mesh(ground, mesh)
    walls.ground, walls.branch_count, walls.fence_count = ground, 0, 0
    select_all(own, walls, 0)
    own.feet, own.head, own.navigation_layers = 0, height, -1
    own.navigation_map = navigation_map
    spot = cython.cast(cython.p_double, numbers_of(spots, "float64"))
    rows = cython.cast(cython.p_double, data_of(found))
    count: cython.Py_ssize_t = len(spots)
    index: cython.Py_ssize_t
    for index in range(count if ground.polygon_count else 0):
        point = vec(spot[3 * index], spot[3 * index + 1])
        nearest = nearest_location(own, point, spot[3 * index + 2], reach, 0)
        if nearest.polygon != OFF_MESH:
            rows[index] = nearest.height - spot[3 * index + 2]
            rows[count + index] = length(nearest.point - point)
            rows[2 * count + index] = length(ground.polygons[nearest.polygon].slope) <= LEVEL
    return found
