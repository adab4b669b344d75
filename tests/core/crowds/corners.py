"""Crowds that should keep their width.

jam      someone is not through by the deadline
narrows  a bend or a gate takes far longer than the same crowd needs on a straight way
"""

import numpy as np
import shapely

from tests.core.levels.families import PEDESTRIAN, RTS_UNIT, WALKER
from tests.core.levels.shapes import rectangle

from .runs import family

SLOWEST = 1.5  # times as long as on a straight way
SPACING = 1.4  # between the centres in a block
MANNERS = [PEDESTRIAN, RTS_UNIT, WALKER]


def block(rng, columns, rows, center, spacing=SPACING):
    points = np.mgrid[0:columns, 0:rows].reshape(2, -1).T * spacing
    return points - points.mean(axis=0) + center + rng.uniform(-0.1, 0.1, points.shape)


def time_to_clear(stage, is_through, seconds):
    """Take away those who are through. Returns how long it takes until all are."""

    def is_empty():
        agents = stage.world.agents()
        agents[is_through(stage.at(agents))].remove()
        return not len(stage.world)

    return stage.play(seconds, is_empty)


def pass_through(stage, starts, manners, is_through, walk):
    """Return the time taken over that of the longest walk."""
    taken = time_to_clear(stage, is_through, 6 * walk / stage.pace)
    stage.check(not len(stage.world), "jam")
    straight = stage.emptied()
    straight.spawn(starts - (starts[:, 0].min(), starts[:, 1].mean()), manners, (walk + 60, 0))
    usual = time_to_clear(straight, lambda points: points[:, 0] > walk, taken)
    stage.check(taken < SLOWEST * usual, "narrows")
    return taken * stage.pace / walk


@family
def bends(rng, stage):
    """A crowd that fills a corridor follows it round one or two bends, to either hand."""
    width, rows = rng.uniform(6, 13), rng.integers(6, 13)
    turns = rng.choice([-1, 1], 2) * rng.uniform(1, 1.9, 2) * (1, rng.random() < 0.5)
    ways = np.exp(1j * np.cumsum([0, *turns]))
    line = np.cumsum([-SPACING * rows - 16, SPACING * rows + 16, *(ways[1:] * (2.5 * width, 60))])
    line = np.column_stack([line.real, line.imag])
    ground = shapely.LineString(line).buffer(width / 2, cap_style="flat", join_style="mitre")
    stage.build(np.array(ground.exterior.coords)[:-1])
    starts = block(rng, rows, int(width / SPACING), (-SPACING * rows / 2 - 14, 0))
    onward = np.array([ways[2].real, ways[2].imag])
    manners = MANNERS[rng.integers(3)]
    stage.spawn(starts, manners, line[3] - 3 * onward)
    walk = SPACING * rows + 14 + 2.5 * width + 12

    def is_through(points):
        beside = np.abs((points - line[2]) @ (-onward[1], onward[0]))
        return ((points - line[2]) @ onward > 12) & (beside < width / 2)

    return pass_through(stage, starts, manners, is_through, walk)


@family
def gates(rng, stage):
    """A crowd passes a gate as wide as itself, toward a goal far to one side behind it."""
    width, thickness, side = rng.uniform(6, 12), rng.choice([0.3, 1, 3]), rng.choice([-1, 1])
    walls = [rectangle(0, width / 2, thickness, 60), rectangle(0, -60, thickness, -width / 2)]
    stage.build(rectangle(-45, -60, 30, 60), walls)
    rows, middle = rng.integers(7, 13), np.array([-22, rng.uniform(-8, 8)])
    starts = block(rng, rows, int(width / SPACING), middle)
    manners = MANNERS[rng.integers(3)]
    stage.spawn(starts, manners, (rng.uniform(8, 25), side * 55))
    walk = np.linalg.norm(starts - (0, side * width / 2), axis=1).max() + thickness + 12

    def is_through(points):
        return (points[:, 0] > 0) & (side * points[:, 1] > width / 2 + 12)

    return pass_through(stage, starts, manners, is_through, walk)
