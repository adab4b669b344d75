"""Says how finely each part of a 3D level must be baked, so that its cells close no gap.

Godot's baker works in square cells, and takes whole cells off the ground along each wall. Lengths
here are in radii of the agents that it bakes for.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from steering_bridge.game import gaps
from steering_bridge.messages import Refinement

# Radii are rounded by up to 4.4%. So a gap of this width is wider than every agent of its size,
# and narrower than a door that is a tenth wider than any. Wider gaps are open, and others shut.
_OPEN = 2.095
_SHUT = 1.4  # the baker itself shuts a gap that is narrower
_NARROW = 4.0  # a wider gap is left to the level's cells, if those keep it open
# Cells for each radius, and how many of them the baker takes off. Either list of the finest ends
# with one that keeps `_OPEN` open. With the quick ones, agents come nearer to a door's frame.
_GRADES = ((1.5, 1), (2.5, 2), (3.5, 3), (4.5, 4))
_EXACT = ((6.5, 6), (8.5, 8), (12.5, 11))
_QUICK = ((5.9, 5), (7.7, 6))
# From the best plan to the cheapest: its finest grades, the width below which any gap gets fine
# cells, and whether other gaps than doors count.
_PLANS = ((_EXACT, _NARROW, True), (_EXACT, 0, True), (_QUICK, 0, True), (_QUICK, 0, False))
_FINE = 1 / 8  # the largest cell for any narrow gap, where there is time
# The cells that a gap needs beside those that are taken off. A wall fills each cell that it
# touches, and outlines are straightened. The ground reaches a little beyond a ledge instead.
_SPARE_CELLS = 4.0
_SPARE_CELLS_AT_LEDGE = 3.0
# Ground may be lost this many radii and cells from a wall. So a gap's cells must reach that far.
_LOST_RADII = 1.2
_LOST_CELLS = 2.5
_SPACING = 4.0  # of the places at which a long gap is measured
# The side of a square, in cells and in radii.
_FEWEST_CELLS = 16
_MOST_CELLS = 160
_LEAST_SIDE = 4.0
_SQUARE_COST = 2500  # what a square costs beside its cells, in cells
_QUARTERS = np.array([0, 1, 1j, 1 + 1j]) / 2


@dataclass
class _Squares:
    """One level of the trees of quarters. Corners are shares of the side of the `root`."""

    root: np.ndarray
    corner: np.ndarray
    share: float
    grade: np.ndarray
    cells: np.ndarray
    cost: np.ndarray
    has_quarters: np.ndarray
    is_split: np.ndarray | bool = False


def refine(
    triangles: np.ndarray, squares: np.ndarray, radius: float, height: float, cell: float
) -> list[Refinement]:
    """Each row of `squares` is X and Z of a corner, and a side. They have cells of size `cell`."""
    coarsest = cell / radius
    most = max(_NARROW, coarsest * (2 * int(1 / coarsest) + _SPARE_CELLS))
    found = gaps.find(triangles, radius, height, _SHUT * radius, most * radius, _SPACING * radius)
    corners, sides = (squares[:, 0] + 1j * squares[:, 1]) / radius, squares[:, 2] / radius
    is_plug = (found["widest"] < _OPEN * radius) & (found["top"] - found["bottom"] > radius / 4)
    plugs = _plugs(found[is_plug], corners * radius, sides * radius, 3 * (radius + cell))
    found = found[found["widest"] >= _OPEN * radius]
    middles, widths = (found["start"] + found["end"]) / 2 / radius, found["width"] / radius
    plans = []
    for finest, narrow, has_all in _PLANS:
        cells, taken = _grades(coarsest, finest)
        spare = np.where(found["is_door"], _SPARE_CELLS, _SPARE_CELLS_AT_LEDGE)
        fits = cells * (2 * taken + spare[:, None]) <= widths[:, None]
        needed = np.where(fits, cells, cells[-1]).max(axis=1)
        fine = cells[cells <= _FINE].max(initial=cells[-1])
        needed = np.where(widths < narrow, np.minimum(needed, fine), needed)
        matters = (needed < coarsest) & (has_all | found["is_door"])
        plans.append(
            _plan(corners, sides, *_marks(middles[matters], needed[matters]), cells, taken)
        )
    return [
        Refinement(
            np.array([costs[index] for costs, _ in plans]),
            [parts[index] for _, parts in plans],
            plugs[index],
        )
        for index in range(len(squares))
    ]


def _grades(
    coarsest: float, finest: tuple[tuple[float, int], ...]
) -> tuple[np.ndarray, np.ndarray]:
    """Return the sizes of cell from the level's own down, and how many of each are taken off."""
    grades = [(coarsest, int(1 / coarsest))]
    while grades[-1][0] > 2:
        grades.append((grades[-1][0] / 2, int(2 / grades[-1][0])))
    grades += [(1 / count, taken) for count, taken in _GRADES + finest if count * coarsest > 1.01]
    if grades[-1][0] * (2 * grades[-1][1] + _SPARE_CELLS) > _OPEN:
        grades.append((1 / _EXACT[-1][0], _EXACT[-1][1]))
    cells, taken = np.array(grades).T
    return cells, taken


