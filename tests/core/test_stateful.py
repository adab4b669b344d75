"""Random calls with extreme values must leave a world finite, and nobody through a wall."""

import numpy as np
import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

from steering import FlowField, Path, World, limits
from steering._storage.leapers import IS_SIDE_VIEW
from steering.behaviors import registry
from steering.properties import PROPERTIES
from steering.settings import (
    Choice,
    FieldSetting,
    Flag,
    Integer,
    Number,
    PathSetting,
    Points,
    Target,
    Vector,
)
from tests.core.helpers import HOME, box, crossings
from tests.long import long

BUILT_IN = [cls for cls in registry().values() if cls.__module__.startswith("steering.")]
ROOM = HOME + [[-20, -20], [25, -18], [2, 1], [21, 22], [-19, 20]]
seeds = st.integers(0, 2**32).map(np.random.default_rng)
pytestmark = pytest.mark.filterwarnings("ignore::steering.FlightWarning")


def spots(random, count):
    """Return points near the room, among them some that coincide and some at the world's edge."""
    points = HOME + random.uniform(-25, 25, (count, 2))
    points[random.random(count) < 0.2] = HOME - 3
    points[random.random(count) < 0.03] = limits.MAX_COORDINATE
    return points


def value_for(random, setting, world):
    if isinstance(setting, Number | Integer):
        usual = [setting.default] * 4 + [int(random.integers(1, 5))]
        value = random.choice([*usual, setting.low, setting.high, 1e-300])
        return type(setting.default)(np.clip(value, setting.low, setting.high))
    if isinstance(setting, Target) and len(world) and random.random() < 0.4:
        return world.agents()[random.integers(len(world))]
    makers = {
        Flag: lambda: bool(random.random() < 0.8) == setting.default,
        Choice: lambda: random.choice([setting.default, *setting.choices]),
        Vector: lambda: spots(random, 1)[0],
        Target: lambda: None if random.random() < 0.5 else spots(random, 1)[0],
        Points: lambda: spots(random, random.integers(3)),
        PathSetting: lambda: Path(
            spots(random, random.integers(1, 5)),
            bool(random.integers(2)),
            random.choice([0, 3, 1e9]),
        ),
        FieldSetting: lambda: FlowField(
            random.integers(-1, 2, (2, 3, 2)), random.choice([1e-6, 9, 1e9]), HOME - 9
        ),
    }
    return makers.get(type(setting), lambda: None)()


def some_values(random, declared, world):
    return {
        name: value_for(random, setting, world)
        for name, setting in declared.items()
        if random.random() < 0.6
    }


def behaviors(random, world):
    kinds = random.choice(BUILT_IN, random.choice([0, 1, 3, 5, 16]))
    return [kind(**some_values(random, kind.settings, world)) for kind in kinds]


def stand_on_walls(agents):
    """Jumpers in side view follow curves, and are lifted onto a floor that they start in."""
    leapers = agents._store.leapers
    if leapers is None:
        return np.zeros(len(agents), bool)
    return leapers["view"][agents._live()] == IS_SIDE_VIEW


class Game(RuleBasedStateMachine):
    fixed = 1  # the first obstacles, which are never edited

    @initialize(random=seeds)
    def start(self, random):
        self.world = World(seed=1)
        self.world.add_obstacle(polyline=[*ROOM, ROOM[0]], layer=2**32 - 1)
        self.saved = self.world.snapshot()
        self.spawn(random, 12)

    def some(self, random):
        return self.world.agents()[random.random(len(self.world)) < 0.4]

    @rule(random=seeds, count=st.sampled_from([0, 1, 9, 70]))
    def spawn(self, random, count):
        target = value_for(random, Target(), self.world)
        self.world.spawn(
            spots(random, count),
            target=target,
            behaviors=behaviors(random, self.world),
            **some_values(random, PROPERTIES, self.world),
        )

    @rule(random=seeds)
    def remove(self, random):
        self.some(random).remove()

    @rule(
        random=seeds,
        what=st.sampled_from(["position", "target", "velocity", "place", "apply_force"]),
    )
    def move(self, random, what):
        agents = self.some(random)
        if what in ("place", "apply_force"):
            getattr(agents, what)(spots(random, len(agents)))
        else:
            setattr(agents, what, spots(random, len(agents)))

    @rule(random=seeds)
    def change(self, random):
        agents = self.some(random)
        agents.set_behaviors(behaviors(random, self.world))
        for name, value in some_values(random, PROPERTIES, self.world).items():
            setattr(agents, name, value)
        agents[:3].explain()

    @rule(random=seeds, shape=st.sampled_from(["polygon", "polyline", "circle"]))
    def add_obstacle(self, random, shape):
        outline = np.vstack([box(HOME + random.normal(size=2) * 9, 1), spots(random, 2)])
        value = (outline[0], random.choice([1e-6, 2, 1e9])) if shape == "circle" else outline
        self.world.add_obstacle(
            **{shape: value}, keep_inside=bool(shape != "polyline" and random.random() < 0.2)
        )

    @rule(random=seeds)
    def edit_obstacles(self, random):
        for obstacle in self.world.obstacles()[self.fixed :]:
            obstacle.position, obstacle.rotation = random.normal(size=2), random.normal() * 0.05
            obstacle.enabled = bool(random.random() < 0.8)
            if random.random() < 0.3:
                obstacle.remove()

    @rule()
    def swap_with_snapshot(self):
        now = self.world.snapshot()
        self.world.restore(self.saved)
        self.saved = now

    @rule(dt=st.sampled_from([0, 1e-9, 1 / 60, 1 / 60, 0.1, 5, limits.MAX_DT]))
    def step(self, dt):
        everyone = self.world.agents()
        agents = everyone[(everyone.control == "steered") & (everyone.mask != 0)]
        for _ in range(6):
            start = agents.position
            self.world.step(dt)
            is_walled = ~stand_on_walls(agents)
            for a, b in zip(ROOM, np.roll(ROOM, 1, axis=0), strict=True):
                assert not crossings(start, agents.position, a, b)[is_walled].any()

    @invariant()
    def is_finite(self):
        agents = self.world.agents()
        for values in (agents.position, agents.velocity, agents.forces()):
            assert np.isfinite(values).all()
        np.testing.assert_allclose(np.linalg.norm(agents.facing, axis=1), 1)


SETTINGS = settings(
    stateful_step_count=30,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
how_many_games = pytest.mark.parametrize("games", [20, long(60)])


def play_games(machine, count):
    run_state_machine_as_test(machine, settings=settings(SETTINGS, max_examples=count))


@how_many_games
def test_any_game_keeps_the_rules(games):
    play_games(Game, games)
