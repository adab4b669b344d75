"""A guard's round."""

import numpy as np
import pytest

from steering import Path
from steering.behaviors import AvoidAgents, Car, Flight, Navigate, Patrol, Tank
from tests.core.helpers import DT, HOME, box, play, size, tally
from tests.core.meshes import DECK, bridge, world_with

SQUARE = box(HOME, 12)
BEAT = Path(SQUARE, closed=True)


def visits(world):
    """Return a list that from now on gains the index, the time and the place of each visit."""
    seen = []

    def note(world, dt):
        who = world.events.waypoint_reached
        for index, position in zip(world.events.waypoints, who.position, strict=True):
            seen.append((int(index), world.time, position))

    world.after_step.append(note)
    return seen


def order(seen):
    return [index for index, *_ in seen]


@pytest.mark.parametrize(
    ("closed", "wanted"), [(True, [2, 3, 0, 1, 2, 3]), (False, [2, 3, 2, 1, 0, 1])]
)
def test_it_starts_at_the_nearest_point_and_never_stops(world, closed, wanted):
    guard = world.spawn(HOME + (4, 5), behaviors=[Patrol(path=Path(SQUARE, closed))])
    seen, counts = visits(world), tally(world)
    track = play(world, guard, 36)[:, 0]
    assert order(seen)[:6] == wanted
    assert max(size(at - SQUARE[index]) for index, _, at in seen) < 0.5
    assert not any(counts.values())
    if closed:
        assert size(np.diff(track[150:], axis=0)).min() / DT > 1


def test_it_stands_on_each_point_for_the_wait_time(world):
    guard = world.spawn(HOME - 4, behaviors=[Patrol(path=BEAT, wait_time=2)])
    seen, counts = visits(world), tally(world)
    track = play(world, guard, 30)[:, 0]
    assert order(seen) == [0, 1, 2, 3] and not any(counts.values())
    for corner in SQUARE[:3]:
        assert 2 < (size(track - corner) < 0.15).sum() * DT < 2.6


def test_it_passes_a_crate_on_the_way_and_one_on_a_point(world):
    world.add_obstacle(polygon=box(HOME + (0.2, -6), 2))
    world.add_obstacle(polygon=box(SQUARE[2] + 0.1, 2))
    guard = world.spawn(HOME - 5, behaviors=[Patrol(path=BEAT)])
    seen, counts = visits(world), tally(world)
    play(world, guard, 33)
    assert order(seen) == [0, 1, 2, 3, 0, 1]
    assert size(seen[2][2] - SQUARE[2]) < 2.2
    assert counts == {"arrived": 0, "path_finished": 0, "stuck": 0, "unreachable": 1}


@pytest.mark.parametrize("control", ["scripted", "immovable"])
def test_someone_on_a_point_does_not_hold_it_up(world, control):
    world.spawn(SQUARE[1], control=control)
    guard = world.spawn(HOME - 5, behaviors=[Patrol(path=BEAT, wait_time=0.5), AvoidAgents()])
    seen = visits(world)
    play(world, guard, 29)
    assert order(seen) == [0, 1, 2, 3]


@pytest.mark.parametrize("switches", [False, True])
def test_it_resumes_from_behind_a_wall_after_a_chase(world, switches):
    world.add_obstacle(polyline=HOME + [[-12, 8], [12, 8], [12, 14]])
    guard = world.spawn(HOME - 6, behaviors=[Patrol(path=BEAT, wait_time=1), Navigate()])
    seen = visits(world)
    play(world, guard, 3)
    guard.target = HOME + (6, 10)
    guard.configure(0, enabled=not switches)
    play(world, guard, 25)
    assert guard.arrived.all() and order(seen) == [0]
    guard.target = None
    guard.configure(0, enabled=True)
    play(world, guard, 36)
    assert order(seen)[:4] == [0, 1, 2, 3] and not guard.arrived.any()


def test_one_who_is_shut_in_says_so_once_a_second_at_most(world):
    world.add_obstacle(polygon=box(HOME, 1.2), keep_inside=True)
    guard = world.spawn(HOME, behaviors=[Patrol(path=BEAT)])
    counts = tally(world)
    play(world, guard, 10)
    assert 5 <= counts["unreachable"] <= 11


def test_a_path_of_one_point_is_a_post(world):
    guard = world.spawn(HOME + 4, behaviors=[Patrol(path=Path([HOME]))])
    seen = visits(world)
    play(world, guard, 6)
    assert order(seen) == [0] and size(guard.position - HOME) < 0.15
    guard.place(HOME - 5)
    play(world, guard, 6)
    assert order(seen) == [0, 0] and size(guard.position - HOME) < 0.15


def test_a_path_that_moves_stays_the_same_patrol(world):
    guard = world.spawn(HOME - 6, behaviors=[Patrol(path=BEAT)])
    seen = visits(world)
    for tick in range(600):
        guard.configure(0, path=Path(SQUARE + 0.005 * tick, closed=True))
        world.step(2 * DT)
    assert order(seen) == [0, 1, 2, 3]


@pytest.mark.parametrize("wait_time", [0, 1])
def test_a_crowd_keeps_going_round(world, wait_time):
    starts = HOME + np.random.default_rng(3).uniform(-8, 8, (40, 2))
    patrol = Patrol(path=Path(box(HOME, 20), closed=True), wait_time=wait_time)
    crowd = world.spawn(starts, radius=0.4, behaviors=[patrol, AvoidAgents()])
    counts, reached = tally(world), dict.fromkeys(crowd.ids, 0)
    for _ in range(1800):
        world.step(2 * DT)
        for each in world.events.waypoint_reached.ids:
            reached[each] += 1
    assert min(reached.values()) >= 4 and not any(counts.values())


@pytest.mark.parametrize("body", [Car(), Tank(), Flight(), Flight(min_speed=1)], ids=repr)
def test_other_bodies_go_round(world, body):
    world.add_obstacle(circle=(HOME + (0, -6), 1))
    points = np.column_stack([SQUARE, [0, 3, 0, 5]])
    guard = world.spawn(HOME - (8, 6), behaviors=[Patrol(path=Path(points, True)), body])
    seen = visits(world)
    play(world, guard, 45)
    assert order(seen)[:6] == [0, 1, 2, 3, 0, 1]


def test_elevations_choose_the_floor():
    world = world_with(*bridge())
    guard = world.spawn((5, 1), behaviors=[Patrol(path=Path([(0, 1, 0), (0, 1, DECK)]))])
    floors = []
    while len(floors) < 3 and world.time < 90:
        world.step(2 * DT)
        floors += list(world.events.waypoint_reached.elevation)
    assert floors == [0, DECK, 0] and size(guard.position - (0, 1)) < 0.6
