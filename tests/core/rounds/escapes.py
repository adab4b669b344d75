"""A hunter takes the shortest way to a faster prey, which has a way out.

caught  the two touched
"""

import numpy as np
import shapely

from tests.core.helpers import size
from tests.core.levels.level import Group, Layout
from tests.core.levels.shapes import centered, rectangle, scatter

from .grounds import house, town

CHASE = 400  # body widths that the hunter runs
SIDE_STREET = 500  # its length, which outlasts the chase
TOUCH = 1.1  # body widths between the centres


def pair(rng, hunter, prey):
    share = rng.uniform(0.4, 0.9)
    return [
        Group(np.array([hunter]), ("navigate",), speeds=share),
        Group(np.array([prey]), ("escape",)),
    ]


def with_loop(rng, make):
    """The prey may start in a dead end, but it is nearer to a loop than the hunter is to that."""
    while True:
        ground = make(rng)
        steps, loop = ground.steps, np.flatnonzero(ground.on_loop)
        if not len(loop):
            continue
        prey = rng.integers(len(steps))
        entry = loop[steps[prey, loop].argmin()]
        far = np.flatnonzero((steps[entry] >= 2 * steps[prey, entry] + 1) & (steps[prey] > 1))
        if len(far):
            groups = pair(rng, *ground.spots(rng, [rng.choice(far), prey]))
            return Layout(ground.bounds, ground.walls, groups, 0)


def rooms(rng):
    return with_loop(rng, house)


def streets(rng):
    return with_loop(rng, town)


def yard(rng):
    """A walled yard with a few blocks of any shape, the first of which is large."""
    walls = []
    for center in scatter(rng, rng.integers(1, 5), (-12, -8), (12, 8), apart=13):
        half = rng.uniform(0.5 if walls else 2.5, 4, 2)
        corners = centered(half) @ (1, 1j) * np.exp(1j * rng.uniform(0, np.pi))
        if rng.random() < 0.3:
            corners = half.max() * np.exp(2j * np.pi * np.arange(14) / 14)
        walls.append(center + np.column_stack([corners.real, corners.imag]))
    solid = shapely.union_all([shapely.Polygon(wall) for wall in walls])
    while True:
        starts = scatter(rng, 2, (-18, -14), (18, 14), apart=14)
        if shapely.distance(solid, shapely.points(starts)).min() > 1:
            return Layout(centered((20, 16)), walls, pair(rng, *starts), 0)


def side_street(rng):
    """A street ends in a wall, some way past the mouth of a side street."""
    half, width, depth = rng.uniform(1, 2.5), rng.uniform(1.6, 4), rng.uniform(3, 25)
    slant = np.exp(1j * rng.uniform(0.9, np.pi - 0.9))
    side = (rectangle(0, -width / 2, SIDE_STREET, width / 2) @ (1, 1j)) * slant
    side = shapely.Polygon(np.column_stack([side.real, side.imag])) & shapely.box(-1e3, 0, 1e3, 1e3)
    outline = (shapely.box(-40, -half, 4 + depth, half) | side).simplify(1e-6)
    prey = np.array([rng.uniform(-15, -3), rng.uniform(-1, 1) * (half - 0.6)])
    groups = pair(rng, (prey[0] - rng.uniform(5, 20), 0), prey)
    return Layout(np.array(outline.exterior.coords)[:-1], [], groups, 0)


def play(rng, level, world, spawned, step):
    hunter, prey = spawned
    hunter.target, prey.target = prey, hunter
    while world.time * hunter.max_speed[0] < CHASE * level.body_width:
        hunter_at, prey_at = step()
        if size(hunter_at - prey_at) < TOUCH * level.body_width:
            return {"caught"}
    return set()
