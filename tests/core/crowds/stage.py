"""A world that a family sets up and plays in body widths, whatever the units of the game."""

from copy import copy

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from scipy.spatial import KDTree

from steering import World
from steering.behaviors import registry
from tests.core.helpers import size
from tests.core.levels.judge import AGENT_DISTANCE
from tests.core.levels.level import TICK_RATES
from tests.core.meshes import free_ground, triangulated

FRAME_SECONDS = 0.1  # between the frames that are kept


class Stage:
    """It is moved off the origin and, half of the time, turned."""

    def __init__(self, rng, scale, on_mesh=False):
        self.radius, self.speed, self.force = scale
        self.width, self.on_mesh = 2 * self.radius, on_mesh
        self.pace = self.speed / self.width  # body widths a second
        self.angle, self.shift = rng.choice([0, rng.uniform(0, 7)]), rng.uniform(-100, 100, 2)
        cosine, sine = np.cos(self.angle), np.sin(self.angle)
        self.rotation = np.array([[cosine, sine], [-sine, cosine]])
        self.dt = 1 / rng.choice(TICK_RATES)
        self.world = World(threads=1)
        self.shapes, self.frames, self.faults = [], [], set()
        self.minds_overlaps = True

    def emptied(self):
        """Return a stage like this one, with nothing on it."""
        other = copy(self)
        other.world, other.shapes, other.frames, other.faults = World(threads=1), [], [], set()
        return other

    def placed(self, points):
        """Return points in the units of the game."""
        return (np.asarray(points, float) @ self.rotation + self.shift) * self.width

    def at(self, agents):
        """Return where agents are, in body widths."""
        return (agents.position / self.width - self.shift) @ self.rotation.T

    def build(self, bounds, walls=(), largest=1.0):
        """Add the fixed walls. A mesh is cut for agents of the `largest` size, and returned."""
        self.shapes += walls
        self.bounds, bounds, walls = bounds, self.placed(bounds), list(map(self.placed, walls))
        if self.on_mesh:
            ground = free_ground(bounds, walls, largest * self.radius)
            return self.world.add_navigation_mesh(triangulated(ground))
        self.world.add_obstacle(polygon=bounds, keep_inside=True)
        for wall in walls:
            self.world.add_obstacle(polygon=wall)
        return None

    def spawn(self, points, behaviors, goal=None, sizes=1.0, speeds=1.0, **more):
        """A behaviour is an object or a name. Sizes and speeds are times the usual ones."""
        behaviors = [registry()[each]() if isinstance(each, str) else each for each in behaviors]
        more |= {} if goal is None else {"target": self.placed(goal)}
        body = {"radius": sizes * self.radius, "max_speed": speeds * self.speed}
        return self.world.spawn(
            self.placed(points), behaviors=behaviors, max_force=self.force, **body, **more
        )

    def step(self):
        self.world.step(self.dt)
        if self.world.time < len(self.frames) * FRAME_SECONDS or not len(self.world):
            return
        agents = self.world.agents()
        points, radii = self.at(agents), agents.radius / self.width
        self.frames.append((agents.ids, points, radii))
        a, b = KDTree(points).query_pairs(2 * radii.max(), output_type="ndarray").T
        overlaps = size(points[a] - points[b]) < AGENT_DISTANCE * (radii[a] + radii[b])
        self.check(not (self.minds_overlaps and overlaps.any()), "overlap")

    def play(self, seconds, until=lambda: False):
        """Step for some seconds, or until something is true. Returns how long that took."""
        start = self.world.time
        while self.world.time < start + seconds and not until():
            self.step()
        return self.world.time - start

    def check(self, holds, fault):
        self.faults |= set() if holds else {fault}

    def walked(self, agents, seconds):
        """Play on, and return how far each agent goes meanwhile."""
        total = np.zeros(len(agents))
        for _ in range(round(seconds / self.dt)):
            before = self.at(agents)
            self.step()
            total += size(self.at(agents) - before)
        return total

    def draw(self, path):
        axes = Figure(figsize=(9, 7), layout="tight").subplots()
        axes.fill(*self.bounds.T, fill=False)
        for shape in self.shapes:
            axes.fill(*shape.T, color="0.6", lw=0)
        ids, points = (np.concatenate([frame[part] for frame in self.frames]) for part in (0, 1))
        for each in np.unique(ids):
            axes.plot(*points[ids == each].T, lw=0.4)
        for end, radius in zip(*self.frames[-1][1:], strict=True):
            axes.add_patch(Circle(end, radius, alpha=0.6))
        axes.set(aspect=1, title=path.stem)
        axes.figure.savefig(path, dpi=80)
