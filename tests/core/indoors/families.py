"""Each family makes an Indoors from a random generator."""

import zlib
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.sparse.csgraph import minimum_spanning_tree, shortest_path
from scipy.spatial.transform import Rotation

from tests.core.helpers import size
from tests.core.levels.level import SCALES, TICK_RATES
from tests.core.skies.sky import Sky

from .shapes import Boxes, Cave, wall

FAMILIES = {}
ORDERS = ("navigate", "avoid_agents", "settle")
NARROWEST = 1.25  # body widths


@dataclass
class Indoors(Sky):
    way: float = 0  # no flyer has farther to go
    is_shut: bool = False  # no flyer has a way
    is_measured: bool = False  # the first flyer's route is compared with the grid's


@dataclass
class Place:
    """A shape, the corners of the boxes that are its rooms, and the longest way between those."""

    shape: Boxes | Cave
    rooms: np.ndarray
    way: float

    def spots(self, rng, rooms, count, room=0.8, apart=1.3):
        """Return up to `count` spots in some of the rooms."""
        low, high = np.moveaxis(self.rooms[rng.choice(rooms, 60 * count)], 1, 0)
        tries, spots = self.shape.to_world(rng.uniform(low, high)), np.zeros((0, 3))
        for spot in tries[self.shape.gaps(tries) > room]:
            if len(spots) < count and size(spots - spot).min(initial=9) > apart:
                spots = np.vstack([spots, spot])
        return spots if len(spots) else self.spots(rng, rooms, count, room, apart)

    def middle(self, room):
        return self.shape.to_world(self.rooms[room].mean(axis=0))


def family(function):
    FAMILIES[function.__name__] = function
    return function


def make(name, seed):
    rng = np.random.default_rng([seed, zlib.crc32(name.encode())])
    level = FAMILIES[name](rng)
    return replace(level, scale=SCALES[seed % len(SCALES)], dt=1 / rng.choice(TICK_RATES))


def frame(rng, tilted=False):
    angle = rng.choice([0, rng.uniform(0, 2 * np.pi), rng.uniform(0, 2 * np.pi)])
    cos, sin = np.cos(angle), np.sin(angle)
    upright = np.array([(cos, sin, 0), (-sin, cos, 0), (0, 0, 1)])
    axes = Rotation.from_quat(rng.normal(size=4)).as_matrix() if tilted else upright
    return {"origin": rng.uniform(-100, 100, 3), "axes": axes}


def passages(rng, centers, are_neighbors, loops):
    """Return which rooms are joined: by a random tree, and some more. Also the longest way."""
    weights = np.triu(are_neighbors * rng.uniform(1, 2, are_neighbors.shape))
    joined = minimum_spanning_tree(weights).toarray() > 0
    joined |= (weights > 0) & (rng.random(weights.shape) < loops)
    joined |= joined.T
    return joined, shortest_path(joined * size(centers[:, None] - centers)).max()


def building(rng, spans, thickness, widths, loops, outside=0, tilted=False, shut=None):
    """Rooms in rows, with these spans on each axis. `outside` openings lead to the open air."""
    counts = np.array([len(each) for each in spans])
    lines = [np.cumsum([0, *(each + thickness)]) for each in spans]
    cells = np.indices(counts).reshape(3, -1).T
    lows = np.column_stack([lines[axis][cells[:, axis]] for axis in range(3)])
    highs = lows + np.column_stack([spans[axis][cells[:, axis]] for axis in range(3)])
    are_neighbors = np.abs(cells[:, None] - cells).sum(axis=-1) == 1
    joined, way = passages(rng, (lows + highs) / 2, are_neighbors, loops)
    if shut is not None:
        joined[shut] = joined[:, shut] = False
    sides = [(room, axis, up) for room in range(len(cells)) for axis in range(3) for up in (0, 1)]
    outer = [at for at in sides if cells[at[0], at[1]] == at[2] * (counts[at[1]] - 1)]
    windows = [at for at in outer if at[1] < 2 and at[0] != shut]
    windows, boxes = [windows[at] for at in rng.permutation(len(windows))[:outside]], []
    for room, axis, up in (at for at in sides if at[2] or at in outer):
        low, high = lows[room] - thickness, highs[room] + thickness
        low[axis], high[axis] = (
            (highs[room, axis], high[axis]) if up else (low[axis], lows[room, axis])
        )
        is_open = (room, axis, up) in windows
        if (room, axis, up) not in outer:
            is_open = joined[room, room + int(counts[axis + 1 :].prod())]
        hole = opening(rng, lows[room], highs[room], axis, widths) if is_open else None
        boxes += wall(low, high, axis, hole)
    margin = thickness + 1.5 * bool(outside)
    corners = lows.min(axis=0) - margin, highs.max(axis=0) + margin
    shape = Boxes(*corners, np.array(boxes), **frame(rng, tilted))
    return Place(shape, np.stack([lows, highs], axis=1), 1.5 * way + size(highs[0] - lows[0]))


