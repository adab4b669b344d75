"""A random grid of square rooms with doors. Lengths are in body widths."""

import numpy as np
from scipy.sparse.csgraph import shortest_path

from .level import Layout
from .shapes import passages, rectangle, scatter

WALL_THICKNESSES = [0.3, 1, 3]  # a thick wall makes each door a short corridor
DOOR_VARIATION = 1.6  # the widest door is this much wider than the narrowest


class Rooms:
    def __init__(self, rng, narrowest_door):
        columns, rows = int(rng.integers(2, 4)), int(rng.integers(1, 3))
        self.side, self.thickness = rng.uniform(12, 15), rng.choice(WALL_THICKNESSES)
        self.pitch = self.side + self.thickness
        self.bounds = rectangle(0, 0, *(np.array([columns, rows]) * self.pitch - self.thickness))
        self.cells = [(x, y) for x in range(columns) for y in range(rows)]
        self.walls = []
        walks = np.zeros((len(self.cells), len(self.cells)))
        for (a, b), is_open in passages(rng, columns, rows, loops=0.3).items():
            if not is_open:
                self._add_wall(a, b)
                continue
            width = rng.uniform(narrowest_door, narrowest_door + DOOR_VARIATION)
            door = self._add_wall(a, b, door=(rng.uniform(0, self.side - width), width))
            legs = np.linalg.norm([self.center(a) - door, self.center(b) - door], axis=1)
            walks[self.cells.index(a), self.cells.index(b)] = legs.sum()
        self.distances = shortest_path(walks + walks.T)

    def _add_wall(self, a, b, door=None):
        """Part two rooms. `door` is (offset along the wall, width); its middle is returned."""
        across = int(a[0] == b[0])  # the axis that leads from one room to the other
        axes = [across, 1 - across]
        near, start = a[across] * self.pitch + self.side, a[1 - across] * self.pitch
        ends, middle = [start - self.thickness, start + self.pitch], None
        if door:
            at, width = start + door[0], door[1]
            ends[1:1] = [at, at + width]
            middle = np.array([near + self.thickness / 2, at + width / 2])[axes]
        for low, high in zip(ends[::2], ends[1::2], strict=True):
            self.walls.append(rectangle(near, low, near + self.thickness, high)[:, axes])
        return middle

    def center(self, cell):
        return np.array(cell) * self.pitch + self.side / 2

    def scatter(self, rng, cell, count, apart, margin=1.0):
        """Return random points in a room, at least `margin` from its walls."""
        half = self.side / 2 - margin
        return scatter(rng, count, self.center(cell) - half, self.center(cell) + half, apart)

    def farthest(self):
        """Return the two rooms with the longest walk between them."""
        a, b = np.unravel_index(self.distances.argmax(), self.distances.shape)
        return self.cells[a], self.cells[b]

    def layout(self, groups):
        return Layout(self.bounds, self.walls, groups, self.distances.max() + self.side)
