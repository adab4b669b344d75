"""What the random crowds do not show: lone agents, spells that end, and replays."""

import numpy as np
import pytest
from pytest import approx

from steering import World
from tests.core.helpers import DT, play, size, tally
from tests.core.situations import add_room, add_wall, block, run, spawn_units


def test_one_agent_and_a_file_of_them_keep_to_the_shortest_way():
    def lengths(count):
        world = World(threads=1)
        add_wall(world, 0, -20, 10, 0)
        starts = [(-5, -10)] + np.arange(count)[:, None] * (-1.5, -3)
        track = play(world, spawn_units(world, starts, target=(40, -10)), 4)
        return track[:, 0]

    assert lengths(4) == approx(lengths(1), abs=0.01)
    assert lengths(1)[:, 1].max() < 1


def test_a_rooted_unit_keeps_its_order_and_goes_on_when_the_spell_ends():
    world = World(threads=1)
    add_wall(world, 4, -3, 5, 3)
    unit, counts = spawn_units(world, [(0, 0)], target=(10, 0), max_speed=0), tally(world)
    run(world, 2)
    assert unit.remaining_distance[0] > 11 and not unit.arrived[0]
    unit.max_speed = 5
    run(world, 5)
    assert (counts["arrived"], counts["unreachable"]) == (1, 0)


def test_routes_follow_a_rooted_unit_that_is_knocked_out_of_a_door():
    world = World(threads=1)
    add_wall(world, 0, -30, 1, -0.7)
    add_wall(world, 0, 0.7, 1, 30)
    victim = spawn_units(world, [(0.5, 0)], max_speed=0)
    walker = spawn_units(world, [(-8, 0)], target=(3, 5))
    run(world, 0.1)
    assert walker.remaining_distance[0] > 50
    victim.apply_impulse((20, 0))
    run(world, 7)
    assert walker.arrived[0]


def test_a_walker_does_not_wait_behind_one_who_crawls_through_a_door():
    world = World(threads=1)
    for low, high in ((-20, -0.7), (0.7, 5), (7, 20)):
        add_wall(world, 0, low, 2, high)
    spawn_units(world, [(0.8, 0)], target=(10, 0), max_speed=0.02)
    walker = spawn_units(world, [(-6, 0)], target=(10, 3))
    run(world, 20)
    assert walker.arrived[0]


def test_two_in_a_corridor_one_body_wide_change_places():
    world = World(threads=1)
    add_wall(world, 0, 0.7, 12, 9)
    add_wall(world, 0, -9, 12, -0.7)
    pair = spawn_units(world, [(2, 0), (6, 0)], target=[(6, 0), (2, 0)])
    run(world, 30)
    assert pair.position == approx(np.array([(6, 0), (2, 0)]), abs=0.3)
    assert pair.arrived.all() and not pair.velocity.any()


def test_a_lone_agent_obeys_the_smallest_order_and_a_heap_one_of_a_few_bodies():
    world = World(threads=1)
    lone = spawn_units(world, [(0, 50)], target=(0, 50))
    heap = spawn_units(world, block(4, 4, 1.3, (0, 0), 0), target=(0, 0))
    run(world, 10)
    lone.target, heap.target = (0.1, 50), (3, 0)
    run(world, 10)
    assert lone.position[0] == approx((0.1, 50), abs=0.03)
    assert size(heap.position - (3, 0)).min() < 0.5


def test_a_group_move_that_is_given_again_and_again_stirs_nobody():
    world, random = World(threads=1), np.random.default_rng(0)
    squad, walked = spawn_units(world, block(4, 4, 1.5, (-12, 0), 0)), []
    for _ in range(60):
        squad.move_together(random.uniform(-0.1, 0.1, 2))
        walked.append(size(np.diff(play(world, squad, 0.2), axis=0)).sum())
    assert sum(walked[40:]) == 0
    assert squad.position.mean(axis=0) == approx((0, 0), abs=0.6)


def drive(world, wagon, velocity, seconds):
    for _ in range(round(seconds / DT)):
        wagon.position = wagon.position + np.multiply(velocity, DT)
        world.step(DT)


def street_with_a_way_round():
    world = World(threads=1)
    add_room(world, -20, -1.5, 20, 12)
    add_wall(world, -10, 1.5, 10, 9)
    return world, add_wall(world, -2, -1.2, 2, 1.2)


@pytest.mark.parametrize("speed", [0.02, -0.02, -1.0])
def test_a_cart_that_fills_a_street_and_hardly_moves_or_comes_on_is_gone_round(speed):
    world, cart = street_with_a_way_round()
    drive(world, cart, (speed, 0), 0.5)
    walker = spawn_units(world, [(-15, 0)], target=(15, 0))
    drive(world, cart, (speed, 0), 16)
    assert walker.arrived[0]


def test_a_cart_that_stops_in_a_street_becomes_a_wall():
    world, cart = street_with_a_way_round()
    drive(world, cart, (3, 0), 0.5)
    walker = spawn_units(world, [(-15, 0)], target=(15, 0))
    drive(world, cart, (3, 0), 0.5)
    assert walker.remaining_distance[0] < 30
    run(world, 16)
    assert walker.arrived[0]


def test_a_train_of_more_edges_than_a_plan_holds_is_waited_for():
    world = World(threads=1)
    ys = np.linspace(-40, 6, 200)
    sides = [np.column_stack([side * (1 + 0.1 * (np.arange(200) % 2)), ys]) for side in (1, -1)]
    train = world.add_obstacle(polygon=np.vstack([sides[0], sides[1][::-1]]))
    walker = spawn_units(world, [(-10, 0)], target=(10, 0))
    for _ in range(28):
        drive(world, train, (0, 4), 0.5)
        assert walker.position[0, 1] < 3
    assert walker.arrived[0]


@pytest.mark.parametrize("seconds", [2 * DT, 3 * DT, 1.5])
def test_a_snapshot_knows_how_an_obstacle_moves(seconds):
    world = World(threads=1)
    wagon = add_wall(world, -1, -12, 1, 0)
    squad = spawn_units(world, block(2, 2, 1.5, (-9, 0), 0), target=(10, 0))
    drive(world, wagon, (0, 3), seconds)
    saved, ends = world.snapshot(), []
    for _ in range(2):
        drive(world, wagon, (0, 3), 3)
        ends.append(squad.position)
        world.restore(saved)
    assert (ends[0] == ends[1]).all()
