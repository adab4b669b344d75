"""Random calls among jumpers must leave a world finite, and its replay unchanged."""

import numpy as np
import pytest
from hypothesis import strategies as st
from hypothesis.stateful import rule

from steering.behaviors import AvoidAgents, Jump, Navigate, Roam, Settle, SideView
from tests.core import test_stateful, test_stateful_meshes
from tests.core.helpers import HOME, box
from tests.core.meshes import mesh_of, slab
from tests.core.test_stateful import some_values
from tests.core.test_stateful_meshes import seeds
from tests.long import long

ISLANDS_MAP = 6
AWAY = HOME + np.array([200, 0])  # from the meshes of the other rules


def near(random, count):
    return AWAY + random.uniform(-12, 12, (count, 2))


def spawn_jumpers(world, random, starts, *more, **properties):
    is_usual = random.random() < 0.7
    jump = {"jump_height": 5, "gravity": 60, "can_be_knocked_off": True}
    jump = jump if is_usual else some_values(random, Jump.settings, world)
    mover = Navigate() if random.random() < 0.8 else Roam()
    behaviors = [mover, Jump(**jump), AvoidAgents(), Settle(), *more]
    world.spawn(starts, behaviors=behaviors, max_speed=12, max_force=200, **properties)


def add_platforms(world, random):
    for center in near(random, 4):
        plank = world.add_obstacle(polygon=box(center, *random.choice([1e-3, 0.5, 3, 9], 2)))
        plank.position += random.choice([0, 0.3], 2)
    world.add_obstacle(polygon=box(AWAY + np.array([0, 14]), 30, 1))
    spawn_jumpers(world, random, near(random, 3), SideView(), target=near(random, 3))


def add_islands(world, random):
    places = np.column_stack([near(random, 2), random.choice([0, 1, 3, -4], 2)])
    for x, y, top in places:
        island = mesh_of(slab(x - 2, y - 2, x + 2, y + 2, top))
        world.add_navigation_mesh(island, navigation_map=ISLANDS_MAP)
        world.add_obstacle(polygon=box((x, y), 5, 5), bottom=top - 1, top=top, baked=True)
    spawn_jumpers(world, random, places, target=places[::-1], navigation_map=ISLANDS_MAP)


def meddle(world, random):
    for obstacle in world.obstacles():
        what = random.integers(12)
        if what == 0:
            obstacle.remove()
        elif what == 1:
            obstacle.position += random.normal(size=2)
    agents = world.agents()[random.random(len(world)) < 0.5]
    agents.target = near(random, len(agents))
    agents[::3].apply_impulse(random.normal(0, 20, 2) * agents[::3].mass[:, None].clip(0, 1))


class Game(test_stateful_meshes.Game):
    @rule(change=st.sampled_from([add_platforms, add_islands, meddle]), seed=seeds)
    def change_and_leap(self, change, seed):
        self.change(change, seed, 0.1)
        self.step(0.1)

    @rule(change=st.sampled_from([add_platforms, add_islands]), seed=seeds)
    def replay_a_leap(self, change, seed):
        self.change(change, seed, 0.1)
        self.go_through_a_snapshot(anew=True)
        self.step(0.1)


@test_stateful.pytestmark
@pytest.mark.parametrize("games", [7, long(25)])
def test_any_game_with_jumpers_keeps_the_rules(games):
    test_stateful.play_games(Game, games)
