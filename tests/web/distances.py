"""What the tests' judges use of scipy.spatial, by brute force, since Pyodide has no SciPy here."""

import numpy as np


def cdist(first, second):
    return np.linalg.norm(np.asarray(first)[:, None] - np.asarray(second), axis=-1)


def pdist(points):
    return cdist(points, points)[np.triu_indices(len(points), 1)]


class KDTree:
    def __init__(self, points, **_):
        self.points = np.asarray(points)

    def query_pairs(self, reach, output_type="set"):
        pairs = np.argwhere(np.triu(cdist(self.points, self.points) <= reach, 1))
        return pairs if output_type == "ndarray" else set(map(tuple, pairs.tolist()))

    def query_ball_point(self, point, reach):
        return np.flatnonzero(cdist([point], self.points)[0] <= reach).tolist()


cKDTree = KDTree
