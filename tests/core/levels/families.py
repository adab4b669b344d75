"""The kinds of random level. Lengths are in body widths.

A family is a function under `@family` that makes a Layout from a random generator. The command and
the tests find it by its name. Every layout must be solvable: each goal is free ground that the
agent can reach, if necessary after someone else has made way.

The name and the order of the random draws decide which level a seed gives. Do not change them.
"""

import numpy as np

from .level import SCALES, Group, Layout, Role, place
from .rooms import Rooms
from .shapes import centered, passages, rectangle, scatter

RTS_UNIT = ("navigate", "avoid_agents", "settle")
PEDESTRIAN = ("navigate", "avoid_agents", "queue")
WALKER = ("navigate", "avoid_agents")
APART = 1.15  # between centres at the start, so that nobody touches

FAMILIES = {}


def family(function):
    FAMILIES[function.__name__] = function
    return function


def make(name, seed):
    """Return a family's Level. Consecutive seeds go through all scales."""
    rng = np.random.default_rng([seed, *name.encode()])
    return place(FAMILIES[name](rng), SCALES[seed % len(SCALES)], rng)


@family
def one_way(rng):
    """A squad is sent to one point, several doors away."""
    rooms = Rooms(rng, narrowest_door=1.2)
    start, end = rooms.farthest()
    squad = rooms.scatter(rng, start, rng.integers(6, 41), APART)
    return rooms.layout([Group(squad, RTS_UNIT, goal=rooms.center(end))])


@family
def two_way(rng):
    """Two squads swap rooms."""
    rooms = Rooms(rng, narrowest_door=1.2)
    ends, groups = rooms.farthest(), []
    for start, end in (ends, ends[::-1]):
        squad = rooms.scatter(rng, start, rng.integers(1, 13), APART)
        groups.append(Group(squad, RTS_UNIT, goal=rooms.center(end)))
    return rooms.layout(groups)


@family
def errands(rng):
    """People of mixed sizes and speeds each walk to a spot of their own."""
    rooms = Rooms(rng, narrowest_door=1.6)
    starts = np.vstack([rooms.scatter(rng, cell, 5, 1.6) for cell in rooms.cells])
    spots = np.vstack([rooms.scatter(rng, cell, 5, 2.8, margin=2.5) for cell in rooms.cells])
    people = Group(
        starts,
        goals=rng.permutation(spots),
        sizes=rng.uniform(0.7, 1.3, len(starts)),
        speeds=rng.uniform(0.7, 1.3, len(starts)),
        behaviors=[RTS_UNIT, PEDESTRIAN][rng.integers(2)],
    )
    return rooms.layout([people])


@family
def maze(rng):
    """A wave runs through a maze of tiles, and is removed at the exit."""
    columns, rows, tile = int(rng.integers(3, 6)), int(rng.integers(3, 5)), rng.uniform(1.2, 2.4)
    ways = passages(rng, columns, rows, loops=0.1)
    free = {(2 * x + 1, 2 * y + 1) for x in range(columns) for y in range(rows)}
    free |= {(a[0] + b[0] + 1, a[1] + b[1] + 1) for (a, b), is_open in ways.items() if is_open}
    free |= {(0, 1), (2 * columns, 2 * rows - 1)}  # the entrance and the exit
    walls = [
        tile * rectangle(x, y, x + 1, y + 1)
        for x in range(2 * columns + 1)
        for y in range(2 * rows + 1)
        if (x, y) not in free
    ]
    width, height = tile * (2 * columns + 1), tile * (2 * rows + 1)
    starts = scatter(rng, rng.integers(6, 31), (-13, 1), (-1, height - 1), APART)
    wave = Group(starts, WALKER, goal=np.array([width + 6, height / 2]), leaves=True)
    bounds = rectangle(-14, 0, width + 10, height)
    return Layout(bounds, walls, [wave], longest_walk=20 + height + tile * len(free))


@family
def bystanders(rng):
    """A squad crosses a camp with crates, idle friends at their posts, and some who never move."""
    walls, groups = [], []
    for center in scatter(rng, 6, (-12, -7), (12, 7), apart=7.5):
        kind = rng.choice(["crate", "idle", "idle", "immovable"])
        if kind == "crate":
            walls.append(center + centered(rng.uniform(0.5, 2, 2)))
            continue
        posts = center + scatter(rng, rng.integers(1, 9), (-2.2, -2.2), (2.2, 2.2), APART)
        if kind == "idle":
            groups.append(Group(posts, RTS_UNIT, Role.IDLE))
        else:
            groups.append(Group(posts, role=Role.IMMOVABLE))
    squad = scatter(rng, rng.integers(1, 21), (-26, -4), (-18, 4), APART)
    groups.append(Group(squad, RTS_UNIT, goal=np.array([23, rng.uniform(-4, 4)])))
    return Layout(rectangle(-30, -14, 32, 14), walls, groups, longest_walk=60)


@family
def chase(rng):
    """Guards chase a slower player round and round a block. One must catch up and keep up."""
    half, direction = rng.uniform(3, 8, 2), rng.choice([-1, 1])
    lap = centered(half + 3)[::direction]
    player = Group(lap[:1], role=Role.PLAYER, lap=lap, speeds=rng.uniform(0.3, 0.7))
    starts = scatter(rng, rng.integers(1, 9), (half[0] + 6, -6), (half[0] + 12, 6), APART)
    guards = Group(starts, WALKER, Role.GUARD)
    return Layout(centered(half + 14), [centered(half)], [player, guards], longest_walk=60)


@family
def fuzzy_route(rng):
    """An agent with only arrive and a kind of containment crosses a yard of convex crates."""
    spacing, walls = 11, []
    for side in rng.uniform(-2, 2, rng.integers(1, 6)):
        turn = np.exp(1j * rng.choice([0, rng.uniform(0, np.pi)]))
        corners = centered(rng.uniform(0.5, 2.5, 2)) @ (1, 1j) * turn
        walls.append((spacing * len(walls), side) + np.column_stack([corners.real, corners.imag]))
    end = spacing * len(walls)
    containment = str(rng.choice(["fuzzy_containment", "fuzzy_containment", "containment"]))
    start, goals = np.array([(-spacing, 0.0)]), np.array([(end, 0.0)])
    agent = Group(start, ("arrive", containment), goals=goals, avoids_walls=True)
    return Layout(rectangle(-25, -20, end + 14, 20), walls, [agent], longest_walk=end + spacing)
