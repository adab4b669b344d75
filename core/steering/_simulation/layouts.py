"""The layout in which a group moves, and the places in which it ends."""

import cmath
import heapq
import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from steering._math.vectors import as_pairs, xs, ys

Spot = tuple[complex, float, int]  # a point, its height and its polygon

# In summed radii: the least distance between places, and that in a layout which is made anew.
CLOSEST = 1.05
ROOMY = 1.25
STRAY = 8.0  # radii. Members that are twice as far from all others are no part of a layout
TRIES = 3  # neighbouring places from which one is walked to, if the point does not see it
# Times the size of the group. So many places are looked at, before the rest shares the point.
FARTHEST = 40
_AROUND = [(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)]
_HEXAGON = ((1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1))
_SLANT = cmath.rect(1, math.pi / 3)


class _Taken:
    """Discs that keep their distance, each listed in the squares that it covers."""

    def __init__(self, radii: np.ndarray) -> None:
        self._side = max(4 * float(np.median(radii)), float(radii.max()) / 4)
        self._squares: dict[tuple[int, ...], list[tuple[complex, float]]] = {}

    def take(self, point: complex, radius: float) -> bool:
        """Add a disc if there is room for it."""
        reach = CLOSEST * radius
        spans = (
            range(int((part - reach) // self._side), int((part + reach) // self._side) + 1)
            for part in (xs(point), ys(point))
        )
        lists = [self._squares.setdefault(square, []) for square in itertools.product(*spans)]
        if any(abs(point - at) < reach + size for each in lists for at, size in each):
            return False
        for each in lists:
            each.append((point, reach))
        return True


def layout_of(positions: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Return offsets from the group's middle: as it stands, or a disc if it is scattered."""
    offsets = positions - positions.mean()
    if _hangs_together(offsets, STRAY * float(radii.max())):
        for stretch in (1.0, 1.2):  # A heap is tighter than agents can walk into.
            taken = _Taken(radii)
            fitting = sum(map(taken.take, (offsets * stretch).tolist(), radii.tolist()))
            if fitting >= 0.9 * len(radii):
                return np.asarray(offsets * stretch)
    reach = math.isqrt(len(radii)) + 1
    columns, rows = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1)
    lattice = (columns + rows * _SLANT) * (2 * ROOMY * float(radii.max()))
    disc = lattice[np.argsort(np.abs(lattice).astype(np.float32), kind="stable")[: len(radii)]]
    return np.asarray(disc[_matching(offsets, disc)] - disc.mean())


def _hangs_together(points: np.ndarray, side: float) -> bool:
    squares = set(map(tuple, ((as_pairs(points) - as_pairs(points[0])) // side).tolist()))
    reached = [squares.pop()]
    for x, y in reached:
        touching = squares & {(x + right, y + down) for right, down in _AROUND}
        squares -= touching
        reached += touching
    return not squares


def _matching(points: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Return the index of a place for each point. Both sets are halved alike, so few ways cross."""
    chosen = np.zeros(len(points), np.intp)
    parts = [(np.arange(len(points)), np.arange(len(places)))]
    while parts:
        own, theirs = parts.pop()
        if len(own) < 2:
            chosen[own] = theirs
            continue
        along = xs if np.ptp(xs(places[theirs])) > np.ptp(ys(places[theirs])) else ys
        own = own[np.argsort(along(points[own]), kind="stable")]
        theirs = theirs[np.argsort(along(places[theirs]), kind="stable")]
        half = len(own) // 2
        parts += [(own[:half], theirs[:half]), (own[half:], theirs[half:])]
    return chosen


def places_for(site: Any, stations: np.ndarray, radii: np.ndarray) -> list[Spot]:
    """Return a spot for each of a group. Whoever finds no room gets the site's own."""
    first: Spot = site.first()
    places, taken = [first] * len(stations), _Taken(radii)
    points = first[0] + stations
    kept, displaced = np.zeros(len(stations), bool), []
    for index in np.argsort(np.abs(stations).astype(np.float32), kind="stable").tolist():
        point, radius = complex(points[index]), float(radii[index])
        spot = site.walk(first, point, radius)
        for other in () if spot else _nearest(points, kept, point):
            spot = spot or site.walk(places[other], point, radius)
        if spot and taken.take(point, radius):
            places[index], kept[index] = spot, True
        else:
            displaced.append(index)
    if displaced:
        radius = float(radii[displaced].max())
        spots = itertools.islice(_spots_round(site, radius), FARTHEST * len(stations))
        free = (spot for spot in spots if taken.take(spot[0], radius))
        found = list(itertools.islice(free, len(displaced)))
        moved = displaced[: len(found)]
        chosen = _matching(points[moved], np.array([spot[0] for spot in found]))
        for index, place in zip(moved, chosen.tolist(), strict=True):
            places[index] = found[place]
    return places


def _nearest(points: np.ndarray, chosen: np.ndarray, point: complex) -> list[int]:
    among = np.flatnonzero(chosen)
    distances = np.abs(points[among] - point).astype(np.float32)
    return list(among[np.argsort(distances, kind="stable")[:TRIES]])


def _spots_round(site: Any, radius: float) -> Iterator[Spot]:
    """Yield the spots of a lattice with half the spacing of places, the shortest walk first."""
    first: Spot = site.first()
    step = 1.001 * CLOSEST * radius
    waiting, seen = [(0, 0, (0, 0), first)], {(0, 0)}
    while waiting:
        walked, _, (column, row), spot = heapq.heappop(waiting)
        yield spot
        for right, up in _HEXAGON:
            x, y = column + right, row + up
            point = first[0] + (x + y * _SLANT) * step
            if (x, y) not in seen and (beside := site.walk(spot, point, radius)):
                seen.add((x, y))
                heapq.heappush(waiting, (walked + 1, x * x + x * y + y * y, (x, y), beside))
