"""Walking to random places."""

import numpy as np
import pytest

from steering import World
from steering.behaviors import Escape, Flight, Navigate, Roam
from tests.core.helpers import DT, HOME, box, play, size, tally
from tests.core.meshes import DECK, bridge, play_3d, world_with

COARSE = 1 / 20


def stops_of(track):
    """Return where one agent has stood, and for how many ticks."""
    stands = np.r_[False, size(np.diff(track, axis=0)) < 1e-3, False]
    begins, ends = np.flatnonzero(np.diff(stands)).reshape(-1, 2).T
    return track[begins], ends - begins


def test_it_waits_at_places_all_over_its_circle(world):
    walker = world.spawn(HOME, behaviors=[Roam(radius=6, wait_time=2)])
    counts = tally(world)
    places, ticks = stops_of(play(world, walker, 240, COARSE)[:, 0])
    assert len(places) > 30 and not any(counts.values())
    assert 5 < size(places - HOME).max() < 6.1
    assert len({tuple(each) for each in np.sign(places - HOME)}) == 4
    assert ticks[:-1] * COARSE == pytest.approx(2, abs=0.3)


def test_it_does_not_walk_up_to_places_that_it_cannot_reach(world):
    world.add_obstacle(polyline=HOME + [[2, -60], [2, 60]])
    world.add_obstacle(polyline=[*box(HOME - (4, 0), 4), box(HOME - (4, 0), 4)[0]])
    walker = world.spawn(HOME, behaviors=[Roam(radius=8)])
    counts = tally(world)
    track = play(world, walker, 200, COARSE)[:, 0] - HOME
    places, ticks = stops_of(track)
    assert size(track).max() < 8.1 and not any(counts.values())
    assert (ticks > 10).sum() > 20 and places[ticks > 10, 0].max() < 1.55


@pytest.mark.parametrize("side", [1.05, 4])
def test_one_who_is_shut_in_uses_the_room_that_it_has(world, side):
    world.add_obstacle(polyline=[*box(HOME, side), box(HOME, side)[0]])
    walker = world.spawn(HOME, behaviors=[Roam(radius=200)])
    counts = tally(world)
    track = play(world, walker, 40, COARSE)[:, 0]
    assert (np.ptp(track, axis=0) >= 0.6 * (side - 1.05)).all() and not any(counts.values())


@pytest.mark.parametrize("shut_out", [False, True])
def test_it_pauses_for_an_errand_and_comes_back_if_it_can(world, shut_out):
    walker = world.spawn(HOME, behaviors=[Roam(radius=4), Navigate()])
    play(world, walker, 2)
    walker.target = HOME + (25, 3)
    play(world, walker, 20, COARSE)
    assert size(walker.position - HOME - (25, 3)) < 0.1
    if shut_out:
        world.add_obstacle(polygon=box(HOME + (25, 0), 10), keep_inside=True)
    walker.target, counts = None, tally(world)
    play(world, walker, 25, COARSE)
    assert (size(walker.position - HOME) > 4.1) == shut_out == counts["unreachable"]


def test_it_pauses_to_escape(world):
    threat = world.spawn(HOME + 30, control="scripted")
    walker = world.spawn(HOME, target=threat, behaviors=[Roam(radius=3), Escape(panic_distance=8)])
    assert size(play(world, walker, 10) - HOME).max() < 3.1
    threat.place(HOME - 3)
    assert size(play(world, walker, 10) - HOME + 3)[400:].min() > 7.5
    threat.remove()
    play(world, walker, 10)
    assert size(walker.position - HOME) < 3.1


def test_it_visits_both_floors():
    world = world_with(*bridge(4))
    people = world.spawn([(x, 0) for x in range(-5, 6, 2)], behaviors=[Roam(radius=25)])
    track = play_3d(world, people, 200, COARSE)
    stands = size(np.diff(track, axis=0)) == 0
    under_bridge = (np.abs(track[1:, :, 0]) < 2) & (np.abs(track[1:, :, 1]) < 8)
    assert set(track[1:, :, 2][stands & under_bridge]) == {0, DECK}


def test_a_flyer_roams_a_sphere(world):
    center = np.append(HOME, 20)
    world.add_obstacle(sphere=(center + (3, 0, 0), 1.5))
    bird = world.spawn(center, behaviors=[Roam(radius=6, wait_time=0), Flight()])
    track = play_3d(world, bird, 90, COARSE)[:, 0]
    assert size(track - center).max() < 6.3 and (np.ptp(track, axis=0) > 6).all()


def test_the_seed_of_the_world_decides_the_places():
    def ends(seed):
        world = World(seed=seed)
        return play(world, world.spawn([HOME, HOME + 40], behaviors=[Roam()]), 60 * DT)[-1]

    assert np.array_equal(ends(1), ends(1)) and not np.allclose(ends(1), ends(2))
    assert not np.allclose(ends(1)[0] + 40, ends(1)[1])
