"""Chooses goals for game code, by asking for routes."""

from cmath import rect
from collections.abc import Callable
from itertools import pairwise
from math import hypot, inf, sqrt, tau

import numpy as np

from steering._simulation.enquiries import Spots
from steering._storage.layout import NO_ELEVATION

# The corners and the end of one agent's way to a point and its height, or None.
Finder = Callable[[tuple[complex, float]], Spots | None]

# One who is shut in draws in ever smaller circles: so many points in each of so many.
DRAWS = 12
CIRCLES = 8
DRAWS_IN_AIR = 2  # times as many, as more of a ball lies outside a level


def random_point(
    find: Finder, start: tuple[complex, float], distance: float, rng: np.random.Generator
) -> tuple[complex, float]:
    """Return a point within a distance that can be reached, or else the start."""
    center, elevation = start
    for attempt in range(DRAWS * CIRCLES):
        radius = distance / 2 ** (attempt // DRAWS)
        share, turn, rise = rng.random(3)
        point = center + rect(radius * sqrt(share), tau * turn)
        # A point that is far above its floor stands for none, so then the nearest floor is tried.
        way = find((point, elevation + radius * (rise - 0.5))) or find((point, NO_ELEVATION))
        if way and abs(way[-1][0] - center) <= distance:
            return way[-1]
    return start


def random_point_in_air(
    find: Finder, start: tuple[complex, float], distance: float, rng: np.random.Generator
) -> tuple[complex, float]:
    """The same in a ball."""
    for attempt in range(DRAWS * CIRCLES * DRAWS_IN_AIR):
        radius = distance / 2 ** (attempt // (DRAWS * DRAWS_IN_AIR))
        way = rng.normal(size=3)
        x, y, rise = way * (radius * rng.random() ** (1 / 3) / np.linalg.norm(way))
        if find(point := (start[0] + complex(x, y), start[1] + rise)):
            return point
    return start


def nearest_goal(find: Finder, start: tuple[complex, float], goals: Spots) -> int:
    """Return the index of the goal with the shortest way, or -1. No way beats the straight line."""
    best, shortest = -1, inf
    for straight, index in sorted((abs(goal[0] - start[0]), at) for at, goal in enumerate(goals)):
        if straight >= shortest:
            break
        if way := find(goals[index]):
            length = sum(hypot(abs(b[0] - a[0]), b[1] - a[1]) for a, b in pairwise([start, *way]))
            length += abs(goals[index][0] - way[-1][0])
            best, shortest = (index, length) if length < shortest else (best, shortest)
    return best
