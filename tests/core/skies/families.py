"""Each family makes a Sky from a random generator."""

import zlib
from dataclasses import replace

import numpy as np

from tests.core.helpers import size
from tests.core.levels.level import SCALES, TICK_RATES

from .sky import Ball, Block, Hills, Inside, Sky, Tower, gaps

FAMILIES = {}
AVOIDERS = ("obstacle_avoidance", "containment", "fuzzy_containment")
BIRD = ("flocking", "wander", "containment")


def family(function):
    FAMILIES[function.__name__] = function
    return function


def make(name, seed):
    rng = np.random.default_rng([seed, zlib.crc32(name.encode())])
    sky = FAMILIES[name](rng)
    return replace(sky, scale=SCALES[seed % len(SCALES)], dt=1 / rng.choice(TICK_RATES))


def orders(rng):
    return ("arrive", str(rng.choice(AVOIDERS)), "avoid_agents", "settle")


def free_spots(rng, shapes, low, high, count, room=1.0, within=np.inf):
    """Return spots that are `room` from all surfaces, at most `within` from one, and apart."""
    spots = []
    while len(spots) < count:
        tries = rng.uniform(low, high, (200, 3))
        gap = np.broadcast_to(gaps(shapes, tries), len(tries))
        for spot in tries[(gap > room) & (gap <= within)]:
            if not spots or size(np.array(spots) - spot).min() > 1.5:
                spots.append(spot)
    return np.array(spots[:count])


def room(rng, side, height):
    """Return a keep-inside box away from the origin, and its corners."""
    low = rng.uniform(-100, 100, 3)
    span = np.array([*rng.uniform(*side, 2), rng.uniform(*height)])
    return Inside(Block(low + span / 2, span / 2)), low, low + span


def clutter(rng, low, high, count):
    """Buildings, long walls, floating slabs, round towers and balls. They may overlap."""
    shapes, span = [], high - low
    for kind in rng.choice(5, count, p=[0.45, 0.1, 0.25, 0.1, 0.1]):
        spot, angle = rng.uniform(low, high), rng.choice([0, rng.uniform(0, np.pi)])
        tall = rng.uniform(0.2, 1.1 if kind != 1 else 0.7) * span[2]
        if kind < 2:
            half = rng.uniform(1, 5, 2) if kind == 0 else (rng.uniform(6, 16), 0.3)
            shapes.append(Block(np.append(spot[:2], low[2]), np.append(half, tall), angle))
        elif kind == 2:
            shapes.append(Block(spot, rng.uniform((1, 1, 0.2), (6, 6, 3)), angle))
        elif kind == 3:
            shapes.append(Tower(np.append(spot[:2], low[2] + tall), rng.uniform(0.3, 4)))
        else:
            shapes.append(Ball(spot, rng.uniform(1, 5)))
    return shapes


def landscape(rng, steepness):
    """Return rolling hills with ridges, and the corners of the air over them."""
    cell, origin = rng.uniform(1, 4), rng.uniform(-100, 100, 2)
    y, x = np.indices([int(130 / cell)] * 2) * cell
    heights = np.full_like(x, rng.uniform(-50, 50))
    for _ in range(rng.integers(8, 25)):
        spread, turn = rng.uniform(4, 16, 2), np.exp(1j * rng.uniform(0, np.pi))
        offset = (x + 1j * y - complex(*rng.uniform(20, 110, 2))) * turn
        hill = np.exp(-((offset.real / spread[0]) ** 2) - (offset.imag / spread[1]) ** 2)
        heights += rng.uniform(0.3, steepness) * spread.min() * hill
    heights += rng.uniform(-0.05, 0.05, x.shape) * cell
    corners = [*(origin + 25), heights.min()], [*(origin + 105), heights.max() + 5]
    return Hills(heights, cell, origin), *np.array(corners)


def pads(rng, shapes, low, high, count):
    """Return points on, just off or just behind a surface, and where a body rests at each."""
    clicks, rests = [], []
    while len(rests) < count:
        spot = free_spots(rng, shapes, low, high, 1, 1, 3)[0]
        for _ in range(4):
            steps = 1e-4 * np.eye(3)
            normal = gaps(shapes, spot + steps) - gaps(shapes, spot - steps)
            normal /= size(normal)
            spot = spot - normal * (gaps(shapes, spot[None])[0] - 0.5)
        is_open = (gaps(shapes, spot + np.outer([0, 1, 2], normal)) > [0.49, 1, 1.5]).all()
        height = rng.choice([0, 0, rng.uniform(0, 0.5), rng.uniform(-0.15, 0)])
        if is_open and (not rests or size(np.array(rests) - spot).min() > 1.5):
            clicks.append(spot + normal * (height - 0.5))
            rests.append(spot)
    return np.array(clicks), np.array(rests)