def _marks(points: np.ndarray, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return fewer places, and the cell that each needs. On one spot, the finest counts."""
    order = np.argsort(cells, kind="stable")
    places, first = np.unique(np.round(points[order] * 2) / 2, return_index=True)
    return places, cells[order[first]]


def _distances(points: np.ndarray, corners: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """Return how far points are outside of squares, along the axis on which that is farther."""
    offsets = points - corners - sides * (0.5 + 0.5j)
    return np.asarray(np.maximum(abs(offsets.real), abs(offsets.imag)) - sides / 2)


def _within(
    points: np.ndarray, corners: np.ndarray, sides: np.ndarray, reach: float
) -> list[np.ndarray]:
    """Return for each square the indices of the points that are within `reach` of it."""
    order = np.argsort(points.real, kind="stable")
    spans = np.searchsorted(
        points.real[order], [corners.real - reach, corners.real + sides + reach]
    )
    return [
        order[first:end][_distances(points[order[first:end]], corner, side) <= reach]
        for first, end, corner, side in zip(*spans, corners, sides, strict=True)
    ]


def _plugs(
    shut: np.ndarray, corners: np.ndarray, sides: np.ndarray, reach: float
) -> list[np.ndarray]:
    """Return for each square the two ends of the diagonal of each wall that shuts a gap."""
    start, end = shut["start"], shut["end"]
    columns = start.real, shut["bottom"], start.imag, end.real, shut["top"], end.imag
    rows = np.unique(np.column_stack(columns).astype(np.float32), axis=0)
    middles = (rows[:, 0] + rows[:, 3] + 1j * (rows[:, 2] + rows[:, 5])) / 2
    return [rows[near].reshape(-1, 3) for near in _within(middles, corners, sides, reach)]


def _plan(
    corners: np.ndarray,
    sides: np.ndarray,
    points: np.ndarray,
    needed: np.ndarray,
    cells: np.ndarray,
    taken: np.ndarray,
) -> tuple[np.ndarray, list[np.ndarray]]:
    """Return what the cheapest way to bake each square adds to its cost, and that way's parts."""
    near = _within(points, corners, sides, _LOST_RADII + _LOST_CELLS * cells[0])
    square = np.repeat(np.arange(len(near)), [len(each) for each in near])
    mark = np.concatenate(near)
    root, corner, share = np.arange(len(near)), np.zeros(len(near), complex), 1.0
    levels: list[_Squares] = []
    while len(root):
        side = sides[root] * share
        distances = _distances(
            points[mark], (corners[root] + corner * sides[root])[square], side[square]
        )
        allowed = np.maximum(needed[mark], (distances - _LOST_RADII) / _LOST_CELLS)
        largest = np.minimum(cells[0], side / _FEWEST_CELLS)
        matters = allowed < largest[square]
        square, mark = square[matters], mark[matters]
        np.minimum.at(largest, square, allowed[matters])
        grade = np.minimum(np.searchsorted(-cells, -largest), len(cells) - 1)
        count = np.ceil(side / cells[grade] - 1e-3)
        cost = np.where(count > _MOST_CELLS, np.inf, _cost(count, taken[grade]))
        goes_on = np.isin(np.arange(len(root)), square) & (side >= 2 * _LEAST_SIDE)
        levels.append(_Squares(root, corner, share, grade, count, cost, goes_on))
        first = 4 * (np.cumsum(goes_on) - 1)[square[goes_on[square]]]
        square, mark = (first[:, None] + np.arange(4)).ravel(), np.repeat(mark[goes_on[square]], 4)
        corner = (corner[goes_on, None] + _QUARTERS * share).ravel()
        root, share = np.repeat(root[goes_on], 4), share / 2
    _keep_cheaper(levels)
    extra = levels[0].cost - _cost(np.round(sides / cells[0]), taken[0])
    return extra, _parts(levels, taken)


def _cost(count: np.ndarray, taken: np.ndarray) -> np.ndarray:
    return np.asarray((count + 2 * (taken + 3)) ** 2 + _SQUARE_COST)


def _keep_cheaper(levels: list[_Squares]) -> None:
    """Give each square the cost of its quarters, if that is less."""
    for lower, upper in pairwise(reversed(levels)):
        quarters = np.full(len(upper.cost), np.inf)
        quarters[upper.has_quarters] = lower.cost.reshape(-1, 4).sum(axis=1)
        upper.is_split, upper.cost = quarters < upper.cost, np.minimum(quarters, upper.cost)


def _parts(levels: list[_Squares], taken: np.ndarray) -> list[np.ndarray]:
    is_used = np.ones(len(levels[0].root), bool)
    tables = []
    for level in levels:
        goes_on = is_used & level.is_split
        shares = np.full(len(is_used), level.share)
        columns = level.corner.real, level.corner.imag, shares, level.cells, taken[level.grade]
        tables.append(np.column_stack([level.root, *columns])[is_used & ~goes_on])
        is_used = np.repeat(goes_on[level.has_quarters], 4)
    table = np.concatenate(tables)
    table = table[np.argsort(table[:, 0], kind="stable")]
    return [
        rows.ravel() for rows in np.split(table[:, 1:], np.flatnonzero(np.diff(table[:, 0])) + 1)
    ]
