"""Agents reach their goals past doors, gates and each other, and do not give up on the way."""

import numpy as np
import pytest

from steering import World
from steering.behaviors import AvoidAgents, Formation, Navigate, ObstacleAvoidance
from tests.core.helpers import DT, size
from tests.core.situations import RTS_UNIT, add_room, add_wall, block, five_seeds, run, spawn_units

# Right of way


@five_seeds
def test_a_crowd_passes_a_door_one_and_a_half_bodies_wide(seed):
    world = World(seed=seed, threads=1)
    add_room(world, -15, -8, 15, 8)
    add_wall(world, 0, -8, 1.5, -0.75)
    add_wall(world, 0, 0.75, 1.5, 8)
    army = spawn_units(world, block(4, 6, 1.2, (-5, seed - 2), seed), target=(10, 0))
    run(world, 90)
    assert (army.position[:, 0] < 0).sum() == 0


@five_seeds
def test_one_backs_out_when_two_meet_in_a_narrow_corridor(seed):
    world = World(seed=seed, threads=1)
    add_room(world, -20, -8, 20, 8)
    add_wall(world, -3, 0.75, 3, 8)
    add_wall(world, -3, -8, 3, -0.75)
    starts = [(-8, 0), (8, 0)] + np.random.default_rng(seed).uniform(-0.5, 0.5, (2, 2))
    pair = world.spawn(starts, target=[(10, 0), (-10, 0)], behaviors=RTS_UNIT)
    run(world, 60)
    assert size(pair.position - pair.target).max() < 0.5


@five_seeds
def test_fast_units_overtake_slow_ones_with_the_same_goal(seed):
    world = World(seed=seed, threads=1)
    riders = spawn_units(world, block(2, 2, 1.3, (-24, 0), seed), target=(30, 0))
    world.spawn(block(3, 4, 1.3, (-19, 0), seed), target=(30, 0), behaviors=RTS_UNIT, max_speed=2.5)
    while riders.position[:, 0].min() < 16 and world.time < 60:
        world.step(DT)
    seconds_alone = 8
    assert world.time <= 1.5 * seconds_alone


# Agents that stand in the way


@five_seeds
def test_a_unit_walks_round_a_line_that_holds_its_ground(seed):
    world = World(seed=seed, threads=1)
    unit = spawn_units(world, [(-8, 0.5 * seed - 1.2)], target=(6, 0))
    world.spawn([(0, 1.1 * row) for row in range(-4, 5)], control="immovable")
    run(world, 40)
    assert size(unit.position[0] - (6, 0)) <= 0.5


@five_seeds
def test_a_unit_walks_on_after_nudging_an_idle_friend_out_of_a_corridor(seed):
    world = World(seed=seed, threads=1)
    add_room(world, -20, -8, 20, 8)
    add_wall(world, -4, 0.8, 4, 8)
    add_wall(world, -4, -8, 4, -0.8)
    unit = spawn_units(world, [(-9, 0.3 * seed)], target=(9, 0))
    spawn_units(world, [(0.5 * seed - 3, 0.05 * seed)])
    run(world, 30)
    assert size(unit.position[0] - (9, 0)) <= 0.5


@five_seeds
def test_a_guard_is_not_carried_off_by_a_passing_army(seed):
    world = World(seed=seed, threads=1)
    post = (0, 0.3 * seed - 0.6)
    guard = spawn_units(world, [post], target=post)
    spawn_units(world, block(4, 4, 1.3, (-10, 0), seed), target=(20, 0))
    run(world, 30)
    assert size(guard.position[0] - post) <= 3


# Routes


@five_seeds
def test_a_formation_follows_its_leader_through_a_narrower_gate(seed):
    world = World(seed=seed, threads=1)
    half_gate, side = 1.5 + 0.15 * seed, 12 + 4 * seed
    add_room(world, -20, -side, 20, side)
    add_wall(world, -0.5, half_gate, 0.5, side)
    add_wall(world, -0.5, -side, 0.5, -half_gate)
    leader = spawn_units(world, [(-8, 0)], facing=(1, 0), target=(12, 0))
    abreast = [(-8.5, y) for y in (1.5, -1.5, 3, -3, 4.5, -4.5)]
    in_ranks = [Formation(), ObstacleAvoidance(), AvoidAgents()]
    members = spawn_units(world, abreast, in_ranks, target=leader, max_speed=7.5)
    run(world, 50)
    assert (members.position[:, 0] < 0).sum() == 0


@pytest.mark.parametrize("start", [-6, -8, -10, -12, -14])
def test_a_unit_waits_or_goes_round_when_a_gate_keeps_opening_and_shutting(start):
    world = World(threads=1)
    add_room(world, -15, -12, 20, 24)
    add_wall(world, 0, 1.5, 1, 20)  # the way round its end takes 11 s
    add_wall(world, 0, -12, 1, -1.5)
    gate = add_wall(world, 0, -1.5, 1, 1.5)
    unit = spawn_units(world, [(start, 0)], target=(10, 0))
    while not unit.arrived[0] and world.time < 60:
        gate.enabled = world.time % 4 < 2
        world.step(DT)
    assert unit.arrived[0]


@pytest.mark.parametrize("landing", range(5, 10))
def test_an_agent_with_via_points_plans_again_when_thrown_behind_a_wall(landing):
    world = World(threads=1)
    add_wall(world, 3, 1.5, 12, 2)
    agent = spawn_units(world, [(0, 0)], [Navigate(via=[(7, 0), (10, 0)])], target=(15, 0))
    run(world, 0.5)
    agent.position = (landing, 4)
    run(world, 29.5)
    assert size(agent.position[0] - (15, 0)) <= 0.5
