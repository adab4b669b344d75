"""Stopping at a distance from a target, and circling it."""

import itertools

import numpy as np
import pytest
from pytest import approx

from steering import World
from steering.behaviors import Arrive, AvoidAgents, Navigate, Orbit, Pursue, Settle
from tests.core.helpers import DT, HOME, box, crossings, play, size, tally

STOPPERS = [Navigate, Arrive, Pursue]
BODIES = [
    {"radius": 0.5, "max_speed": 2, "max_force": 10},
    {"radius": 16, "max_speed": 400, "max_force": 900},
]


def fighter(kind, distance):
    return [kind(stop_distance=distance), AvoidAgents(), Settle()]


def bearings(track, center):
    offsets = track - center
    return np.unwrap(np.arctan2(offsets[..., 1], offsets[..., 0]), axis=0)


@pytest.mark.parametrize("body", BODIES)
@pytest.mark.parametrize("kind", STOPPERS)
def test_it_stops_at_the_distance_and_follows_again(kind, body):
    world, r = World(), body["radius"]
    counts = tally(world)
    player = world.spawn(HOME, radius=r, control="scripted")
    agent = world.spawn(HOME + (40 * r, 0), target=player, behaviors=fighter(kind, 8 * r), **body)
    distances = size(play(world, agent, 12)[:, 0] - HOME) / r
    assert distances.min() > 7.9
    assert distances[-1] == approx(8, abs=0.2)
    assert (counts["arrived"], agent.velocity.any()) == (1, False)
    player.position = HOME - (20 * r, 0)
    play(world, agent, 0.1)
    assert not agent.arrived.any()
    play(world, agent, 8)
    assert size(agent.position - player.position) / r == approx(8, abs=0.2)
    assert counts["arrived"] == 2


@pytest.mark.parametrize("kind", STOPPERS)
def test_it_stands_while_the_target_moves_within_range(kind):
    world = World()
    counts = tally(world)
    player = world.spawn(HOME, control="scripted")
    agent = world.spawn(HOME + (3, 0), target=player, behaviors=fighter(kind, 6))
    player.velocity = (0, 1)
    assert size(play(world, agent, 4) - HOME - (3, 0)).max() < 0.01
    play(world, agent, 12)
    assert 5.4 < size(agent.position - player.position) < 6.7
    assert counts["arrived"] <= 2


@pytest.mark.parametrize("kind", STOPPERS)
def test_it_does_not_arrive_behind_a_wall(kind):
    world = World()
    wall = HOME + [[1, -4], [1, 4]]
    world.add_obstacle(polyline=wall)
    agent = world.spawn(HOME + (7, 0.3), target=HOME, behaviors=fighter(kind, 5))
    for _ in range(900):
        world.step(DT)
        assert not (agent.arrived & crossings(agent.position, HOME, *wall)).any()
    assert agent.arrived.all() == (kind is Navigate)


def test_it_goes_on_when_the_target_steps_behind_a_wall():
    world = World()
    wall = HOME + [[1, 1], [1, 4]]
    world.add_obstacle(polyline=wall)
    player = world.spawn(HOME, control="scripted")
    agent = world.spawn(HOME + (3, 0), target=player, behaviors=fighter(Navigate, 6))
    play(world, agent, 1)
    player.position = HOME + (0, 3)
    play(world, agent, 0.1)
    assert not agent.arrived.any()
    play(world, agent, 5)
    assert agent.arrived.all()
    assert not crossings(agent.position, player.position, *wall).any()


@pytest.mark.parametrize("shape", [{"polygon": box(HOME, 4)}, {"circle": (HOME, 2)}])
def test_a_building_is_attacked_from_outside(shape):
    world = World()
    counts = tally(world)
    world.add_obstacle(**shape)
    world.add_obstacle(polyline=HOME + [[8, -3], [8, 3]])
    agent = world.spawn(HOME + (12, 0.3), target=HOME, behaviors=fighter(Navigate, 5))
    play(world, agent, 10)
    assert (counts["arrived"], counts["unreachable"]) == (1, 0)
    assert size(agent.position - HOME) == approx(5, abs=0.2)


