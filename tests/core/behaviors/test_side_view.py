"""A walker moves along X only."""

import numpy as np
import pytest
from pytest import approx

from steering.behaviors import Arrive, Flee, Navigate, SideView
from tests.core.helpers import HOME, box, play, tally


@pytest.mark.parametrize("going", [Arrive, Navigate])
@pytest.mark.parametrize(("height", "arrivals"), [(0, 1), (0.7, 1), (-9, 0)])
def test_walker_stops_under_its_target_and_arrives_if_it_can_reach(world, going, height, arrivals):
    walker = world.spawn(
        HOME, radius=0.5, target=HOME + (-6, height), behaviors=[going(), SideView()]
    )
    counts = tally(world)
    track = play(world, walker, 8)[:, 0]
    assert (track[:, 1] == HOME[1]).all()
    assert track[:, 0].min() == approx(HOME[0] - 6, abs=0.06)
    assert (track[-60:] == track[-1]).all()
    assert (counts["arrived"], counts["stuck"]) == (arrivals, 0)
    assert walker.facing.tolist() == [[-1, 0]]


@pytest.mark.parametrize(("going", "way"), [(Arrive, 1), (Flee, -1)])
def test_walker_loses_no_speed_to_a_target_far_above(world, going, way):
    walker = world.spawn(HOME, max_speed=2, target=HOME + (9, -40), behaviors=[going(), SideView()])
    play(world, walker, 1)
    assert walker.velocity[0] == approx((2 * way, 0), abs=0.01)


def test_patrols_turn_back_at_walls_and_at_each_other(world):
    world.add_obstacle(polygon=box(HOME, 10), keep_inside=True)
    pair = world.spawn(HOME + [[-2, 0], [3, 0]], radius=0.5, behaviors=[SideView(patrol_speed=1.5)])
    x = play(world, pair, 30)[..., 0] - HOME[0]
    assert (x[:, 1] - x[:, 0]).min() > 0.9
    assert x[600:, 0].min() < -4.4 and x[600:, 1].max() > 4.4
    assert (np.abs(np.diff(x[-300:], axis=0)).sum(axis=0) > 6).all()


@pytest.mark.parametrize("turns", [True, False])
def test_patrol_keeps_to_its_platform_if_asked(world, turns):
    world.add_obstacle(polygon=box(HOME + (0, 1.05), 8, 1))
    walking = SideView(patrol_speed=2, turn_at_ledges=turns)
    x = play(world, world.spawn(HOME, radius=0.5, behaviors=[walking]), 10)[:, 0, 0] - HOME[0]
    assert (3 < x.max() < 4 and -4 < x.min() < -3) if turns else x.max() > 15


def test_chaser_waits_at_the_ledge(world):
    world.add_obstacle(polygon=box(HOME + (0, 1.05), 8, 1))
    behaviors = [Arrive(), SideView(turn_at_ledges=True)]
    walker = world.spawn(HOME, radius=0.5, target=HOME + (20, 0), behaviors=behaviors)
    x = play(world, walker, 6)[:, 0, 0] - HOME[0]
    assert 3 < x[-1] == x.max() < 4


@pytest.mark.parametrize("lower", [0, 0.2])
def test_walkers_who_meet_keep_their_heights(world, lower):
    """Neither right of way nor contacts may move one up or down to let the other pass."""
    starts = HOME + [[-3, 0], [3, lower], [0, 0.1]]
    walkers = world.spawn(starts, radius=0.5, behaviors=[Arrive(), SideView()])
    walkers[:2].target = starts[[1, 0]]
    track = play(world, walkers, 8)
    assert (track[..., 1] == starts[:, 1]).all()
    assert (track[:, 1, 0] - track[:, 2, 0]).min() > 0.85
    assert (track[:, 2, 0] - track[:, 0, 0]).min() > 0.85
