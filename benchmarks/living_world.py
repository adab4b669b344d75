"""Levels that change, or that are large or varied enough to make planning stall a tick."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from steering import Agents, NavigationMesh, TileGrid, World
from steering.behaviors import AvoidAgents, Navigate

DT = 1 / 60
SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
LONGEST_WAIT = 1800  # ticks


@dataclass
class Run:
    """The CPU time of each tick in ms, and the ticks until 95% of the agents had set off."""

    ticks: np.ndarray
    wait: int


def play(world: World, units: Agents, ticks: int, change: Callable[[], Any] = lambda: None) -> Run:
    """Play until 95% have set off, and then for so many more ticks."""
    starts, times, wait = units.position, [], 0
    while (not wait or world.ticks < wait + ticks) and world.ticks < LONGEST_WAIT:
        began = time.process_time()
        change()
        world.step(DT)
        times.append(1000 * (time.process_time() - began))
        if not wait and (np.hypot(*(units.position - starts).T) > 0.05).mean() >= 0.95:
            wait = world.ticks
    return Run(np.array(times), wait or LONGEST_WAIT)


def lattice(side: int, spacing: float) -> np.ndarray:
    return np.asarray(np.mgrid[0:side, 0:side].reshape(2, -1).T * spacing)


def walkers(world: World, places: np.ndarray, count: int, seed: int, **more: Any) -> Agents:
    random = np.random.default_rng(seed)
    starts, goals = (random.permutation(places)[:count] for _ in range(2))
    return world.spawn(starts, target=goals, behaviors=[Navigate(), AvoidAgents()], **more)


def yard(
    seed: int, sliding: int = 0, mud: bool = False, door: bool = False, moves: bool = True
) -> Run:
    """300 units get orders among 900 crates. More crates or some mud slide, or a door swings."""
    world, random, places = World(threads=1), np.random.default_rng(seed), lattice(30, 8.0)
    for spot in places:
        world.add_obstacle(polygon=spot + 4 + random.uniform(-1, 1, 2) + SQUARE)
    spots = random.permutation(places)[:sliding] + (4, 0) if sliding > 1 else [(-50, -50)] * sliding
    movers: list[Any] = [world.add_obstacle(polygon=0.5 * SQUARE + spot) for spot in spots]
    movers += [world.add_cost_area(cost=3, polygon=6 * SQUARE + 100) for _ in range(mud)]

    doors = [world.add_obstacle(polyline=[(2, 0), (4, 0)]) for _ in range(door)]

    def slide() -> None:
        for mover in movers if moves else ():
            mover.position = (np.sin(world.time), 0)
        for each in doors if moves else ():
            each.rotation = np.sin(world.time)

    return play(world, walkers(world, places, 300, seed), 60, slide)


def sizes(seed: int, count: int) -> Run:
    """200 units of so many sizes get orders on a mesh with 130 holes."""
    world, random, side = World(threads=1), np.random.default_rng(seed), 30
    x, y = np.mgrid[0:side, 0:side].reshape(2, -1)
    first = (x * (side + 1) + y)[~((x % 2 == 1) & (y % 2 == 1) & (random.random(side**2) < 0.6))]
    quads = np.column_stack([first, first + side + 1, first + side + 2, first + 1])
    vertices, kind = lattice(side + 1, 2.0), np.arange(200) % count
    world.add_navigation_mesh(NavigationMesh(vertices, quads))
    radius, height = random.uniform((0.2, 1), (0.9, 3), (count, 2))[kind].T
    return play(
        world, walkers(world, vertices[first] + 1, 200, seed, radius=radius, height=height), 60
    )


def tiles(seed: int, swamp: bool) -> Run:
    """100 units get far goals on 512 by 512 tiles, a quarter of which may be swamp."""
    world, random = World(threads=1), np.random.default_rng(seed)
    blocked = np.kron(random.random((128, 128)) < 0.12, np.ones((4, 4))) > 0
    costs = np.kron(random.choice([1, 1, 1, 4], (64, 64)), np.ones((8, 8)))
    world.add_obstacle(tiles=TileGrid(blocked, cell=2, costs=costs if swamp else None))
    return play(world, walkers(world, np.argwhere(~blocked)[:, ::-1] * 2 + 1.0, 100, seed), 120)


def clutter(seed: int, areas: bool) -> Run:
    """1,000 units get orders among 20,000 obstacles, or among 1,000 cost areas."""
    world, random = World(threads=1), np.random.default_rng(seed)
    places = lattice(32, 16.0) if areas else lattice(142, 6.0)
    for spot in places[: 1000 if areas else 20_000]:
        if areas:
            world.add_cost_area(
                cost=random.uniform(2, 5), polygon=spot + 8 + random.uniform(2, 6) * SQUARE
            )
        else:
            world.add_obstacle(polygon=spot + 3 + random.uniform(-0.7, 0.7, 2) + SQUARE)
    return play(world, walkers(world, places, 1000, seed), 120)
