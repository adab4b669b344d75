"""What game code can ask about routes."""

import numpy as np
import pytest
from pytest import approx

from steering import Path, SteeringError, TileGrid, World
from steering.behaviors import Arrive, FollowPath, Navigate, Wander
from tests.core.busy_world import busy_world
from tests.core.helpers import DT, HOME, box, crossings, play, size


def maze(walls=12):
    """Return a world in which a way winds round each wall, the walls, and a start and a goal."""
    world = World()
    world.add_obstacle(
        polygon=box(HOME + (1.5 * walls + 1.5, 0), 3 * walls + 3, 10), keep_inside=True
    )
    lines = [HOME + [[3 * n + 3, 5 * (-1) ** n], [3 * n + 3, -3 * (-1) ** n]] for n in range(walls)]
    for line in lines:
        world.add_obstacle(polyline=line)
    return world, lines, HOME + (1.5, 0), HOME + (3 * walls + 1.5, 0)


def length_of(start, corners):
    return size(np.diff([start, *corners], axis=0)).sum()


def test_a_long_route_is_whole_before_the_first_tick_and_all_the_way():
    world, lines, start, goal = maze()
    agent = world.spawn(start, target=goal, behaviors=[Navigate()])
    promised, walked = agent.remaining_distance[0], 0
    while not agent.arrived.all():
        points = np.vstack([agent.position, agent.routes()[0]])
        assert (points[-1] == goal).all()
        assert not any(crossings(points[:-1], points[1:], *line).any() for line in lines)
        assert agent.remaining_distance[0] == approx(length_of(points[0], points[1:]), rel=0.08)
        walked += size(np.diff(play(world, agent, 0.5), axis=0)).sum()
    assert walked == approx(promised, rel=0.1)
    assert agent.remaining_distance[0] < 0.05


def test_a_new_target_counts_at_once():
    world, _, start, goal = maze(2)
    agent = world.spawn(start, target=goal, behaviors=[Navigate()])
    play(world, agent, 0.5)
    agent.target = start
    assert agent.routes()[0].tolist() == [start.tolist()]
    assert agent.remaining_distance == approx(size(agent.position - start))


def test_other_ways_to_a_goal():
    world = World()
    points = HOME + [[3, 0], [3, 4], [9, 4]]
    lists = [
        [Arrive()],
        [Navigate(via=points[:2])],
        [FollowPath(path=Path(points), mode="waypoints")],
        [Wander()],
    ]
    for behaviors in lists:
        world.spawn(HOME, target=points[2], solid=False, behaviors=behaviors)
    agents = world.agents()
    expected = [points[2:].tolist(), points.tolist(), points.tolist(), []]
    assert [route.tolist() for route in agents.routes()] == expected
    assert agents.remaining_distance == approx([np.hypot(9, 4), 13, 13, 0])
    play(world, agents, 2.5)
    assert [len(route) for route in agents.routes()] == [1, 2, 2, 0]


def test_a_tower_that_blocks_the_way_is_found_out():
    world, _, start, goal = maze(3)
    creeps = world.spawn([start, goal + (0, 2)])
    plug, harmless = box(HOME + (3, -4), 1.5), box(HOME + (1, 4), 1.5)
    assert creeps.can_reach(goal).tolist() == [True, True]
    assert creeps.can_reach(goal, blocked_by=plug).tolist() == [False, True]
    assert creeps.can_reach(goal, blocked_by=harmless).tolist() == [True, True]
    for blocker in (plug, box(start, 1), box(goal, 2)):
        assert world.find_route(start, goal, blocked_by=blocker) is None
    assert len(world.obstacles()) == 4
    world.add_obstacle(polygon=plug, layer=2)
    assert world.find_route(start, goal, mask=3) is None
    assert world.find_route(start, goal)[-1] == approx(goal)


def test_big_bodies_and_immovable_agents_count():
    world, _, start, goal = maze(3)
    assert world.find_route(start, goal, radius=0.9) is not None
    assert world.find_route(start, goal, radius=1.1) is None
    world.spawn(HOME + (3, -4), control="immovable")
    assert world.find_route(start, goal) is None


@pytest.mark.parametrize("seed", range(20))
def test_reachable_means_that_the_tiles_are_joined(seed):
    random = np.random.default_rng(seed)
    blocked = random.random((9, 9)) < 0.35
    grid, world = TileGrid(blocked, cell=2, origin=HOME), World()
    world.add_obstacle(tiles=grid)
    free = HOME + 1 + 2 * np.argwhere(~blocked)[:, ::-1]
    joined = [grid.route(start, free[0]) is not None for start in free]
    assert world.spawn(free).can_reach(free[0]).tolist() == joined


def test_asking_changes_nothing():
    asked, left_alone = busy_world(4), busy_world(4)
    for _ in range(40):
        agents = asked.agents()
        assert len(agents.routes()) == len(agents.remaining_distance)
        agents.can_reach(HOME + 30, blocked_by=box(HOME + 25, 3))
        asked.step(DT)
        left_alone.step(DT)
    assert asked.snapshot() == left_alone.snapshot()


@pytest.mark.parametrize(
    "bad", [{"radius": -1}, {"mask": 0.5}, {"blocked_by": [(0, 0)]}, {"height": [1, 2]}]
)
def test_bad_questions_name_their_cause(bad):
    with pytest.raises(SteeringError, match=next(iter(bad))):
        World().find_route((0, 0), (1, 1), **bad)
