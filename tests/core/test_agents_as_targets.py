"""Agents catch, surround and travel with a target that is another agent."""

import numpy as np
import pytest

from steering import World
from steering.behaviors import Arrive, AvoidAgents, Navigate, ObstacleAvoidance, Pursue, Settle
from tests.core.helpers import DT, HOME, box, play, size, tally
from tests.core.situations import block, five_seeds, run, spawn_units


@pytest.mark.parametrize("speed", [1, 2, 3, 4])
def test_navigate_catches_a_slower_player_who_walks_away(speed):
    world = World(threads=1)
    player = world.spawn([(0, 0)], velocity=(speed, 0), control="scripted")
    guard = spawn_units(world, [(-4, 1)], [Navigate(), AvoidAgents()], target=player)
    while not guard.arrived[0] and world.ticks < round(30 / DT):
        world.step(DT)
    assert guard.arrived[0], f"{size(guard.position - player.position)[0] - 1:.2f} m behind"


@five_seeds
def test_attackers_spread_round_a_building_that_has_room_for_all(seed):
    world = World(seed=seed, threads=1)
    building = world.spawn([(0, 0)], radius=2, control="immovable")
    squad = spawn_units(world, block(4, 2, 1.3, (-12, 0), seed), target=building)
    run(world, 30)
    gaps = size(squad.position) - building.radius - squad.radius
    assert (gaps < 0.25).sum() >= 7


@five_seeds
def test_a_group_travels_with_a_drifting_marker_without_spinning(seed):
    world = World(seed=seed, threads=1)
    marker = world.spawn([(0, 0)], velocity=(0.5, 0), control="scripted", solid=False, layer=2)
    gather = [Arrive(), AvoidAgents(), Settle()]
    group = spawn_units(world, block(4, 5, 1.3, (0, 0), seed), gather, target=marker)
    run(world, 15)
    facings = []
    for _ in range(round(10 / DT)):
        world.step(DT)
        facings.append(group.facing @ (1, 1j))
    turns = np.angle(np.divide(facings[1:], facings[:-1]), deg=True)
    degrees_a_second = np.abs(turns).mean() / DT
    assert degrees_a_second <= 100


@five_seeds
def test_a_horde_makes_way_for_the_player_who_walks_out_of_it(seed):
    world = World(seed=seed, threads=1)
    player = world.spawn([(0, 0)], control="scripted")
    chaser = [Pursue(), ObstacleAvoidance(), AvoidAgents()]
    horde = spawn_units(world, block(10, 6, 1.3, (-12, 0), seed), chaser, target=player)
    deepest_overlap = 0
    for tick in range(round(16 / DT)):
        if tick == round(10 / DT):
            player.velocity = (-np.cos(0.35 * seed), -np.sin(0.35 * seed))
        world.step(DT)
        deepest_overlap = max(deepest_overlap, 1 - size(horde.position - player.position).min())
    assert deepest_overlap <= 0.3


def test_a_solid_target_without_layer_or_mask_is_met_at_touch_but_blocks_nobody():
    world = World()
    prize = world.spawn(HOME, radius=2, layer=0, mask=0, control="scripted")
    world.spawn(HOME + (7, 5), radius=0.5, target=prize, behaviors=[Arrive()])
    world.spawn(HOME - (6, 3), radius=0.5, target=HOME, behaviors=[Arrive()])
    ends = play(world, world.agents()[1:], 10)[-1]
    assert size(ends - HOME) == pytest.approx([2.5, 0], abs=0.1)


@pytest.mark.parametrize(("walls", "is_reached"), [(4.0, True), (4.1, True), (5.0, False)])
def test_a_target_inside_its_own_walls_is_reached_where_they_let_it_be_touched(walls, is_reached):
    world = World(threads=1)
    world.add_obstacle(polygon=box(HOME, walls))
    building = world.spawn([HOME], radius=2, layer=0, mask=0, control="scripted")
    events = tally(world)
    worker = spawn_units(world, [HOME + np.array([-9, 7])], target=building)
    run(world, 8)
    assert (events["arrived"], events["unreachable"]) == (is_reached, not is_reached)
    assert size(worker.position - HOME) < walls / 2 + 0.6


def test_a_target_that_touches_the_far_side_of_a_fence_is_out_of_reach():
    world = World(threads=1)
    world.add_obstacle(polygon=box(HOME - np.array([3, 0]), 0.01, 400))
    world.add_obstacle(polygon=box(HOME, 60), keep_inside=True)
    prey = world.spawn([HOME - np.array([2.49, 0])], control="scripted")
    events = tally(world)
    spawn_units(world, [HOME + np.array([-9, 7])], target=prey)
    run(world, 1)
    assert events["unreachable"] == 1
