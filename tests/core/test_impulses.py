"""Knock-back and dashes."""

import numpy as np
import pytest
from pytest import approx

from steering import SteeringError, World
from steering.behaviors import Arrive, AvoidAgents, Navigate, Settle
from tests.core.helpers import DT, HOME, box, play, size, tally

SLOW = {"radius": 16, "max_speed": 50, "max_force": 400}


@pytest.mark.parametrize("rate", [15, 60, 240])
@pytest.mark.parametrize("mass", [1, 4])
def test_a_blow_carries_as_far_at_any_tick_rate(rate, mass):
    world = World()
    agent = world.spawn(HOME, mass=mass, behaviors=[Settle()], **SLOW)
    agent.apply_impulse((0, 600))
    assert agent.velocity[0] == approx([0, 600 / mass])
    play(world, agent, 3, 1 / rate)
    assert agent.position[0] - HOME == approx([0, 120 / mass], abs=0.5)
    assert (agent.velocity == 0).all()


def test_a_chaser_is_thrown_back_facing_forward_and_comes_again():
    world = World()
    agent = world.spawn(HOME, target=HOME + (300, 0), behaviors=[Navigate(), Settle()], **SLOW)
    start = play(world, agent, 1)[-1, 0, 0]
    agent.apply_impulse((-600, 0))
    track = play(world, agent, 0.4)
    assert start - track[-1, 0, 0] > 75
    assert agent.facing[0] == approx([1, 0])
    play(world, agent, 9)
    assert agent.arrived.all()


def test_a_stunned_agent_with_no_top_speed_is_moved_too():
    world = World()
    agent = world.spawn(HOME, radius=16, max_speed=0, max_force=0)
    agent.apply_impulse((600, 0))
    play(world, agent, 3)
    assert agent.position[0, 0] - HOME[0] == approx(120, abs=0.5)


@pytest.mark.parametrize("speed", [30, 1e3, 1e6])
def test_no_blow_goes_through_a_wall_and_none_bounces(speed):
    world = World()
    world.add_obstacle(polyline=HOME + [[3, -1e7], [3, 1e7]])
    agent = world.spawn(HOME)
    agent.apply_impulse((speed, 0.5 * speed))
    track = play(world, agent, 5)[:, 0] - HOME
    assert track[:, 0].max() <= 2.501
    assert track[-1] == approx([2.5, 0.1 * speed], rel=0.02, abs=0.02)


def test_a_blow_into_a_crowd_overlaps_and_flings_nobody():
    world = World()
    spots = HOME + np.mgrid[3:8, -2:3].reshape(2, -1).T * 1.05
    crowd = world.spawn(spots, behaviors=[AvoidAgents(), Settle()])
    world.spawn(HOME).apply_impulse((80, 0))
    track = play(world, world.agents(), 4)
    gaps = size(track[:, :, None] - track[:, None]) + 9 * np.eye(26)
    assert gaps.min() > 0.9
    assert size(np.diff(track[:, :25], axis=0)).max() <= 2.001 * DT
    assert (crowd.velocity == 0).all()


def test_one_who_is_knocked_off_its_goal_arrives_again():
    world = World()
    counts = tally(world)
    agent = world.spawn(HOME, target=HOME, behaviors=[Arrive(), Settle()])
    play(world, agent, 2)
    agent.apply_impulse((20, 0))
    play(world, agent, 0.3)
    assert not agent.arrived.any()
    play(world, agent, 5)
    assert (agent.arrived.all(), counts["arrived"]) == (True, 2)


def test_a_snapshot_holds_a_blow():
    world, other = World(), World()
    agent = world.spawn(HOME)
    agent.apply_impulse((20, 0))
    play(world, agent, 0.1)
    agent.apply_impulse((0, 9))
    other.restore(world.snapshot())
    assert (play(other, other.agents(), 1) == play(world, agent, 1)).all()
    assert agent.position[0] - HOME == approx([4, 1.8], abs=0.05)


def test_physics_may_stop_a_blow_but_not_one_that_it_has_not_seen():
    world = World()
    agent = world.spawn(HOME)
    agent.apply_impulse((20, 20))
    agent.place(HOME, velocity=(0, 0))
    world.step(DT)
    agent.place(agent.position, velocity=agent.velocity * (0, 1))
    play(world, agent, 2)
    assert agent.position[0] - HOME == approx([0.3, 4], abs=0.05)


@pytest.mark.parametrize(
    ("name", "value"), [("position", HOME), ("velocity", (0, 0)), ("control", "scripted")]
)
def test_what_ends_a_blow(name, value):
    world = World()
    agent = world.spawn(HOME)
    agent.apply_impulse((20, 0))
    setattr(agent, name, value)
    assert (play(world, agent, 1) == HOME).all()


def test_only_steered_agents_are_moved():
    world = World()
    agents = world.spawn(
        HOME + [[0, 0], [0, 5], [0, 9]], control=["steered", "immovable", "scripted"]
    )
    agents.apply_impulse((20, 0))
    assert play(world, agents, 2)[-1, :, 0] - HOME[0] == approx([4, 0, 0], abs=0.02)


@pytest.mark.parametrize("impulse", [(np.nan, 0), (1e12, 0), [[1, 2]] * 3, "far"])
def test_a_bad_impulse_is_refused(impulse):
    world = World()
    world.add_obstacle(polygon=box(HOME, 9), keep_inside=True)
    agent = world.spawn(HOME)
    with pytest.raises(SteeringError, match="impulse"):
        agent.apply_impulse(impulse)
    assert (play(world, agent, 0.1) == HOME).all()
