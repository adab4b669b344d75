"""The crowds that are timed. Each is seeded, and keeps its density as it grows."""

import itertools
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from steering import Agents, NavigationMesh, World
from steering.behaviors import registry

Points = NDArray[np.float64]

DT = 1 / 60
WALL_EDGES = 2000
LEVEL_GOALS = 16
_SQUARE = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
_FAR = 1000  # in sides of the square
_SPREAD = (0.9, 1.1)
_WALKER = {"radius": 0.3, "max_speed": 1.4, "max_force": 8.0}
_AVOID = {"radius": 4.0, "max_neighbors": 10, "horizon": 2.0}


@dataclass(frozen=True)
class Ground:
    """A flat navigation mesh of four-sided polygons, all wound alike."""

    vertices: Points
    polygons: list[list[int]]


@dataclass(frozen=True)
class Crowd:
    """A starting state as plain data, so that a peer can start from it too."""

    positions: Points
    velocities: Points
    properties: dict[str, Any]
    behaviors: dict[str, dict[str, Any]]  # each type with its settings
    targets: Points | None = None
    boxes: list[Points] = field(default_factory=list)
    ground: Ground | None = None

    def start(self, threads: int = 0) -> tuple[World, Agents]:
        """Return a new world that holds the crowd."""
        world = World(seed=1, threads=threads)
        for box in self.boxes:
            world.add_obstacle(polygon=box)
        if self.ground:
            world.add_navigation_mesh(NavigationMesh(self.ground.vertices, self.ground.polygons))
        kinds = registry()
        agents = world.spawn(
            self.positions,
            velocity=self.velocities,
            target=self.targets,
            behaviors=[kinds[kind]() for kind in self.behaviors],
            **self.properties,
        )
        for place, settings in enumerate(self.behaviors.values()):
            agents.configure(place, **settings)
        return world, agents


def flock(count: int) -> Crowd:
    """Flocking alone, with about 13 neighbours each and no contacts."""
    positions, headings = _scatter(count, 20 * count**0.5)
    properties = {"radius": 4.0, "max_speed": 100.0, "max_force": 200.0, "solid": False}
    return Crowd(positions, 100 * headings, properties, {"flocking": {"radius": 40.0}})


def flying_flock(count: int) -> Crowd:
    """The same flock in a cube of air, with as many neighbours each."""
    crowd, random = flock(count), np.random.default_rng(1)
    radius = crowd.behaviors["flocking"]["radius"]
    # The plane has 400 of area for each agent. A sphere holds as many as a circle at this volume.
    side = (count * 400 * 4 / 3 * radius) ** (1 / 3)
    side -= 3 / 8 * radius  # a cube has more of its flock near an edge, with fewer neighbours
    headings = random.normal(size=(count, 3))
    headings /= np.linalg.norm(headings, axis=1, keepdims=True)
    return replace(
        crowd,
        positions=random.uniform(0, side, (count, 3)),
        velocities=100 * headings,
        behaviors=crowd.behaviors | {"flight": {}},
    )


def neighbors(flock: Crowd) -> float:
    """Return how many others a member of a flock has in range at the start, on average."""
    tree, count = KDTree(flock.positions), len(flock.positions)
    return float(tree.count_neighbors(tree, flock.behaviors["flocking"]["radius"]) / count - 1)


def avoid(count: int) -> Crowd:
    """Walkers who cross each other's ways, each toward a far target of its own."""
    side = 2 * count**0.5
    positions, headings = _scatter(count, side)
    velocities, targets = _WALKER["max_speed"] * headings, positions + 10 * side * headings
    return Crowd(positions, velocities, _WALKER, {"seek": {}, "avoid_agents": _AVOID}, targets)


def level(count: int) -> Crowd:
    """Walkers who find their way between boxes to one of a few goals."""
    random = np.random.default_rng(2)
    crowd, box_count = avoid(count), WALL_EDGES // 4
    columns, pitch = _city(count)
    cells = np.stack(np.divmod(random.permutation(columns**2)[:box_count], columns), axis=1)
    boxes = [pitch * (cell + 0.5 + _SQUARE * random.uniform(0.1, 0.2, 2)) for cell in cells]
    # Whoever would start in the middle of a cell, where its box may be, starts in a street.
    positions = crowd.positions * (columns * pitch / (2 * count**0.5))
    half_box = 0.2 * pitch + _WALKER["radius"]
    inside = (abs(positions % pitch - pitch / 2) < half_box).all(axis=1)
    axis = random.integers(2, size=inside.sum())
    street = random.uniform(-1, 1, inside.sum()) * (pitch / 2 - half_box)
    positions[inside, axis] = np.round(positions[inside, axis] / pitch) * pitch + street
    goals = pitch * random.integers(columns, size=(LEVEL_GOALS, 2)).astype(np.float64)
    return replace(
        crowd,
        positions=positions,
        behaviors={"navigate": {}, "avoid_agents": _AVOID, "fuzzy_containment": {}},
        targets=goals[random.integers(LEVEL_GOALS, size=count)],
        boxes=boxes,
    )


