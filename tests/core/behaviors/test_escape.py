"""Running away by routes. tests/core/rounds has the random chases."""

import numpy as np
import pytest

from steering import World
from steering.behaviors import AvoidAgents, Escape, Flight, Navigate, Pursue
from tests.core.helpers import HOME, box, play, size, tally
from tests.core.meshes import DECK, bridge, play_3d, slab, world_with

DT = 1 / 30
PERSON = {"max_speed": 5, "max_force": 20}


def chase(world, hunter, prey, share, seconds):
    """Return the tracks of both, with their elevations."""
    hunter = world.spawn(hunter, max_speed=5 * share, max_force=20, behaviors=[Navigate()])
    hunter.target = world.spawn(prey, target=hunter, behaviors=[Escape()], **PERSON)
    return play_3d(world, world.agents(), seconds, DT).transpose(1, 0, 2)


@pytest.mark.parametrize(("half", "y"), [(1.5, 0), (1.5, -0.8), (2, 1)])
def test_it_takes_the_side_street_and_not_the_dead_end(world, half, y):
    street = [(-20, -half), (9, -half), (9, half), (3, half), (3, 200), (0, 200), (0, half)]
    world.add_obstacle(polygon=HOME + [*street, (-20, half)], keep_inside=True)
    hunter, prey = chase(world, HOME + (-16, 0), HOME + (-10, y), 0.5, 15)
    assert size(hunter - prey).min() > 5 and prey[:, 0].max() < HOME[0] + 3


def test_it_prefers_a_loop_to_a_dead_end_that_is_farther(world):
    outline = [(-8, -8), (8, -8), (8, 5), (45, 5), (45, 8), (-8, 8)]
    world.add_obstacle(polygon=HOME + outline, keep_inside=True)
    world.add_obstacle(polygon=box(HOME, 10))
    hunter, prey = chase(world, HOME - 6.5, HOME + 6.5, 0.9, 40)
    assert size(hunter - prey).min() > 6 and prey[:, 0].max() < HOME[0] + 9


def test_in_a_dead_end_it_does_not_run_past_the_threat(world):
    world.add_obstacle(polygon=box(HOME, 60, 3), keep_inside=True)
    hunter, prey = chase(world, HOME + (15, 0.2), HOME + (20, 0), 0.7, 8)
    assert (prey[:, 0] >= hunter[:, 0]).all() and prey[-1, 0] > HOME[0] + 29


@pytest.mark.parametrize("share", [0.4, 0.75])
def test_it_circles_in_a_large_room(world, share):
    world.add_obstacle(polygon=box(HOME, 24, 27), keep_inside=True)
    hunter, prey = chase(world, HOME - (9, 5), HOME + (3, 4), share, 40)
    gaps = size(hunter - prey)
    assert gaps.min() > 1.2 and gaps[600:].min() > 4  # the hunter cuts closest in the first lap


def test_it_leaves_the_houses_for_open_country(world):
    world.add_obstacle(polyline=HOME + [[0, -4], [9, -4], [9, 4], [0, 4]])
    hunter, prey = chase(world, HOME - (25, 1), HOME + (3, 1), 0.8, 20)
    assert size(hunter - prey).min() > 8 and size(prey[-1, :2] - HOME) > 60


def test_it_keeps_up_with_the_far_side_of_a_loop_without_stops(world):
    world.add_obstacle(polygon=box(HOME, 26, 20), keep_inside=True)
    world.add_obstacle(polygon=box(HOME, 20, 14))
    _, prey = chase(world, HOME - (11, 8), HOME + (-11, 4), 0.5, 40)
    assert size(np.diff(prey[300:], axis=0)).min() / DT > 0.5


def test_it_takes_a_link_out_of_a_dead_end():
    world = world_with(slab(0, 0, 20, 2), slab(24, 0, 90, 2, DECK))
    world.add_link((19, 1, 0), (25, 1, DECK), both_ways=False)
    prey = world.spawn((8, 1), target=(2, 1, 0), behaviors=[Escape()], **PERSON)
    assert play_3d(world, prey, 25)[-1, 0] == pytest.approx((89, 1, DECK), abs=1.5)


def test_a_threat_under_a_bridge_is_far_from_those_on_it():
    world = world_with(*bridge(3))
    prey = world.spawn((0, -1), elevation=DECK, target=(0, -3, 0), behaviors=[Escape()], **PERSON)
    assert play_3d(world, prey, 6)[-1, 0] == pytest.approx((0, -7.5, DECK), abs=1.6)


def test_a_crowd_comes_to_rest_far_from_a_threat_that_stands(world):
    world.add_obstacle(polygon=box(HOME, 50, 9), keep_inside=True)
    starts = HOME + np.random.default_rng(2).uniform((-15, -3.5), (0, 3.5), (40, 2))
    behaviors = [Escape(), AvoidAgents()]
    crowd = world.spawn(starts, target=HOME - (20, 1), behaviors=behaviors, **PERSON)
    counts = tally(world)
    track = play(world, crowd, 30, DT)
    assert track[-1, :, 0].min() > HOME[0] + 10 and size(track[-1] - track[-30]).max() < 0.05
    assert counts["arrived"] == counts["unreachable"] == 0


def test_it_finds_another_way_when_a_door_shuts(world):
    world.add_obstacle(polygon=box(HOME, 90, 90), keep_inside=True)
    for y in (-1.5, 1.5):
        world.add_obstacle(polygon=box(HOME + (25.5, 15.5 * y), 45, 43.5))
    prey = world.spawn(HOME - (4, 0), target=HOME - (45, 0), behaviors=[Escape()], **PERSON)
    assert prey.routes()[0][-1, 0] > HOME[0] + 40
    play(world, prey, 0.3, DT)
    world.add_obstacle(polygon=box(HOME + (4, 0), 2, 4))
    assert np.abs(play(world, prey, 15, DT)[-1, 0, 1] - HOME[1]) > 20


@pytest.mark.parametrize("flies", [False, True])
def test_it_runs_only_within_the_panic_distance(flies):
    world = World()
    world.add_obstacle(circle=(HOME + (6, 4.4), 1))
    behaviors = [Escape(panic_distance=8), Flight(enabled=flies)]
    near, far = (
        world.spawn(HOME + offset, target=HOME, behaviors=behaviors) for offset in ((3, 2), (-9, 1))
    )
    play(world, near, 9, DT)
    assert 10 < size(near.position - HOME) < 10.6 and not near.velocity.any()
    assert np.array_equal(far.position[0], HOME + (-9, 1))


def test_walls_do_not_protect_from_a_flyer(world):
    world.add_obstacle(polygon=box(HOME, 80, 4), keep_inside=True, top=2)
    hawk = world.spawn((*(HOME - (6, 9)), 5), max_speed=1, behaviors=[Pursue(), Flight()])
    hawk.target = mouse = world.spawn(HOME, target=hawk, behaviors=[Escape()], **PERSON)
    assert play(world, mouse, 11, DT)[-1, 0, 0] > HOME[0] + 38
