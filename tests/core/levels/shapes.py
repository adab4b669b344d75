"""The parts from which families build their layouts."""

import numpy as np


def rectangle(x0, y0, x1, y1):
    return np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], float)


def centered(half_size):
    """Return a rectangle round the origin."""
    return rectangle(-1, -1, 1, 1) * half_size


def scatter(rng, count, low, high, apart):
    """Return random points in a box that keep a distance. If room runs out, it starts again."""
    while True:
        points = []
        for point in rng.uniform(low, high, (100 * count, 2)):
            if all(np.linalg.norm(point - other) >= apart for other in points):
                points.append(point)
            if len(points) == count:
                return np.array(points)


def passages(rng, columns, rows, loops):
    """Return, for each pair of neighbouring cells of a grid, whether the way between them is open.

    Enough are open to connect all cells. Each of the others is open with the chance `loops`.
    """
    cells = [(x, y) for x in range(columns) for y in range(rows)]
    pairs = [((x, y), to) for x, y in cells for to in ((x + 1, y), (x, y + 1)) if to in cells]
    region = {cell: number for number, cell in enumerate(cells)}
    is_open = {}
    for index in rng.permutation(len(pairs)):
        a, b = pairs[index]
        is_open[a, b] = region[a] != region[b] or rng.random() < loops
        region = {cell: region[a] if old == region[b] else old for cell, old in region.items()}
    return is_open
