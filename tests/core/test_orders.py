"""Group moves, and the orders that a host gives."""

import numpy as np
import pytest
from pytest import approx

from steering import SteeringError, World, _commanding
from steering import behaviors as b
from tests.core import group_moves
from tests.core.helpers import DT, HOME, box, play, size
from tests.long import one_seed_each

UNIT = [b.Navigate(), b.AvoidAgents(), b.Settle()]
RANKS = HOME + np.mgrid[:4, :3].reshape(2, -1).T * 1.5


@pytest.fixture
def world():
    return World(threads=1)


def layout(positions):
    return positions - positions.mean(axis=-2, keepdims=True)


@pytest.mark.parametrize(("name", "seed"), one_seed_each(group_moves.FAMILIES, range(8)))
def test_a_random_group_move_holds(name, seed):
    assert group_moves.play(name, seed, on_mesh=seed >= 4) == []


@pytest.mark.parametrize("goes", [b.Navigate, b.Arrive])
def test_a_group_keeps_its_layout_at_the_pace_of_the_slowest(world, goes):
    speeds = np.linspace(2, 6, len(RANKS))
    squad = world.spawn(RANKS, max_speed=speeds, behaviors=[goes(), *UNIT[1:]])
    squad.move_together(HOME + (-20, 10))
    track = play(world, squad, 14)
    assert size(np.diff(track, axis=0)).max() == approx(2 * DT, rel=0.02)
    assert size(layout(track) - layout(RANKS)).max() < 0.1
    assert squad.arrived.all() and track[-1].mean(axis=0) == approx(HOME + (-20, 10), abs=0.05)
    assert world._state.orders is None, "a group that has arrived costs nothing"


def test_the_pace_rises_when_the_slowest_leaves_and_one_who_is_rooted_sets_none(world):
    squad = world.spawn(RANKS[:4], max_speed=[1, 3, 4, 0], behaviors=UNIT)
    squad.move_together(HOME + (-60, 0))
    play(world, squad, 1)
    assert size(squad.velocity) == approx([1, 1, 1, 0], abs=0.05)
    squad[0].target = None
    play(world, squad, 3)
    assert size(squad.velocity) == approx([0, 3, 3, 0], abs=0.1)


def test_a_second_click_in_a_gate_keeps_the_layout(world):
    for side in (-1, 1):
        world.add_obstacle(polygon=box(HOME + (12, 1.5 + 11 * side), 1, 20))
    squad = world.spawn(RANKS, max_speed=4, behaviors=UNIT)
    squad.move_together(HOME + (30, 0))
    assert size(layout(play(world, squad, 3.5)[-1]) - layout(RANKS)).max() > 1
    squad.move_together(HOME + (30, 5))
    ends = layout(play(world, squad, 15)[-1])
    assert size(ends[:, None] - layout(RANKS)).min(axis=0).max() < 0.3


def test_places_stay_on_the_points_side_of_a_wall(world):
    world.add_obstacle(polyline=HOME + [(20, -30), (20, 30)])
    squad = world.spawn(RANKS, behaviors=UNIT)
    squad.move_together(HOME + (19.8, 0))
    assert squad.target[:, 0].max() < HOME[0] + 19.52
    assert size(squad.target - (HOME + (19.8, 0))).max() < 4


@pytest.mark.parametrize("starts", [RANKS * 20, np.tile(HOME, (12, 1))], ids=["far", "piled"])
def test_without_a_layout_the_group_ends_in_a_disc(world, starts):
    squad = world.spawn(starts, behaviors=UNIT)
    squad.move_together(HOME)
    apart = size(squad.target[:, None] - squad.target) + 9 * np.eye(12)
    assert apart.min() > 1.05 and size(squad.target - HOME).max() < 3


def test_a_point_in_a_wall_is_unreachable_for_all(world):
    world.add_obstacle(circle=(HOME + 20, 5))
    squad = world.spawn(RANKS, behaviors=UNIT)
    for _ in range(2):
        squad.move_together(HOME + 20)
        told = 0
        for _ in range(30):
            world.step(DT)
            told += len(world.events.unreachable)
        assert told == len(squad)


def test_a_snapshot_and_questions_change_no_group_move(world):
    world.add_obstacle(polygon=box(HOME + (10, 0), 2, 8))
    squad = world.spawn(RANKS, max_speed=np.linspace(3, 5, 12), behaviors=UNIT)
    squad.move_together(HOME + (16, 0))
    play(world, squad, 1)
    copy = World(threads=2)
    copy.restore(world.snapshot())
    for _ in range(200):
        squad.routes()
        world.step(DT)
        copy.step(DT)
    assert copy.snapshot() == world.snapshot()
    assert len(copy.spawn(np.zeros((100, 2)))) == 100
    copy.step(DT)


def test_a_chase_is_not_given_up_but_a_jam_is(world):
    hare = world.spawn(HOME + (5, 0), velocity=(2, 0), behaviors=[b.MatchVelocity(velocity=(2, 0))])
    world.add_obstacle(polygon=box(HOME + (0, 50), 20, 1.2))
    hounds = world.spawn([HOME, HOME + (0, 45)], max_speed=2, behaviors=[b.Arrive()])
    hounds[0].target, hounds[1].target = hare, HOME + (0, 55)
    _commanding.give_orders(hounds, np.array([1, 2]))
    failed = []
    for _ in range(400):
        world.step(0.05)
        failed += _commanding.outcome(world).failed
    assert failed == [2] and _commanding.outcome(world).running == [1]


def test_points_added_to_via_leave_the_passed_ones_passed(world):
    via = HOME + [(3, 0), (3, 3)]
    unit = world.spawn(HOME, target=HOME + (20, 3), behaviors=[b.Navigate(via=via)])
    start = play(world, unit, 5)[-1, 0, 0]
    unit.configure(0, via=[*via, HOME + (20, 3)])
    assert play(world, unit, 1)[:, 0, 0].min() == start
    unit.configure(0, via=via[::-1])
    assert unit.routes()[0][0] == approx(via[1])


@pytest.mark.parametrize("point", [RANKS, (np.nan, 0), None])
def test_a_bad_point_is_named_and_changes_nothing(world, point):
    squad = world.spawn(RANKS, target=HOME)
    with pytest.raises(SteeringError, match=r"^point"):
        squad.move_together(point)
    assert (squad.target == HOME).all()
    squad[:0].move_together(HOME)
