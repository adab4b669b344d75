"""Levels of cells with passages between them. Lengths are in body widths."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.csgraph import shortest_path

from tests.core.levels.shapes import passages, rectangle


@dataclass
class Ground:
    bounds: np.ndarray
    walls: list[np.ndarray]
    centers: np.ndarray
    side: float  # of a cell
    joined: np.ndarray  # (cells, cells)

    @property
    def steps(self):
        """The number of passages between each two cells."""
        return shortest_path(self.joined, unweighted=True)

    @property
    def on_loop(self):
        """Which cells are left when dead ends are taken away, again and again."""
        left = np.ones(len(self.centers), bool)
        for _ in self.centers:
            left &= self.joined[:, left].sum(axis=1) > 1
        return left

    @property
    def longest_walk(self):
        return 1.5 * (self.steps.max() + 1) * np.linalg.norm(self.centers[1] - self.centers[0])

    def spots(self, rng, cells):
        """Return a random point in each of some cells, clear of the walls."""
        play = max(self.side / 2 - 1, 0)
        return self.centers[cells] + rng.uniform(-play, play, (*np.shape(cells), 2))


def cells(rng, columns, rows, side, thickness, doors, loops):
    """`doors` is the range of their widths. As wide as the cells, they make streets."""
    pitch, joined, walls = side + thickness, np.zeros((columns * rows,) * 2, bool), []
    for (a, b), is_open in passages(rng, columns, rows, loops).items():
        across = int(a[0] == b[0])
        near, start = a[across] * pitch + side, a[1 - across] * pitch
        ends = [start - thickness, start + pitch]
        if is_open:
            width = rng.uniform(*doors)
            at = start + rng.uniform(0, side - width)
            ends[1:1] = [at, at + width]
            joined[a[0] * rows + a[1], b[0] * rows + b[1]] = True
        for low, high in zip(ends[::2], ends[1::2], strict=True):
            walls.append(rectangle(near, low, near + thickness, high)[:, [across, 1 - across]])
    centers = np.array([(x, y) for x in range(columns) for y in range(rows)]) * pitch + side / 2
    bounds = rectangle(0, 0, columns * pitch - thickness, rows * pitch - thickness)
    return Ground(bounds, walls, centers, side, joined | joined.T)


def house(rng, loops=0.3):
    size = rng.integers(2, 5), rng.integers(2, 4)
    return cells(rng, *size, rng.uniform(7, 14), rng.choice([0.3, 1, 3]), (1.4, 3), loops)


def town(rng, loops=0.15):
    size, width = (rng.integers(3, 7), rng.integers(3, 6)), rng.uniform(1.6, 5)
    return cells(rng, *size, width, rng.uniform(3, 10), (width, width), loops)
