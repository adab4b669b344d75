"""Buildings and caves as plain data, in body widths. Their geometry does not use the core's."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.ndimage import map_coordinates
from scipy.spatial import KDTree

from tests.core.helpers import size
from tests.core.skies.sky import Block

EXACT = 0.8  # gaps are exact up to this
_CUBE = np.indices((2, 2, 2)).reshape(3, -1).T
_FACES = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
_CUBE_TRIANGLES = _CUBE[[each for a, b, c, d in _FACES for each in ((a, b, c), (a, c, d))]]


@dataclass
class Framed:
    """A shape with a frame of its own, in which all of interest lies between `low` and `high`."""

    low: np.ndarray
    high: np.ndarray
    origin: np.ndarray = field(default_factory=lambda: np.zeros(3), kw_only=True)
    axes: np.ndarray = field(default_factory=lambda: np.eye(3), kw_only=True)  # as rows

    def to_world(self, points):
        return self.origin + points @ self.axes

    def to_own(self, points):
        return (points - self.origin) @ self.axes.T

    def gaps(self, points):
        own = self.to_own(points)
        return self.own_gaps(own.reshape(-1, 3)).reshape(own.shape[:-1])

    def obstacles(self, width):
        return [{"triangles": width * self.to_world(self.triangles)}]


@dataclass
class Boxes(Framed):
    """`boxes` has the low and the high corner of each."""

    boxes: np.ndarray

    @property
    def triangles(self):
        low, high = self.boxes[:, None, None, 0], self.boxes[:, None, None, 1]
        return (low + (high - low) * _CUBE_TRIANGLES).reshape(-1, 3, 3)

    def own_gaps(self, points, most=3.0):
        gaps, order = np.full(len(points), most), np.argsort(points[:, 0])
        points = points[order]
        for low, high in self.boxes:
            first, end = np.searchsorted(points[:, 0], (low[0] - most, high[0] + most))
            some = points[first:end, 1:]
            near = first + np.flatnonzero(
                ((some > low[1:] - most) & (some < high[1:] + most)).all(1)
            )
            beyond = np.maximum(low - points[near], points[near] - high)
            own = size(np.maximum(beyond, 0)) + np.minimum(beyond.max(axis=-1), 0)
            gaps[order[near]] = np.minimum(gaps[order[near]], own)
        return gaps

    def obstacles(self, width):
        """Upright boxes are solid. Others can only be triangles."""
        if self.axes[2, 2] != 1:
            return super().obstacles(width)
        angle = np.arctan2(self.axes[0, 1], self.axes[0, 0])
        return [
            Block(self.to_world((low + high) / 2), (high - low) / 2, angle).keywords(width)
            for low, high in self.boxes
        ]


@dataclass
class Cave(Framed):
    """The air is where `depths` is above 0. That has a value for each `cell` from `low` on."""

    depths: np.ndarray
    cell: float

    @cached_property
    def triangles(self):
        """Surface nets: a corner in each cell that the wall crosses, and a quad for each edge."""
        depths, is_air = self.depths, self.depths > 0
        sums, counts, quads = np.zeros((*depths.shape, 3)), np.zeros(depths.shape), []
        for axis, step in enumerate(np.eye(3, dtype=int)):
            edges = np.argwhere(np.diff(is_air, axis=axis))
            near, far = depths[*edges.T], depths[*(edges + step).T]
            crossings = edges + step * (near / (near - far))[:, None]
            u, v = np.roll(step, 1), np.roll(step, 2)
            cells = edges[:, None] - np.array([0 * u, u, u + v, v])
            np.add.at(sums, tuple(cells.T), crossings)
            np.add.at(counts, tuple(cells.T), 1)
            quads.append(np.where((near > 0)[:, None, None], cells[:, ::-1], cells))
        cells = tuple(np.moveaxis(np.concatenate(quads), -1, 0))
        corners = self.low + self.cell * sums[cells] / counts[cells][..., None]
        return corners[:, [(0, 1, 2), (0, 2, 3)]].reshape(-1, 3, 3)

    @cached_property
    def _tree(self):
        return KDTree(self.triangles.mean(axis=1))

    def own_gaps(self, points):
        gaps = map_coordinates(self.depths, ((points - self.low) / self.cell).T, order=1, cval=-9)
        near = np.flatnonzero((gaps > -0.2) & (gaps < EXACT + 0.2))
        for some in np.array_split(near, 1 + len(near) // 20_000):
            nearest = self._tree.query(points[some], 6)[1]
            gaps[some] = to_triangles(points[some], self.triangles[nearest])
        return gaps


def to_triangles(points, corners):
    """Return the distance from each point to the nearest of its own triangles."""
    sides, offsets = np.roll(corners, -1, axis=-2) - corners, points[:, None, None] - corners
    shares = np.clip((offsets * sides).sum(-1) / ((sides * sides).sum(-1) + 1e-18), 0, 1)
    to_sides = size(offsets - shares[..., None] * sides).min(axis=-1)
    normals = np.cross(sides[..., :1, :], sides[..., 1:2, :])
    is_over = ((np.cross(sides, offsets) * normals).sum(-1) > 0).all(axis=-1)
    to_plane = np.abs((offsets * normals).sum(-1) / (size(normals) + 1e-18))[..., 0]
    return np.where(is_over, to_plane, to_sides).min(axis=1, initial=np.inf)


def wall(low, high, axis, hole=None):
    """Return the boxes of a wall across an axis. A hole is the corners of a box."""
    if hole is None:
        return [(low, high)]
    boxes, low, high = [], np.array(low, float), np.array(high, float)
    for along in (each for each in range(3) if each != axis):
        is_along = np.arange(3) == along
        boxes += [
            (low, np.where(is_along, hole[0], high)),
            (np.where(is_along, hole[1], low), high),
        ]
        low, high = np.where(is_along, hole[0], low), np.where(is_along, hole[1], high)
    return [(low, high) for low, high in boxes if (high - low > 1e-6).all()]
