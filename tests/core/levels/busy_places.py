"""Families in which many ways cross or end."""

import numpy as np

from .families import APART, PEDESTRIAN, RTS_UNIT, family
from .level import Group, Layout
from .rooms import Rooms
from .shapes import centered, rectangle, scatter


def turned(points, angle):
    cos, sin = np.cos(angle), np.sin(angle)
    return np.asarray(points, float) @ [[cos, sin], [-sin, cos]]


@family
def crossroads(rng):
    """Four squads cross one junction of narrow streets, from yard to yard."""
    half, length, walls, groups = rng.uniform(1.3, 3) / 2, rng.uniform(3, 8), [], []
    far, turn = length + 14, rng.integers(1, 4) * np.pi / 2
    for angle in np.arange(4) * np.pi / 2:
        walls.append(turned(rectangle(half, half, length, length), angle))
        fence = [(length - 0.5, length), (length, length - 0.5), (far, far - 0.5), (far - 0.5, far)]
        walls.append(turned(fence, angle))
        squad = scatter(rng, rng.integers(2, 11), (length + 4, -4), (far - 1, 4), APART)
        goal = turned((length + 8, 0), angle + turn)
        goal += turned((0, rng.choice([-3, 3])), np.arctan2(goal[1], goal[0]))
        groups.append(Group(turned(squad, angle), RTS_UNIT, goal=goal))
    return Layout(centered(far), walls, groups, longest_walk=2 * far)


@family
def forest(rng):
    """Agents of all sizes and speeds cross a wood, whose trees the largest just fit between."""
    walls = []
    for center in scatter(rng, 22, (-12, -10), (12, 10), apart=4.1):
        angles = np.sort(rng.uniform(0, 1.2, 5) + np.arange(5) * 2 * np.pi / 5)
        walls.append(
            center + rng.uniform(0.5, 0.9) * np.column_stack([np.cos(angles), np.sin(angles)])
        )
    groups = []
    for side in (1, -1):
        count = rng.integers(4, 16)
        starts, goals = (scatter(rng, count, (15, -11), (25, 11), 2.4) for _ in range(2))
        sizes, speeds = rng.choice([0.5, 1, 1, 2], count), rng.uniform(0.6, 1.5, count)
        behaviors = [RTS_UNIT, PEDESTRIAN][rng.integers(2)]
        groups.append(
            Group(starts * side, behaviors, goals=-goals * side, sizes=sizes, speeds=speeds)
        )
    return Layout(centered((27, 14)), walls, groups, longest_walk=80)


@family
def muster(rng):
    """Everyone in a house is called to one point, which may lie by a wall or a door."""
    rooms = Rooms(rng, narrowest_door=1.3)
    starts = np.vstack(
        [rooms.scatter(rng, cell, rng.integers(3, 15), APART) for cell in rooms.cells]
    )
    cell = rooms.cells[rng.integers(len(rooms.cells))]
    goal = rooms.center(cell) + turned((rng.uniform(0, 5.4), 0), rng.integers(4) * np.pi / 2)
    return rooms.layout(
        [Group(starts, RTS_UNIT, goal=goal, speeds=rng.uniform(0.7, 1.3, len(starts)))]
    )
