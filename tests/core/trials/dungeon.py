"""Tile maps like a game's: ragged rooms with pillars, joined by corridors."""

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse import csgraph

ROWS, COLUMNS, PLOT = 4, 3, 20  # each room stands on a square plot of cells


def dig(random, corridor):
    """Return the blocked cells, cells in a row in the first room, and open cells of other rooms.

    A cell is column + row * 1j.
    """
    free = np.zeros((ROWS * PLOT, COLUMNS * PLOT), bool)
    plots = np.indices((ROWS, COLUMNS)).reshape(2, -1).T
    middles = plots * PLOT + PLOT // 2 + random.integers(-2, 3, plots.shape)
    for y, x in middles:
        high, wide = random.integers(4, 8, 2)
        free[y - high : y + high, x - wide : x + wide] = True
    rim = free & ~ndimage.binary_erosion(free)
    free &= ~(rim & (random.random(free.shape) < 0.3))
    free &= ~ndimage.binary_dilation(random.random(free.shape) < 0.012, np.ones((2, 2)))
    adjacent = np.abs(plots[:, None] - plots).sum(axis=2) == 1
    tree = csgraph.minimum_spanning_tree(adjacent * random.uniform(1, 2, adjacent.shape))
    for a, b in zip(*tree.nonzero(), strict=True):
        (top, bottom), (left, right) = np.sort(middles[[a, b]].T)
        free[middles[a, 0] : middles[a, 0] + corridor, left : right + corridor] = True
        free[top : bottom + corridor, middles[b, 1] : middles[b, 1] + corridor] = True
    free[2:18, 8:13] = True
    hall = np.add.outer([10, 11], 1j * np.arange(3, 17)).ravel()
    parts, _ = ndimage.label(free)
    free = parts == parts[3, 10]
    # Whoever has arrived at a cell with free ones all round it leaves room to pass.
    y, x = np.nonzero(ndimage.binary_erosion(free, np.ones((3, 3))))
    return ~free, hall, (x + 1j * y)[np.maximum(x, y) >= PLOT]


def route_lengths(blocked, starts, goals):
    """Return the length of each shortest route by eight neighbours that cuts no corner."""
    free, index = ~blocked, np.arange(blocked.size).reshape(blocked.shape)
    square = free[:-1, :-1] & free[1:, 1:] & free[1:, :-1] & free[:-1, 1:]
    steps = [
        (index[:, :-1], index[:, 1:], free[:, :-1] & free[:, 1:], 1),
        (index[:-1], index[1:], free[:-1] & free[1:], 1),
        (index[:-1, :-1], index[1:, 1:], square, 2**0.5),
        (index[:-1, 1:], index[1:, :-1], square, 2**0.5),
    ]
    graph = sum(
        sparse.csr_array((np.full(ok.sum(), float(cost)), (a[ok], b[ok])), (blocked.size,) * 2)
        for a, b, ok, cost in steps
    )
    starts, goals = (
        index[cell.imag.astype(int), cell.real.astype(int)] for cell in (starts, goals)
    )
    return csgraph.dijkstra(graph, directed=False, indices=starts)[np.arange(len(goals)), goals]