@pytest.mark.parametrize(("count", "distance"), [(12, 3), (20, 5), (36, 8)])
@pytest.mark.parametrize("kind", STOPPERS)
def test_a_group_from_one_side_spreads_round_the_ring(kind, count, distance):
    world = World()
    spots = HOME + [(14 + 1.2 * (n // 4), 1.2 * (n % 4) - 2) for n in range(count)]
    group = world.spawn(spots, target=HOME, behaviors=fighter(kind, distance))
    play(world, group, 45)
    assert group.arrived.all()
    assert not group.velocity.any()
    assert size(group.position - HOME) == approx(np.full(count, distance), abs=0.6)


@pytest.mark.parametrize("seed", range(4))
def test_those_who_see_the_target_from_the_door_let_the_rest_in(seed):
    world = World(seed=seed)
    room = HOME + [[4, 0.8], [4, 4], [-4, 4], [-4, -4], [4, -4], [4, -0.8]]
    world.add_obstacle(polyline=room)
    spots = HOME + (9, 4) + np.mgrid[0:4, 0:3].reshape(2, -1).T * 1.3
    spots += np.random.default_rng(seed).uniform(-0.1, 0.1, spots.shape)
    group = world.spawn(spots, target=HOME + (0, -2.5), behaviors=fighter(Navigate, 7))
    play(world, group, 40)
    assert group.arrived.all()
    for wall in itertools.pairwise(room):
        assert not crossings(group.position, HOME + (0, -2.5), *wall).any()


def test_a_shorter_distance_sends_it_on():
    world = World()
    agent = world.spawn(HOME + (6, 0), target=HOME, behaviors=fighter(Arrive, 5))
    play(world, agent, 3)
    agent.configure(0, stop_distance=2)
    play(world, agent, 4)
    assert size(agent.position - HOME) == approx(2, abs=0.1)


@pytest.mark.parametrize("body", BODIES)
@pytest.mark.parametrize("start", [0, 3, 30])
@pytest.mark.parametrize(("direction", "sign"), [("clockwise", 1), ("counterclockwise", -1)])
def test_orbit_holds_its_distance(direction, sign, start, body):
    world, r = World(), body["radius"]
    counts = tally(world)
    orbit = Orbit(distance=8 * r, direction=direction)
    agent = world.spawn(HOME + (start * r, 0), target=HOME, behaviors=[orbit, Settle()], **body)
    track = play(world, agent, 30)[600:, 0]
    assert size(track - HOME) / r == approx(np.full(len(track), 8), abs=0.1)
    turns = sign * np.diff(bearings(track, HOME))
    assert turns.min() > 0
    assert turns.sum() > 2 * np.pi
    assert not any(counts.values())


def test_orbit_goes_along_with_its_target():
    world = World()
    player = world.spawn(HOME, control="scripted", velocity=(0.8, 0))
    agent = world.spawn(HOME + (3, 0), target=player, behaviors=[Orbit(distance=3)])
    track = play(world, world.agents(), 30)
    offsets = track[:, 1] - track[:, 0]
    assert abs(size(offsets) - 3).max() < 0.2
    assert np.ptp(bearings(offsets, 0)) > 2 * np.pi
    assert agent.alive.all()


def test_orbit_turns_back_before_a_wall():
    world = World()
    world.add_obstacle(polygon=box(HOME + (0, 6), 30, 10))
    agent = world.spawn(HOME + (0, -4), target=HOME, behaviors=[Orbit(distance=4)])
    track = play(world, agent, 40)[:, 0]
    steps = np.sign(np.diff(bearings(track, HOME)))
    assert 3 <= np.count_nonzero(np.diff(steps[steps != 0])) <= 5
    assert 0 < (track - HOME)[:, 1].max() < 0.45
    assert abs(size(track - HOME) - 4).max() < 0.2


def test_orbit_finds_its_way_to_a_hidden_target():
    world = World()
    wall = HOME + [[2, -7], [2, 7]]
    world.add_obstacle(polyline=wall)
    agent = world.spawn(HOME + (4, 0), target=HOME, behaviors=[Orbit(distance=4)])
    track = play(world, agent, 30)[900:, 0]
    assert not crossings(track, HOME, *wall).any()
    assert abs(size(track - HOME) - 4).max() < 0.2


@pytest.mark.parametrize("size_of_room", [(40, 1.6), (4, 4), (7, 7)])
def test_orbit_does_not_tremble_where_there_is_no_room(size_of_room):
    world = World()
    world.add_obstacle(polygon=box(HOME, *size_of_room), keep_inside=True)
    agent = world.spawn(HOME + (1, 0.1), target=HOME, behaviors=[Orbit(distance=4)])
    moves = np.diff(play(world, agent, 20)[:, 0], axis=0)[::6]
    reversals = (moves[1:] * moves[:-1]).sum(axis=1) < -((0.05 * DT) ** 2)
    assert reversals.sum() <= 10
