"""Forces, minds, facing and contacts."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from steering import World
from steering.behaviors import Arrive, AvoidAgents, Flee, MatchVelocity, Queue, Seek, Settle
from tests.core.helpers import DT, HOME, box, play, size

EAST, SOUTH = HOME + (100, 0), HOME + (0, 100)


def test_force_is_capped_then_divided_by_mass_and_speed_is_capped():
    world = World()
    agent = world.spawn(
        HOME, mass=4, max_force=8, max_speed=3, target=HOME + (300, 400), behaviors=[Seek()]
    )
    world.step(0.1)
    np.testing.assert_allclose(agent.velocity, [[0.12, 0.16]])
    np.testing.assert_allclose(agent.position - HOME, [[0.012, 0.016]])
    agent.apply_force((1e6, 0))
    world.step(0.1)
    assert size(agent.velocity) == pytest.approx(3)


def test_simple_mind_adds_by_weight():
    world = World()
    behaviors = [Seek(target=EAST, weight=0.3), Seek(target=SOUTH, weight=0.1), Flee(enabled=False)]
    agent = world.spawn(HOME, target=EAST, behaviors=behaviors)
    world.step(DT)
    np.testing.assert_allclose(agent.forces(), [[[3, 0], [0, 1], [0, 0]]])
    np.testing.assert_allclose(agent.shares(), [[0.75, 0.25, 0]])
    np.testing.assert_allclose(agent.velocity, [[3 * DT, DT]])


def test_priority_mind_spends_max_force_in_list_order():
    world = World()
    behaviors = [Seek(target=EAST, weight=0.8), Seek(target=SOUTH, weight=2), Flee(target=EAST)]
    agent = world.spawn(HOME, mind="priority", behaviors=behaviors)
    world.step(DT)
    np.testing.assert_allclose(agent.forces(), [[[8, 0], [0, 2], [0, 0]]], atol=1e-12)


def test_order_of_the_list_does_not_matter_to_later_stages():
    def run(order):
        world = World()
        starts = HOME + np.random.default_rng(1).uniform(-6, 6, (12, 2))
        return play(world, world.spawn(starts, target=HOME, behaviors=order), 5)

    behaviors = [Arrive(), Queue(), AvoidAgents(), Settle()]
    np.testing.assert_array_equal(run(behaviors), run(behaviors[::-1]))


def test_facing_is_the_mean_of_three_velocities_and_holds_at_rest():
    world = World()
    agent = world.spawn(HOME, max_speed=9)
    for velocity in [(5, 5), (3, 0), (0, 1), (0, 3)]:
        agent.velocity = velocity
        world.step(DT)
    np.testing.assert_allclose(agent.facing, [[0.6, 0.8]], atol=1e-6)
    agent.velocity = (0, 2)
    play(world, agent, 0.1)
    agent.velocity = (0.01, 0)
    play(world, agent, 1)
    np.testing.assert_allclose(agent.facing, [[0, 1]], atol=0.02)


@pytest.mark.parametrize(
    ("other", "share"),
    [
        ({}, 0.5),
        ({"mass": 3}, 0.75),
        ({"priority": 1}, 1),
        ({"priority": -1}, 0),
        ({"control": "immovable"}, 1),
        ({"mask": 2}, 1),
    ],
)
def test_who_gives_way_in_an_overlap(other, share):
    world = World()
    agent, _ = world.spawn(HOME), world.spawn(HOME + (0.54, 0.72), **other)
    moved = size(np.diff(play(world, world.agents(), 3)[[0, -1]], axis=0))[0]
    assert moved.sum() >= 0.089
    assert moved[0] / moved.sum() == pytest.approx(share, abs=0.02)
    assert size(agent.velocity) == 0


@pytest.mark.parametrize("ghost", [{"solid": False}, {"layer": 2, "mask": 2}, {"elevation": 3}])
def test_agents_that_do_not_notice_each_other_pass_through(ghost):
    world = World()
    walker = world.spawn(HOME, velocity=(1.2, 1.6))
    other = world.spawn(HOME + (1.2, 1.6), **ghost)
    np.testing.assert_allclose(play(world, walker, 2)[-1], [HOME + (2.4, 3.2)])
    np.testing.assert_array_equal(other.position, [HOME + (1.2, 1.6)])


def test_fast_agents_do_not_jump_through_each_other():
    world = World()
    pair = world.spawn(HOME + [[0, 0], [30, 0]], velocity=[[200, 0], [-200, 0]], max_speed=200)
    track = play(world, pair, 0.5, dt=1 / 30)
    assert (track[:, 1, 0] - track[:, 0, 0] > 0.9).all()


def test_giant_parts_a_crowd_of_small_agents_without_running_them_over():
    world = World()
    small = world.spawn(HOME + np.mgrid[6:12:0.6, -4:4:0.6].reshape(2, -1).T, radius=0.1)
    giant = world.spawn(
        HOME, radius=3, mass=200, max_force=2000, target=HOME + (20, 1), behaviors=[Arrive()]
    )
    track = play(world, world.agents(), 16)
    assert giant.arrived.all()
    assert size(track[:, : len(small)] - track[:, -1:]).min() > 0.9 * 3.1


def test_scripted_agent_parts_a_crowd_and_is_not_moved_by_it():
    world = World()
    crowd = world.spawn(
        HOME + np.mgrid[3:8:1.3, -2:2:1.3].reshape(2, -1).T, max_speed=4, behaviors=[AvoidAgents()]
    )
    player = world.spawn(HOME, control="scripted")
    for tick in range(1, 400):
        spot = HOME + np.array([2, 0.1]) * tick * DT
        player.place(spot)
        world.step(DT)
        np.testing.assert_array_equal(player.position, [spot])
        assert size(crowd.position - spot).min() > 0.9
    np.testing.assert_allclose(player.velocity, [[2, 0.1]])
    world.step(DT)
    assert size(player.velocity) == 0


def test_large_pile_spreads_and_rests():
    world = World()
    pile = world.spawn(np.tile(HOME, (600, 1)))
    play(world, pile, 30, dt=1 / 30)
    assert pdist(pile.position).min() > 0.9
    assert size(pile.velocity).max() < 0.04


@pytest.mark.parametrize("dt", [DT, 0.1, 30])
def test_no_speed_takes_an_agent_out_of_a_sharp_room(dt):
    world = World()
    corners = HOME + [[0, 0], [40, 2], [39, 5]]
    world.add_obstacle(polyline=[*corners, corners[0]])
    directions = np.random.default_rng(2).normal(size=(50, 2)) * 1e4
    starts = np.tile(HOME + (35, 3.1), (50, 1))
    agents = world.spawn(
        starts,
        solid=False,
        max_speed=1e5,
        max_force=1e9,
        behaviors=[MatchVelocity(velocity=directions)],
    )
    track = play(world, agents, 30 * dt, dt)
    for a, b in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        inward = np.array([a[1] - b[1], b[0] - a[0]]) / size(b - a)
        assert ((track - a) @ inward).min() > 0.499


def test_moving_obstacle_pushes_a_sleeping_agent():
    world = World()
    crate = world.add_obstacle(polygon=box((0, 0), 2))
    crate.position = HOME - (3, 0)
    agent = world.spawn(HOME)
    play(world, agent, 2)
    for tick in range(300):
        crate.position = HOME + (tick * DT - 3, 0)
        world.step(DT)
        assert agent.position[0, 0] - crate.position[0] > 1.49


@pytest.mark.parametrize(
    ("shapes", "exit"),
    [
        ([{"polygon": box(HOME + (1, 0), 6)}], (-2.5, 0)),
        (
            [{"polygon": box(HOME + (1, 0), 6)[::-1]}, {"polygon": box(HOME - (2, 1), 6, 7)}],
            (0, 3.5),
        ),
        ([{"circle": (HOME + (0, 1), 3)}], (0, -2.5)),
        ([{"polygon": box(HOME + (8, 0), 6), "keep_inside": True}], (5.5, 0)),
    ],
)
def test_agent_that_starts_in_an_obstacle_walks_out(shapes, exit):
    world = World()
    for shape in shapes:
        world.add_obstacle(**shape)
    assert size(play(world, world.spawn(HOME), 5)[-1] - HOME - exit) < 0.3


@pytest.mark.parametrize("harmless", [{"layer": 2}, {"bottom": 2}, {"top": 0}, {"enabled": False}])
def test_walls_of_other_layers_and_floors_do_not_stop_an_agent(harmless):
    world = World()
    world.add_obstacle(polygon=box(HOME + (3, 0), 2), **harmless)
    np.testing.assert_allclose(
        play(world, world.spawn(HOME, velocity=(2, 0)), 3)[-1], [HOME + (6, 0)]
    )


def test_resting_agents_are_skipped_and_wake_for_a_passer_by():
    world = World()
    idle = world.spawn(
        HOME + np.mgrid[0:30:1.5, 0:30:1.5].reshape(2, -1).T, behaviors=[AvoidAgents()]
    )
    before = play(world, idle, 1)[-1]
    assert world._state.asleep
    walker = world.spawn(HOME - (3, 0), target=HOME + (5, 0.7), behaviors=[Arrive(), AvoidAgents()])
    track = play(world, world.agents(), 14)
    assert walker.arrived.all()
    assert size(track[:, :-1] - track[:, -1:]).min() > 0.95
    assert 0 < (size(idle.position - before) > 0).sum() < 60
