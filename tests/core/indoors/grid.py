"""The shortest way through a shape by brute force: Dijkstra on a fine grid, then pulled taut."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from tests.core.helpers import size

CELL = 0.25  # body widths. An opening 25% wider than the body then has a row of free points
ROOM = 0.499
_STEPS = (np.indices((3, 3, 3)).reshape(3, -1).T - 1)[14:]


def shortest(shape, start, goal, longest=np.inf):
    """Return the length of the shortest way. It is infinite if there is none up to `longest`."""
    ends = shape.to_own(np.array([start, goal]))
    counts = np.ceil((shape.high - shape.low) / CELL).astype(int) + 1
    points = shape.low + CELL * np.moveaxis(np.indices(counts), 0, -1)
    is_free = size(points - ends[0]) + size(points - ends[1]) <= longest + 1
    is_free[is_free] = shape.own_gaps(points[is_free]) >= ROOM
    points = points[is_free]
    numbers = np.full(counts + 2, -1, np.int32)
    numbers[1:-1, 1:-1, 1:-1][is_free] = np.arange(len(points))
    pairs, lengths = [], []
    for step in _STEPS:
        others = np.roll(numbers, tuple(-step), (0, 1, 2))
        both = (numbers >= 0) & (others >= 0)
        pairs.append((numbers[both], others[both]))
        lengths.append(np.full(both.sum(), size(step)))
    graph = coo_array((np.concatenate(lengths), np.hstack(pairs)), (len(points),) * 2)
    first, last = (size(points - end).argmin() for end in ends)
    costs, before = dijkstra(graph.tocsr(), False, first, return_predecessors=True)
    if np.isinf(costs[last]):
        return np.inf
    way = [last]
    while way[-1] != first:
        way.append(before[way[-1]])
    return length_of(taut(shape, np.vstack([ends[1], points[way], ends[0]])))


def taut(shape, way):
    """Return the corners of a way that are left when it goes straight wherever it can."""
    kept = [0]
    while kept[-1] < len(way) - 1:
        start, later = way[kept[-1]], way[kept[-1] + 1 :]
        shares = np.linspace(0, 1, int(size(later - start).max() / 0.2) + 2)[:, None, None]
        lines = start + shares * (later - start)
        is_free = (
            (shape.own_gaps(lines.reshape(-1, 3)) >= ROOM).reshape(lines.shape[:2]).all(axis=0)
        )
        kept.append(kept[-1] + 1 + np.flatnonzero(is_free).max(initial=0))
    return way[kept]


def length_of(way):
    return size(np.diff(way, axis=0)).sum()
