"""Queues, and groups with one target. The trials cover larger crowds."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from steering import World
from steering import behaviors as b
from tests.core.helpers import DT, HOME, crossings, play, size, tally


@pytest.mark.parametrize("mode", ["full", "hard_stop", "brake", "brake_and_stop"])
def test_every_queue_mode_gets_all_through_a_door_more_gently_than_none(mode):
    def leave(behaviors):
        world = World()
        world.add_obstacle(polyline=HOME + [[0, 1.2], [0, 30]])
        world.add_obstacle(polyline=HOME - [[0, 1.2], [0, 30]])
        crowd = world.spawn(
            HOME + np.mgrid[-9:-2:1.4, -4:4:1.4].reshape(2, -1).T,
            target=HOME + (200, 0),
            behaviors=behaviors,
        )
        track = play(world, crowd, 40, 1 / 30)
        assert crossings(track[:-1], track[1:], HOME - (0, 2), HOME + (0, 2)).any(axis=0).all()
        return sum((pdist(frame) < 1.001).sum() for frame in track)

    assert leave([b.Navigate(), b.Queue(mode=mode)]) < 0.5 * leave([b.Navigate()])


def test_two_queuers_that_face_each_other_do_not_wait_for_ever(world):
    ends = HOME + [[0, 0], [6, 0.2]]
    pair = world.spawn(ends, target=ends[::-1], behaviors=[b.Arrive(), b.Queue()])
    play(world, pair, 15)
    assert pair.arrived.all()


@pytest.mark.parametrize(
    "more", [[], [b.AvoidAgents()], [b.Sidestep()], [b.Queue()], [b.Separation()]]
)
@pytest.mark.parametrize("count", [2, 24])
def test_group_with_one_target_arrives_and_rests(world, more, count):
    events = tally(world)
    ring = HOME + 9 * np.column_stack(
        [f(np.arange(count) * 2 * np.pi / count) for f in (np.cos, np.sin)]
    )
    group = world.spawn(ring, target=HOME, behaviors=[b.Arrive(), *more, b.Settle()])
    play(world, group, 25)
    assert events["arrived"] == count
    assert size(group.velocity).max() == 0


@pytest.mark.parametrize("more", [[], [b.AvoidAgents()]])
def test_group_round_one_target_rests_even_without_settle(world, more):
    starts = HOME + np.mgrid[-14:-6:1.5, -4:4:1.5].reshape(2, -1).T
    group = world.spawn(starts, target=HOME + 0.2, behaviors=[b.Arrive(), *more])
    assert size(np.diff(play(world, group, 45)[-120:], axis=0)).max() < 0.02 * 2 * DT


def test_sidesteppers_that_close_to_a_ring_turn_it_and_get_through(world):
    ring = 9 * np.column_stack([f(np.arange(24) * np.pi / 12) for f in (np.cos, np.sin)])
    agents = world.spawn(HOME + ring, target=HOME - ring, behaviors=[b.Arrive(), b.Sidestep()])
    play(world, agents, 22)
    assert agents.arrived.all()


@pytest.mark.parametrize("more", [[], [b.Queue()], [b.AvoidAgents()], [b.Sidestep()]])
def test_crowd_that_leaves_by_one_point_does_not_jam_round_it(world, more):
    ring = 9 * np.column_stack([f(np.arange(30) * np.pi / 15) for f in (np.cos, np.sin)])
    world.spawn(HOME + ring, target=HOME, behaviors=[b.Navigate(), *more])
    for _ in range(40 * 60):
        world.step(DT)
        world.events.arrived.remove()
    assert len(world) == 0


def test_large_group_settles_without_crushing_its_middle(world):
    starts = HOME + np.mgrid[-60:-24:1.8, -14:14:1.8].reshape(2, -1).T
    group = world.spawn(
        starts,
        max_speed=2.8,
        max_force=16,
        target=HOME,
        behaviors=[b.Arrive(), b.AvoidAgents(), b.Settle()],
    )
    assert min(pdist(frame).min() for frame in play(world, group, 60, 1 / 15)[::3]) > 0.9
    assert group.arrived.all()
