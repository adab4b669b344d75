"""A random point that can be reached, and the nearest of several goals by route."""

import numpy as np
import pytest

from steering import SteeringError, World
from tests.core.helpers import HOME, box, size
from tests.core.meshes import DECK, bridge, slab, world_with


@pytest.fixture
def world():
    """A long wall, and a shut pen on this side of it."""
    world = World(seed=2)
    world.add_obstacle(polyline=HOME + [[2, -20], [2, 20]])
    world.add_obstacle(polyline=[*box(HOME - (4, 0), 4), box(HOME - (4, 0), 4)[0]])
    return world


def test_random_points_cover_all_that_can_be_reached(world):
    crowd = world.spawn(np.tile(HOME, (300, 1)))
    points = crowd.random_point(8)
    assert crowd.can_reach(points).all() and 7.5 < size(points - HOME).max() <= 8
    assert 0.25 < (points[:, 0] > HOME[0] + 2).mean() < 0.5
    assert (np.abs(points - HOME + (4, 0)).max(axis=1) > 2).all()


def test_random_points_follow_the_tick_and_the_seed_and_change_nothing(world):
    agent = world.spawn(HOME)
    saved, first = world.snapshot(), agent.random_point(8)
    assert np.array_equal(agent.random_point(8), first) and world.snapshot() == saved
    assert not np.allclose(agent.random_point(8, seed=1), first)
    world.step(0.1)
    assert not np.allclose(agent.random_point(8), first)


def test_one_who_is_shut_in_gets_a_point_in_its_pen(world):
    agent = world.spawn(HOME - (4, 0))
    offsets = np.vstack([agent.random_point(100, seed) for seed in range(9)]) - agent.position
    assert np.abs(offsets).max() < 1.51 and size(offsets).min() > 0
    assert agent.random_point(0) == pytest.approx(agent.position)


def test_random_points_lie_on_every_floor_that_has_a_way_to_it():
    world = world_with(*bridge(6), slab(8, -4, 14, 4, 9))
    points = world.spawn(np.tile((5.0, 0), (200, 1))).random_point(9, elevations=True)
    assert set(points[:, 2]) == {0, DECK}


def test_the_nearest_goal_is_by_route(world):
    goals = HOME + [[-4, 0], [3, 0], [0, 9], [0, -12]]
    agents = world.spawn(HOME + [[0, 0], [5, 1], [-4.5, 0.5], [0, -3]])
    assert agents.nearest_goal(goals).tolist() == [2, 1, 0, 3]
    assert agents.nearest_goal(goals[:1]).tolist() == [-1, -1, 0, -1]
    assert agents.nearest_goal([]).tolist() == [-1] * 4


def test_a_goal_in_a_building_counts_within_a_distance(world):
    world.add_obstacle(polygon=box(HOME + (-3, 8), 4))
    agent, goals = world.spawn(HOME), HOME + [[-3, 8], [0, -15]]
    assert [agent.nearest_goal(goals, within)[0] for within in (0, 2, 3)] == [1, 1, 0]


def test_a_goal_on_another_floor_is_as_far_as_the_way_to_it():
    agent = world_with(*bridge()).spawn((3, 0))
    assert agent.nearest_goal([(0, 0, DECK), (18, 0, 0)]).tolist() == [1]
    assert agent.nearest_goal([(0, 0, DECK), (23, 0, 0)]).tolist() == [0]
    assert agent.nearest_goal([(0, 0, DECK), (23, 0, 0)], within=3).tolist() == [1]


@pytest.mark.parametrize(
    ("ask", "key"),
    [
        (lambda agent: agent.random_point(-1), "distance"),
        (lambda agent: agent.random_point(np.nan), "distance"),
        (lambda agent: agent.random_point(1, seed=-1), "seed"),
        (lambda agent: agent.nearest_goal((1, 2)), "goals"),
        (lambda agent: agent.nearest_goal([(1, np.inf)]), "goals"),
        (lambda agent: agent.nearest_goal([(1, 2)], within=-1), "within"),
    ],
)
def test_bad_input_is_refused(world, ask, key):
    with pytest.raises(SteeringError, match=f"^{key}"):
        ask(world.spawn(HOME))