def opening(rng, low, high, axis, widths):
    """A window or a hatch, or a door that reaches the floor. A third are as narrow as may be."""
    span = np.full(3, widths[0]) if rng.random() < 1 / 3 else rng.uniform(*widths, 3)
    is_door = axis < 2 and rng.random() < 0.4
    span = np.minimum(span * (1, 1, 1 + is_door), high - low)
    corner = low + rng.random(3) * (high - low - span) * (1, 1, not is_door)
    return corner, corner + span


def house(rng, widths, shut=None):
    spans = [rng.uniform(5, 10, rng.integers(2, 4)) for _ in range(2)]
    spans.append(np.full(rng.integers(1, 4), rng.uniform(4, 6)))
    place = building(rng, spans, rng.uniform(0.1, 0.8), widths, 0.15, rng.integers(4), shut=shut)
    low, high = np.moveaxis(place.rooms[rng.integers(len(place.rooms), size=6)], 1, 0)
    half = rng.uniform(0.2, 0.7, (6, 3))  # furniture, which leaves a way all round it
    centers = rng.uniform(low + 1.3 + half, high - 1.3 - half)
    centers = centers + (size(centers - (low + high) / 2) < 2)[:, None] * 1e3
    kept = [
        at for at in range(6) if centers[at, 0] < 500 and at == (low == low[at]).all(1).argmax()
    ]
    furniture = np.stack([centers - half, centers + half], axis=1)[kept]
    place.shape.boxes = np.concatenate([place.shape.boxes, furniture])
    return place


def maze(rng, widths, side):
    spans = [np.full(rng.integers(3, 5), side) for _ in range(3)]
    return building(rng, spans, rng.uniform(0.05, 1), widths, 0.05, tilted=True)


def cave(rng, radii, hall):
    """Winding tunnels between chambers, with rough walls."""
    centers = np.zeros((0, 3))
    for center in rng.uniform(0, (34, 34, 16), (40, 3)):
        if len(centers) < 8 and size(centers - center).min(initial=99) > 11:
            centers = np.vstack([centers, center])
    apart = size(centers[:, None] - centers)
    are_neighbors = (apart > 0) & (apart < 20) | (minimum_spanning_tree(apart).toarray() > 0)
    joined, way = passages(rng, centers, are_neighbors | are_neighbors.T, 0.1)
    cell, low, high = 0.8, centers.min(axis=0) - hall - 5, centers.max(axis=0) + hall + 5
    points = low + cell * np.moveaxis(np.indices(((high - low) / cell).astype(int)), 0, -1)
    depths = np.max([hall - size(points - center) for center in centers], axis=0)
    for a, b in centers[np.argwhere(np.triu(joined))]:
        bends = np.linspace(a, b, 4) + rng.uniform(-3, 3, (4, 3)) * [[0], [1], [1], [0]]
        radius = rng.uniform(*radii)
        for start, end in pairwise(bends):
            share = np.clip((points - start) @ (end - start) / size(end - start) ** 2, 0, 1)
            gaps = size(points - start - share[..., None] * (end - start))
            depths = np.maximum(depths, radius - gaps)
    for wave in rng.normal(size=(4, 3)):
        depths += 0.05 * np.sin(points @ wave)
    rooms = np.stack([centers - 0.8 * hall, centers + 0.8 * hall], axis=1)
    return Place(Cave(low, high, depths, cell, **frame(rng)), rooms, 1.5 * way)


