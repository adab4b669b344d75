"""Random calls on gates must leave a world finite, and its replay unchanged."""

import numpy as np
from hypothesis import strategies as st
from hypothesis.stateful import rule

from steering import SteeringError, limits
from tests.core import test_stateful, test_stateful_meshes
from tests.core.helpers import HOME, box
from tests.core.meshes import UNIT, mesh_of, slab
from tests.core.test_stateful_meshes import alive, places, seeds

BANKS_MAP = 7


def settings(random):
    return {
        "is_open": bool(random.integers(2)),
        "cost": random.choice([0, 5, limits.MAX_COORDINATE]),
        "navigation_layers": int(random.choice([1, 1, 1, 2, 0])),
        "patience": random.choice([0, 0.5, 10, 10]),
        "wait_distance": random.choice([0, 0, 0, 1e-9, limits.MAX_COORDINATE]),
        "capacity": int(random.choice([1, 3, limits.MAX_RIDERS])),
    }


def add_anywhere(world, random):
    for barrier in world.obstacles() + alive(world.link):
        platform = places(random, 1)[0] if hasattr(barrier, "connected") else None
        try:
            world.add_gate(barrier, platform=platform, **settings(random))
        except SteeringError as error:
            assert error.key == "barrier"


def add_crossing(world, random):
    """Two banks with a door and a ferry, and agents who are about to use them."""
    x, y = HOME
    on_map = {"navigation_map": BANKS_MAP}
    banks = slab(x - 9, y - 3, x, y + 3), slab(x + 4, y - 3, x + 9, y + 3)
    if not any(world.agents().navigation_map == BANKS_MAP):
        world.add_navigation_mesh(mesh_of(*banks), **on_map)
    link = world.add_link((x, y), (x + 4, y), **on_map)
    world.add_gate(link, platform=(x + 1, y), capacity=3, is_open=True)
    world.add_gate(world.add_obstacle(polygon=box((x - 5, y), 0.2, 7)), **settings(random))
    starts = random.uniform((x - 8, y - 2), (x, y + 2), (6, 2))
    world.spawn(starts, target=(x + 8, y), max_speed=9, max_force=90, behaviors=UNIT, **on_map)


def work(world, random):
    for gate in alive(world.gate):
        gate.is_open = bool(random.random() < 0.7)
        if gate.wanted_end is not None and random.random() < 0.8:
            gate.platform = HOME + (1 + 2 * gate.wanted_end, 0)


def meddle(world, random):
    for gate in alive(world.gate):
        what = random.integers(8)
        if what == 0:
            gate.remove()
        elif what == 1:
            gate.navigation_layers, gate.cost = int(random.integers(4)), random.choice([0, 9])
        elif what == 2 and gate.platform is not None:
            gate.platform = places(random, 1)[0] if random.random() < 0.5 else None
    for obstacle in world.obstacles():
        what = random.integers(8)
        if what == 0:
            obstacle.remove()
        elif what == 1:
            obstacle.enabled = not obstacle.enabled
        elif what == 2:
            obstacle.position += random.normal(size=2)


class Game(test_stateful_meshes.Game):
    @rule(change=st.sampled_from([add_anywhere, add_crossing, meddle]), seed=seeds)
    def change_gates(self, change, seed):
        self.change(change, seed, 0.1)

    @rule(seed=seeds)
    def work_gates(self, seed):
        for turn in range(4):
            self.change(work, seed + turn, 0.1)
        assert np.array_equal(self.world.events.gates, self.twin.events.gates)


@test_stateful.pytestmark
def test_any_game_with_gates_keeps_the_rules():
    test_stateful.play_games(Game, 10)
