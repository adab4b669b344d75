"""Families in which agents cannot pass each other, so that someone has to back out."""

import numpy as np

from .families import APART, PEDESTRIAN, RTS_UNIT, WALKER, family
from .level import Group, Layout, Role
from .rooms import Rooms
from .shapes import passages, rectangle, scatter

MANNERS = [RTS_UNIT, PEDESTRIAN, WALKER, ("navigate",), ("navigate", "sidestep", "settle")]


def tiles_except(free, columns, rows, tile):
    cells = [(x, y) for x in range(columns) for y in range(rows) if (x, y) not in free]
    return [tile * rectangle(x, y, x + 1, y + 1) for x, y in cells]


def between_two_yards(rng, length, groups):
    """Two yards with a straight passage between them, along y = 0."""
    half = rng.uniform(1.1, 2.3) / 2
    walls = [rectangle(0, half, length, 9), rectangle(0, -9, length, -half)]
    return Layout(rectangle(-16, -9, length + 16, 9), walls, groups, longest_walk=30 + 3 * length)


@family
def footbridge(rng):
    """Two crowds with any manners cross a long passage, each agent to a spot of its own."""
    length, behaviors = rng.uniform(0.2, 14), MANNERS[rng.integers(len(MANNERS))]
    yards, groups = [((-14, -7), (-2, 7)), ((length + 2, -7), (length + 14, 7))], []
    for start, end in (yards, yards[::-1]):
        count = rng.integers(1, 21)
        starts, goals = scatter(rng, count, *start, APART), scatter(rng, count, *end, 1.6)
        sizes, speeds = rng.uniform(0.7, 1, count), rng.uniform(0.7, 1.3, count)
        groups.append(Group(starts, behaviors, goals=goals, sizes=sizes, speeds=speeds))
    return between_two_yards(rng, length, groups)


@family
def loiterers(rng):
    """Idle friends stand in and at the only passage. A squad gets through, and they go back."""
    length = rng.uniform(4, 12)
    posts = [(rng.uniform(0.5, length - 0.5), 0), (-1.5, rng.uniform(-1, 1)), (length + 1.5, 0)]
    squad = scatter(rng, rng.integers(1, 13), (-14, -7), (-3, 7), APART)
    groups = [
        Group(np.array(posts), RTS_UNIT, Role.IDLE),
        Group(squad, RTS_UNIT, goal=np.array([length + 10, rng.uniform(-4, 4)])),
    ]
    return between_two_yards(rng, length, groups)


@family
def warren(rng):
    """A few agents cross a maze that is one body wide, from both sides."""
    columns, rows, tile = int(rng.integers(3, 5)), int(rng.integers(3, 5)), rng.uniform(1.15, 1.9)
    free = {(2 * x + 1, 2 * y + 1) for x in range(columns) for y in range(rows)}
    ways = passages(rng, columns, rows, loops=0.3)
    free |= {(a[0] + b[0] + 1, a[1] + b[1] + 1) for (a, b), is_open in ways.items() if is_open}
    free |= {(0, 1), (2 * columns, 2 * rows - 1)}
    width, height = tile * (2 * columns + 1), tile * (2 * rows + 1)
    yards, groups = [((-11, 1), (-2, height - 1)), ((width + 2, 1), (width + 11, height - 1))], []
    for start, end in (yards, yards[::-1]):
        count = rng.integers(1, 8)
        starts, goals = scatter(rng, count, *start, APART), scatter(rng, count, *end, 1.6)
        groups.append(Group(starts, MANNERS[rng.integers(3)], goals=goals))
    walls = tiles_except(free, 2 * columns + 1, 2 * rows + 1, tile)
    return Layout(rectangle(-12, 0, width + 12, height), walls, groups, 20 + tile * len(free))


@family
def dead_end(rng):
    """Some agents leave a dead end while another goes to its far end."""
    length, half = rng.uniform(4, 10), rng.uniform(1.15, 1.9) / 2
    walls = [rectangle(0, half, length, 9), rectangle(0, -9, length, -half)]
    inside = np.array([(length - 0.7 - 1.3 * place, 0) for place in range(rng.integers(1, 4))])
    groups = [
        Group(inside, RTS_UNIT, goals=scatter(rng, len(inside), (-15, -7), (-6, 7), 2)),
        Group(np.array([(rng.uniform(-1, 0.3), 0)]), RTS_UNIT, goals=inside[:1]),
    ]
    return Layout(rectangle(-16, -9, length, 9), walls, groups, longest_walk=20 + 3 * length)


@family
def parade(rng):
    """A crowd goes through doors to close ranks, where the first to arrive wall in the last."""
    rooms = Rooms(rng, narrowest_door=1.2)
    start, end = rooms.farthest()
    ranks = np.mgrid[0 : rng.integers(2, 7), 0 : rng.integers(2, 7)].reshape(2, -1).T
    goals = rooms.center(end) + (ranks - ranks.mean(axis=0)) * rng.uniform(1.1, 1.6)
    starts = rooms.scatter(rng, start, len(goals), APART)
    return rooms.layout([Group(starts, MANNERS[rng.integers(3)], goals=goals)])


@family
def sentries(rng):
    """Immovable sentries stand in the nearer of two doors, and in a curved line behind it."""
    half, far = rng.uniform(1.2, 2.5) / 2, rng.uniform(6, 12)
    walls = [rectangle(0, -14, 1, -half), rectangle(0, half, 1, far), rectangle(0, far + 2, 1, 15)]
    arc = np.exp(1j * np.linspace(-1.2, 1.2, 10)) * 4 + 3
    sentries = np.vstack(
        [[(0.5, -0.55), (0.5, 0.55)] if half > 1.06 else [(0.5, 0)], np.c_[arc.real, arc.imag]]
    )
    squad = scatter(rng, rng.integers(1, 16), (-14, -7), (-3, 7), APART)
    groups = [Group(sentries, role=Role.IMMOVABLE), Group(squad, RTS_UNIT, goal=np.array([14, 0]))]
    return Layout(rectangle(-16, -14, 22, 15), walls, groups, longest_walk=40 + 2 * far)