def alone(rng, place):
    first, second = rng.permutation(len(place.rooms))[:2]
    starts, goals = place.spots(rng, [first], 1), place.spots(rng, [second], 1)
    behaviors = ORDERS if rng.random() < 0.5 else ORDERS[:1]
    return Indoors([place.shape], starts, behaviors, goals, way=place.way, is_measured=True)


def swarm(rng, place):
    """All go to the middle of one room, or each from anywhere to a place of its own."""
    rooms, count = np.arange(len(place.rooms)), rng.integers(12, 41)
    if rng.random() < 0.5:
        starts = place.spots(rng, rng.choice(rooms, 3), count)
        goals = place.middle(rng.choice(rooms))
    else:
        goals = place.spots(rng, rooms, count, 1.6, 2.5)
        starts = place.spots(rng, rooms, len(goals))
        goals = goals[: len(starts)]
    return Indoors([place.shape], starts, ORDERS, goals, way=place.way)


@family
def houses(rng):
    """One flyer goes to another room, through doors, windows and hatches."""
    return alone(rng, house(rng, (NARROWEST, 3)))


@family
def caves(rng):
    return alone(rng, cave(rng, (1, 2), 3))


@family
def mazes(rng):
    """The inside of a station, which lies at any angle."""
    return alone(rng, maze(rng, (NARROWEST, 2.5), rng.uniform(2.5, 4.5)))


@family
def house_swarms(rng):
    return swarm(rng, house(rng, (NARROWEST, 3)))


@family
def cave_swarms(rng):
    return swarm(rng, cave(rng, (1, 2), 4))


@family
def maze_swarms(rng):
    return swarm(rng, maze(rng, (NARROWEST, 2.5), rng.uniform(4.5, 6)))


@family
def windows(rng):
    """Two swarms change rooms through one window."""
    spans = [rng.uniform(9, 13, count) for count in (2, 1, 1)]
    place = building(
        rng, spans, rng.uniform(0.1, 1.5), (NARROWEST, 2.5), 0, tilted=rng.random() < 0.3
    )
    counts = rng.integers(5, 26, 2)
    starts = np.vstack([place.spots(rng, [room], counts[room]) for room in (0, 1)])
    goals = [place.spots(rng, [1 - room], counts[room], 1.8, 1.6) for room in (0, 1)]
    return Indoors([place.shape], starts, ORDERS, np.vstack(goals), way=place.way)


@family
def shut_rooms(rng):
    """The goal is in a room without an opening, or the flyers are."""
    place = house(rng, (NARROWEST, 3), shut=0)
    rooms = [[0], np.arange(1, len(place.rooms))][:: rng.choice([1, -1])]
    starts, goal = place.spots(rng, rooms[0], rng.integers(1, 9)), place.spots(rng, rooms[1], 1)[0]
    return Indoors([place.shape], starts, ORDERS, goal, way=2 * place.way, is_shut=True)


@family
def hangars(rng):
    """A plane goes from hall to hall through wide gates, or says that they are too narrow."""
    spans = [rng.uniform(22, 34, count) for count in (rng.integers(2, 4), 2)]
    is_shut, spans = rng.random() < 0.2, [*spans, rng.uniform(14, 20, 1)]
    place = building(rng, spans, rng.uniform(0.2, 1), (NARROWEST, 2) if is_shut else (6, 10), 0.1)
    rooms = rng.permutation(len(place.rooms))
    place.rooms += [[5], [-5]]
    starts, goals = place.spots(rng, rooms[:1], 1), place.spots(rng, rooms[1:2], 1)
    limits = rng.uniform(25, 60), rng.uniform(0.4, 0.8)
    level = Indoors([place.shape], starts, ORDERS[:1], goals, *limits, way=place.way)
    return replace(level, is_shut=is_shut)
