"""Random scenes for containment. They are laid out in radii, with points as complex numbers."""

from dataclasses import dataclass, field

import numpy as np

from steering import Path, World
from steering import behaviors as b
from steering.fuzzy import FuzzyController
from tests.core.helpers import box, distance_to, play
from tests.core.levels.level import SCALES

KINDS = (b.Containment, b.FuzzyContainment)


@dataclass
class Stage:
    """A world at one scale, turned and moved off the origin."""

    scale: tuple[float, float, float]
    turn: float = 0.4
    dt: float = 1 / 60
    world: World = field(default_factory=lambda: World(threads=1))
    edges: list = field(default_factory=list)  # two ends and a thickness

    @classmethod
    def at_random(cls, rng):
        radius, speed, force = SCALES[rng.integers(len(SCALES))]
        if rng.random() < 0.4:
            speed, force = speed * rng.uniform(0.4, 2), force * rng.uniform(0.25, 3)
        return cls((radius, speed, force), rng.uniform(0, 7), 1 / rng.choice([30, 60]))

    def placed(self, points):
        moved = (np.asarray(points) * np.exp(1j * self.turn) + 131 - 77j) * self.scale[0]
        return np.stack([moved.real, moved.imag], axis=-1)

    def circle(self, center, radius):
        self.world.add_obstacle(circle=(self.placed(center), radius * self.scale[0]))
        self.edges.append((center, center + 1e-6, radius))

    def polygon(self, corners, **options):
        self.world.add_obstacle(polygon=self.placed(corners), **options)
        self.edges += [(a, c, 0) for a, c in zip(corners, np.roll(corners, 1), strict=True)]

    def wall(self, start, end):
        self.world.add_obstacle(polyline=self.placed([start, end]))
        self.edges.append((start, end, 0))

    def spawn(self, points, behaviors, pace=1.0, **options):
        radius, speed, force = self.scale
        body = {"radius": radius, "max_speed": pace * speed, "max_force": force}
        return self.world.spawn(self.placed(points), behaviors=behaviors, **body, **options)

    def play(self, agents, radii):
        """Play for as long as top speed takes to cover a distance. Returns (ticks, agents)."""
        track = play(self.world, agents, radii * self.scale[0] / self.scale[1], self.dt)
        return (track @ (1, 1j) / self.scale[0] - 131 + 77j) / np.exp(1j * self.turn)

    def gaps(self, track):
        """Return the gap between the body and the nearest wall, at each point of a track."""
        points = np.stack([track.real, track.imag], axis=-1)
        distances = [
            distance_to(points, (a.real, a.imag), (c.real, c.imag)) - thickness
            for a, c, thickness in self.edges
        ]
        return np.min(distances, axis=0) - 1


def crate(width, height):
    return box((0, 0), width, height) @ (1, 1j)


def convex(stage, rng, center, size):
    """Add a circle, box, polygon or wall that lies within `size` of its centre."""
    turn = np.exp(1j * rng.choice([0, np.pi / 4, rng.uniform(0, 7)]))
    shape = rng.integers(4)
    if shape == 0:
        stage.circle(center, size)
    elif shape == 1:
        corner = size * np.exp(1j * rng.uniform(0.1, 1.47))
        stage.polygon(center + turn * crate(2 * corner.real, 2 * corner.imag))
    elif shape == 2:
        count = rng.choice([3, 5, 8, 40])
        angles = (np.arange(count) + rng.uniform(-0.3, 0.3, count)) * 2 * np.pi / count
        stage.polygon(center + turn * size * np.exp(1j * angles))
    else:
        stage.wall(center - 1j * turn * size, center + 1j * turn * size)


def lone_obstacle(stage, rng):
    """One obstacle of any size, often dead centre. Start and goal may be right beside it."""
    size = np.exp(rng.uniform(np.log(0.3), np.log(40)))
    convex(stage, rng, 1j * rng.choice([0, rng.uniform(-size, size)]), size)
    return -size - rng.choice([1.5, 6, 20]), size + rng.choice([1.3, 6, 20])


def thicket(stage, rng):
    """Obstacles that stand close, with room for little more than the body between some."""
    placed = []
    for _ in range(40):
        center, size = complex(rng.uniform(-22, 22), rng.uniform(-12, 12)), rng.uniform(1, 6)
        if all(abs(center - other) > size + reach + 2.6 for other, reach in placed):
            placed.append((center, size))
            convex(stage, rng, center, size)
    return complex(-34, rng.uniform(-8, 8)), complex(34, rng.uniform(-8, 8))


def doorway(stage, rng):
    """A room that a wall divides, with a door of 1.25 to 3 bodies that is off the straight way."""
    stage.polygon(crate(60, 40), keep_inside=True)
    middle, half, depth = rng.uniform(-8, 8), rng.uniform(1.25, 3), rng.choice([0, 1, 4])
    for low, high in ((-20, middle - half), (middle + half, 20)):
        if depth:
            stage.polygon(crate(depth, high - low) + 0.5j * (low + high))
        else:
            stage.wall(1j * low, 1j * high)
    start, goal = rng.uniform(5, 28.7, 2) * (-1, 1) + 1j * rng.uniform(-18.7, 18.7, 2)
    return start, goal