def mesh(count: int) -> Crowd:
    """The same walkers and goals, with the boxes cut out of a navigation mesh.

    A cell with a box is four polygons, and any other is one. A ring of cells lies round them all.
    """
    crowd, (columns, pitch) = level(count), _city(count)
    holes = {tuple(box.mean(axis=0) // pitch): box for box in crowd.boxes}
    polygons = []
    for cell in itertools.product(range(-1, columns + 1), repeat=2):
        outer = pitch * np.add(cell, _SQUARE > 0)
        if cell in holes:
            inner = holes[cell] + _WALKER["radius"] * _SQUARE
            polygons += [[outer[k - 1], outer[k], inner[k], inner[k - 1]] for k in range(4)]
        else:
            polygons.append(list(outer))
    vertices, indices = np.unique(np.concatenate(polygons), axis=0, return_inverse=True)
    return replace(crowd, boxes=[], ground=Ground(vertices, indices.reshape(-1, 4).tolist()))


def gather(count: int) -> Crowd:
    """Walkers packed shoulder to shoulder round the point that they all want to reach."""
    order = np.random.default_rng(3).permutation(count) + 0.5
    golden_angle = np.pi * (3 - 5**0.5)
    spiral = 1.3 * _WALKER["radius"] * np.sqrt(order) * np.exp(1j * golden_angle * order)
    positions = np.stack([spiral.real, spiral.imag], axis=1)
    behaviors: dict[str, Any] = {"arrive": {}, "avoid_agents": _AVOID, "settle": {}}
    return Crowd(positions, 0 * positions, _WALKER, behaviors, 0 * positions)


WORKLOADS: dict[str, Callable[[int], Crowd]] = {
    workload.__name__: workload for workload in (flock, avoid, level, mesh, gather)
}


def with_own_settings(crowd: Crowd) -> Crowd:
    """Give each agent its own value of every number that the workload sets."""
    random = np.random.default_rng(4)

    def vary(settings: dict[str, Any]) -> dict[str, Any]:
        return {
            name: value * random.uniform(*_SPREAD, len(crowd.positions))
            if isinstance(value, float)
            else value
            for name, value in settings.items()
        }

    behaviors = {kind: vary({"weight": 1.0, **own}) for kind, own in crowd.behaviors.items()}
    return replace(crowd, properties=vary(crowd.properties), behaviors=behaviors)


def with_outlier(crowd: Crowd) -> Crowd:
    """Move one agent far away from the rest."""
    positions = crowd.positions.copy()
    positions[0] = _FAR * positions.max()
    return replace(crowd, positions=positions)


def with_clump(crowd: Crowd) -> Crowd:
    """Heap a tenth of the agents into a square that one agent would have to itself."""
    positions, count = crowd.positions.copy(), len(crowd.positions)
    heap = positions[: count // 10]
    heap[:] = positions.mean(axis=0) + heap / count**0.5
    return replace(crowd, positions=positions)


def arriving(crowd: Crowd) -> Crowd:
    """Make walkers stop at their targets, as a game's units do."""
    return replace(crowd, behaviors={"arrive": {}, "avoid_agents": _AVOID})


def resting(crowd: Crowd) -> Crowd:
    """Put arriving walkers at their targets, in rows so that none stands on another."""
    count = len(crowd.positions)
    rows = 2.0 * np.stack(np.divmod(np.arange(count), round(count**0.5)), axis=1)
    places = np.random.default_rng(5).permutation(rows)
    return replace(arriving(crowd), positions=places, velocities=0 * places, targets=places)


def _city(count: int) -> tuple[int, float]:
    """Return the number of a level's cells along one side, and their width."""
    columns = int(np.ceil((WALL_EDGES // 4) ** 0.5))
    return columns, max(2 * count**0.5 / columns, 2.5)


def _scatter(count: int, side: float) -> tuple[Points, Points]:
    random = np.random.default_rng(1)
    angles = random.uniform(0, 2 * np.pi, count)
    return random.uniform(0, side, (count, 2)), np.stack([np.cos(angles), np.sin(angles)], axis=1)