@family
def boxes(rng):
    """Flyers go to targets of their own, over, under and round a town of boxes."""
    walls, low, high = room(rng, (40, 70), (14, 30))
    shapes, count = [walls, *clutter(rng, low, high, rng.integers(10, 35))], rng.integers(2, 25)
    starts, goals = (free_spots(rng, shapes, low, high, count) for _ in range(2))
    return Sky(shapes, starts, orders(rng), goals)


@family
def hills(rng):
    """Flyers go from valley to valley, to targets just above the ground."""
    ground, low, high = landscape(rng, 2.5)
    count = rng.integers(2, 20)
    starts, goals = (free_spots(rng, [ground], low, high, count, 1.2, 4) for _ in range(2))
    return Sky([ground], starts, orders(rng), goals)


@family
def rally(rng):
    """A swarm is sent through the boxes to one point."""
    walls, low, high = room(rng, (40, 60), (16, 30))
    shapes = [walls, *clutter(rng, low, high, rng.integers(5, 20))]
    starts = free_spots(rng, shapes, low, high, rng.integers(10, 120))
    return Sky(shapes, starts, orders(rng), free_spots(rng, shapes, low, high, 1, 2)[0])


@family
def landings(rng):
    """Flyers are sent to points on floors, roofs, walls and hills: one each, or one for all."""
    if rng.random() < 0.5:
        walls, low, high = room(rng, (40, 70), (14, 30))
        shapes = [walls, *clutter(rng, low, high, rng.integers(0, 20))]
    else:
        ground, low, high = landscape(rng, 2)
        shapes = [replace(ground, is_mesh=rng.random() < 0.5)]
    count, is_shared = rng.integers(1, 13), rng.random() < 0.3
    goals = pads(rng, shapes, low, high, 1 if is_shared else count)[0]
    if rng.random() < 0.3:  # they have landed before
        starts = pads(rng, shapes, low, high, count)[1]
    else:
        starts = free_spots(rng, shapes, low, high, count)
    behaviors = orders(rng) if rng.random() < 0.75 else ("navigate", "avoid_agents", "settle")
    return Sky(shapes, starts, behaviors, goals[0] if is_shared else goals, lands=True)


@family
def crossing(rng):
    """Each flyer on a sphere, a ring or an upright line goes to the opposite side."""
    count, center, kind = rng.integers(2, 100), rng.uniform(-100, 100, 3), rng.integers(3)
    turns = np.arange(count) * (2 * np.pi / count if kind else np.pi * (3 - 5**0.5))
    ups = 0 * turns if kind else 1 - (2 * np.arange(count) + 1) / count
    level = np.sqrt(1 - ups**2)
    ways = np.column_stack([level * np.cos(turns), level * np.sin(turns), ups])
    offsets = ways * max(8, count / 3 if kind else 0)
    if kind == 2:
        offsets = np.outer(3 * (np.arange(min(count, 8)) - 3.25), (0, 0, 1))
    return Sky([], center + offsets, ("arrive", "avoid_agents", "settle"), center - offsets)


@family
def planes(rng):
    """Planes, which can neither stop nor climb steeply, pass through targets over the hills."""
    ground, low, high = landscape(rng, 1.2)
    count = rng.integers(1, 10)
    starts, goals = (free_spots(rng, [ground], low, high + 9, count, 5) for _ in range(2))
    behaviors = ("arrive", str(rng.choice(AVOIDERS)), "avoid_agents")
    return Sky([ground], starts, behaviors, goals, rng.uniform(15, 45), rng.uniform(0.4, 0.9))


@family
def birds(rng):
    """A flock roams round towers, in a box or a sphere."""
    walls, low, high = room(rng, (50, 80), (25, 40))
    if rng.random() < 0.5:
        walls = Inside(Ball((low + high) / 2, (high - low)[:2].min() / 2))
    shapes = [walls, *clutter(rng, low, high, rng.integers(0, 7))]
    starts = free_spots(rng, shapes, low, high, rng.integers(20, 150), 3)
    behaviors = (*BIRD[:2], str(rng.choice(AVOIDERS[1:])))
    return Sky(shapes, starts, behaviors, None, rng.choice([40, 90]), rng.choice([0, 0.4]), False)