COURSES = (lone_obstacle, thicket, doorway)


def cross_course(course, seed):
    """Return the stage, the track up to the goal, and whether the agent has arrived."""
    rng = np.random.default_rng(seed)
    stage = Stage.at_random(rng)
    start, goal = map(complex, course(stage, rng))
    path = b.FollowPath(path=Path(stage.placed([start, goal])))
    drive = (b.Arrive(), b.Arrive(), b.Seek(), b.Pursue(), path)[rng.integers(5)]
    behaviors = [drive, KINDS[rng.integers(2)]()][:: rng.choice([1, -1])]
    mind = str(rng.choice(["simple", "priority"]))
    agent = stage.spawn([start], behaviors, target=stage.placed(goal), mind=mind)
    parts = []
    while not agent.arrived.all() and len(parts) < 30 + abs(goal - start) / 2:
        parts.append(stage.play(agent, 8)[1:, 0])
    track = np.concatenate(parts)
    there = np.flatnonzero(abs(track - goal) < 1)
    return stage, track[: there[0] + 1] if len(there) else track, agent.arrived.all()


def random_room(stage, rng, size):
    """Add a rectangle or another convex room, about `size` from its centre to its corners."""
    if rng.random() < 0.5:
        corners = crate(*size * rng.uniform(1.2, 1.8, 2))
    else:
        count = rng.integers(4, 8)
        angles = (np.arange(count) + rng.uniform(-0.2, 0.2, count)) * 2 * np.pi / count
        corners = size * np.exp(1j * angles)
    stage.polygon(corners, keep_inside=True)


def hunt(seed):
    """Return the stage, and the tracks of a prey and of a hunter with 50 to 75% of its speed."""
    rng = np.random.default_rng(seed)
    stage = Stage(SCALES[seed % 4], rng.uniform(0, 7), 1 / rng.choice([30, 60]))
    random_room(stage, rng, rng.uniform(25, 45))
    start = 8 * np.exp(1j * rng.uniform(0, 7))
    flee = b.Flee(panic_distance=rng.choice([0, 16]) * stage.scale[0])
    prey = stage.spawn([start], [flee, KINDS[rng.integers(2)]()])
    prey.target = stage.spawn([-start], [b.Seek()], rng.uniform(0.5, 0.75), target=prey)
    return stage, stage.play(stage.world.agents(), 500)


def flock_in_room(seed):
    """Return the stage, and the tracks of a flock once it has formed."""
    rng = np.random.default_rng(seed)
    stage = Stage(SCALES[seed % 4], rng.uniform(0, 7), 1 / rng.choice([30, 60]))
    random_room(stage, rng, rng.uniform(35, 60))
    grid = 3 * (np.arange(30) % 6 - 2.5 + 1j * (np.arange(30) // 6 - 2))
    behaviors = [b.Flocking(), KINDS[rng.integers(2)](), b.Wander()][: rng.integers(2, 4)]
    track = stage.play(stage.spawn(grid, behaviors), 500)
    return stage, track[len(track) // 4 :]


def table(near, middle, far):
    """Return a controller whose rules go by the distance alone."""
    turns = {"PS": near, "PM": middle, "PB": far}
    angles = ("NM", "NS", "ZE", "PS", "PM")
    return FuzzyController(rules={key: dict.fromkeys(angles, turn) for key, turn in turns.items()})


OBSTACLES = {
    "box": lambda stage: stage.polygon(crate(8, 8)),
    "turned box": lambda stage: stage.polygon(crate(14, 6) * np.exp(0.7j) + 1j),
    "post": lambda stage: stage.circle(0j, 1),
    "tower": lambda stage: stage.circle(2j, 10),
    "wall": lambda stage: stage.wall(-6j, 15j),
}


def clearance(behavior, obstacle, scale):
    """Return the least gap, in radii, on the way to a target behind one of OBSTACLES."""
    stage = Stage(scale)
    OBSTACLES[obstacle](stage)
    agent = stage.spawn([-25], [b.Arrive(), behavior], target=stage.placed(25))
    gap = stage.gaps(stage.play(agent, 170)).min()
    assert agent.arrived.all()
    return gap


def twitches(track, dt):
    """Count the turns of over 5 degrees that are taken back within a fifth of a second."""
    moves = np.diff(track)
    moves = moves[abs(moves) > 0.2 * abs(moves).max()]
    headings = np.degrees(np.unwrap(np.angle(moves)))
    count, way, peak, peak_tick, last_tick = 0, 1, headings[0], 0, -np.inf
    for tick, heading in enumerate(headings):
        if way * (heading - peak) > 0:
            peak, peak_tick = heading, tick
        elif way * (peak - heading) > 5:
            count += (peak_tick - last_tick) * dt < 0.2
            way, peak, peak_tick, last_tick = -way, heading, tick, peak_tick
    return int(count)
