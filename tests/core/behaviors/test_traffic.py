"""Vehicles among walls and each other."""

import numpy as np
import pytest

from steering import Path, World
from steering import behaviors as b
from tests.core.helpers import DT, HOME, size

BODY = {"radius": 0.5, "max_speed": 5, "max_force": 20}
TURN = np.exp(0.4j)  # of each scene, to take it off the axes


def turned(points):
    points = np.asarray(points, complex) * TURN
    return np.stack([points.real, points.imag], axis=-1)


def at(points):
    return HOME + turned(points)


def where(agents):
    return (agents.position - HOME) @ (1, 1j) / TURN


def unit(body):
    return [b.Navigate(), b.AvoidAgents(), b.Settle(), body]


def gears_until_arrival(world, agents, seconds):
    """Return each agent's speed along its facing, for each tick."""
    speeds = []
    while world.time < seconds and not agents.arrived.all():
        world.step(DT)
        speeds.append((agents.velocity * agents.facing).sum(axis=1))
    assert agents.arrived.all()
    return np.array(speeds)


def two_yards(world, half_length):
    """Build a street of one lane, with a yard at each end."""
    side = np.array([-16 + 0.7j, -16 + 7j, -half_length + 7j, -half_length + 0.7j])
    bank = np.r_[side, -side[::-1].conj()]
    world.add_obstacle(polygon=at(np.r_[bank, bank[::-1].conj()]), keep_inside=True)


def grid(corner, columns, rows):
    return corner + 1.5 * (np.arange(columns)[:, None] + 1j * np.arange(rows)).ravel()


def test_car_swings_wide_to_take_a_narrow_bend_in_one_go(world):
    walls = [-9 - 0.8j, 0.8 - 0.8j, 0.8 + 9j, -0.8 + 9j, -0.8 + 0.8j, -9 + 0.8j]
    world.add_obstacle(polygon=at(walls), keep_inside=True)
    car = world.spawn(at(-8), facing=turned(1), target=at(8j), behaviors=unit(b.Car()), **BODY)
    assert gears_until_arrival(world, car, 8).min() > -0.01


def test_a_crowd_of_cars_files_through_a_narrow_street(world):
    two_yards(world, 1)
    start = grid(-12 - 4j, 4, 6)
    cars = world.spawn(at(start), target=at(9), behaviors=unit(b.Car()), **BODY)
    gears_until_arrival(world, cars, 60)
    assert where(cars).real.min() > 3


def test_cars_that_meet_in_one_lane_back_out_for_those_who_go_first(world):
    two_yards(world, 6)
    start, ways = np.array([-1, -2.5, -4, 1.5, 3, 4.5]), np.repeat([1, -1], 3)
    goals = ways * np.tile([13 + 4j, 13, 13 - 4j], 2)
    cars = world.spawn(
        at(start), facing=turned(ways), target=at(goals), behaviors=unit(b.Car()), **BODY
    )
    cars[:3].priority = 1
    backed = -np.minimum(gears_until_arrival(world, cars, 20), 0).sum(axis=0) * DT
    assert backed[:3].max() < 0.5 < backed[3:].min()
    assert np.abs(where(cars) - goals).max() < 0.5


def test_a_parked_car_clears_a_narrow_street_and_comes_back(world):
    two_yards(world, 3)
    cars = world.spawn(
        at([-9, 1]), facing=turned([1, -1]), target=at([12, 1]), behaviors=unit(b.Car()), **BODY
    )
    for _ in range(round(15 / DT)):
        world.step(DT)
    assert np.abs(where(cars) - [12, 1]).max() < 0.5 and not cars.velocity.any()


@pytest.mark.parametrize("body", [b.Car, b.Tank])
def test_vehicles_that_come_in_a_file_park_all_round_their_target(world, body):
    start = -8 - 2.5 * np.arange(20)
    group = world.spawn(at(start), facing=turned(1), target=at(0), behaviors=unit(body()), **BODY)
    gears_until_arrival(world, group, 60)
    assert abs(where(group).mean()) < 0.7 and np.abs(where(group)).max() < 3.5


@pytest.mark.parametrize("by_route", [True, False])
def test_boats_pass_each_other_in_a_channel(world, by_route):
    world.add_obstacle(polygon=at([-40 - 2j, 40 - 2j, 40 + 2j, -40 + 2j]), keep_inside=True)
    ways = np.repeat([1, -1], 4)
    for way, start in zip(
        ways, ways * np.tile([-8, -10.5 + 0.4j, -13 - 0.5j, -15.5], 2), strict=True
    ):
        path = b.FollowPath(path=Path(at([-35 * way, 35 * way])))
        hull = b.Car(turning_radius=3.5, can_reverse=False)
        behaviors = [b.Navigate() if by_route else path, b.AvoidAgents(), hull]
        world.spawn(
            at(start), facing=turned(way), target=at(start + 40 * way), behaviors=behaviors, **BODY
        )
    for _ in range(round(15 / DT)):
        world.step(DT)
    assert (where(world.agents()).real * ways).min() > 16


def test_two_boats_keep_their_sides_when_it_is_too_late_to_cross(world):
    world.add_obstacle(polygon=at([-30 - 3j, 30 - 3j, 30 + 3j, -30 + 3j]), keep_inside=True)
    ways = np.array([1, -1])
    start, hull = ways * (-4.5 - 1.2j), b.Car(turning_radius=4.5, can_reverse=False)
    boats = world.spawn(
        at(start), facing=turned(ways), target=at(start + 28 * ways), behaviors=unit(hull), **BODY
    )
    gears_until_arrival(world, boats, 10)


def test_traffic_replays_exactly_with_threads_and_from_a_snapshot():
    """Cars read each other's tracks while they write the next."""

    def run(world, ticks):
        for _ in range(ticks):
            world.step(DT)
        return world.agents().position

    worlds = [World(threads=threads) for threads in (1, 2)]
    for world in worlds:
        two_yards(world, 2)
        for way in (1, -1):
            start = way * grid(-14 - 5j, 6, 8)
            world.spawn(at(start), target=at(9 * way), behaviors=unit(b.Car()), **BODY)
        world.spawn(at(grid(100, 32, 32)), behaviors=[b.Wander()])  # enough to share out
        run(world, 201)
    saved = worlds[0].snapshot()
    expected = run(worlds[0], 100)
    assert size(expected - worlds[1].agents().position)[:96].max() > 1
    assert np.array_equal(run(worlds[1], 100), expected)
    restored = World(threads=1)
    restored.restore(saved)
    assert np.array_equal(run(restored, 100), expected)
