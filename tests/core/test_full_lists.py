"""An agent with more bodies or walls round it than its lists hold still minds the nearest."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

from steering import World
from steering.behaviors import Arrive, AvoidAgents, Flight, Seek
from tests.core.helpers import DT, HOME, box, play, size, spots_of


def on_circle(radius, angles):
    return HOME + radius * np.column_stack([np.cos(angles), np.sin(angles)])


def lattice(*counts):
    return np.indices(counts).reshape(len(counts), -1).T.astype(float)


def test_pairs_on_hundreds_of_storeys_do_not_walk_through_each_other():
    world, floors = World(threads=1), 4.0 * np.arange(700)
    ends = np.tile(HOME - (0.8, 0.01), (700, 1)), np.tile(HOME + (0.8, 0.01), (700, 1))
    one, other = (
        world.spawn(start, elevation=floors, target=end, behaviors=[Seek()])
        for start, end in (ends, ends[::-1])
    )
    play(world, one, 1, 0.05)
    gaps = (other.position - one.position)[:, 0]
    assert 0.9 < gaps.min() <= gaps.max() < 1.1


def test_large_body_stops_at_a_post_that_is_one_of_thousands():
    world = World(threads=1)
    field = 0.3 * lattice(100, 100) - 15
    spots = HOME + np.vstack([field[size(field) > 9], (8.2, 0.3)])
    world.spawn(spots, radius=0.1, control="immovable")
    giant = world.spawn(HOME, radius=8, target=HOME + (20, 0), behaviors=[Seek()])
    assert 8 < cdist(play(world, giant, 1, 0.05)[:, 0], spots).min() < 8.2


def test_flyers_that_rush_into_the_corner_of_a_room_do_not_overlap():
    world, corner = World(threads=1), np.append(HOME, 0)
    world.add_obstacle(polygon=box(HOME + 10, 20), keep_inside=True, bottom=0, top=20)
    starts = 3 + 1.5 * lattice(5, 5, 5) + np.random.default_rng(1).uniform(-0.2, 0.2, (125, 3))
    behaviors = [Seek(), Flight()]
    flyers = world.spawn(corner + starts, target=corner - 3, max_speed=12, behaviors=behaviors)
    closest = np.inf
    for _ in range(180):
        world.step(DT)
        closest = min(closest, pdist(spots_of(flyers)).min())
    assert size(spots_of(flyers) - corner).min() < 1
    assert closest > 0.9


def test_large_body_is_stopped_by_the_most_pressing_of_many_contacts():
    for turn in 0.3 + np.arange(4) * np.pi / 2:
        world, angles = World(threads=1), turn + np.linspace(0, 2 * np.pi, 60, endpoint=False)
        post = on_circle(2.11, angles[:1])
        world.spawn(np.vstack([on_circle(2.3, angles[1:]), post]), radius=0.1, control="immovable")
        body = world.spawn(HOME, radius=2, target=post[0], max_speed=9, behaviors=[Seek()])
        assert cdist(play(world, body, 0.3, 0.05)[:, 0], post).min() > 2.05


@pytest.mark.parametrize("way", [(1, 0), (0, 1), (-1, 0), (0, -1)])
def test_nearest_is_avoided_when_many_others_are_equally_far(way):
    world, way = World(threads=1), np.array(way)
    ties = np.array([(3, 4), (4, 3), (-3, 4), (-4, 3), (3, -4), (4, -3), (-3, -4), (-4, -3)])
    world.spawn(HOME + ties, control="immovable")
    behaviors = [Seek(), AvoidAgents(max_neighbors=2, radius=6)]
    agent = world.spawn(HOME, velocity=2 * way, target=HOME + 20 * way, behaviors=behaviors)
    world.spawn(HOME + 1.5 * way, control="immovable")
    world.step(DT)
    assert size(np.array(agent.explain()[0][1]["force"])) > 3


def room_made(turn, crowd):
    """Return the velocity of one who makes way past a post, with more bodies farther off."""
    world, way = World(threads=1), np.array([np.cos(turn), np.sin(turn)])
    behind = on_circle(1.2, turn + np.pi + np.outer((1, -1), np.linspace(0.5, 0.9, 12)).ravel())
    if crowd == "posts":
        world.spawn(behind, radius=0.02, control="immovable")
    if crowd == "claimants":
        velocity = 0.01 * (behind - HOME)
        world.spawn(behind, radius=0.02, control="scripted", velocity=velocity, priority=5)
    agent = world.spawn(HOME, behaviors=[Seek()])
    world.spawn(on_circle(0.55, np.array([turn + 0.5])), radius=0.02, control="immovable")
    world.spawn(HOME - 1.4 * way, control="scripted", velocity=way)
    play(world, agent, 4 * DT)
    return agent.velocity[0]


@pytest.mark.parametrize("crowd", ["posts", "claimants"])
def test_one_who_makes_way_minds_the_nearest_of_many(crowd):
    for turn in 0.3 + np.arange(4) * np.pi / 2:
        assert size(room_made(turn, None)) > 0.1
        assert size(room_made(turn, crowd) - room_made(turn, None)) < 1e-4


def test_ring_of_very_many_small_rivals_has_no_false_gap():
    forces = []
    for count in (40, 200):
        world = World(threads=1)
        target = world.spawn(HOME, radius=2, control="immovable")
        angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
        world.spawn(on_circle(3, angles), radius=0.03, control="immovable")
        hunters = world.spawn(on_circle(6, np.arange(4) * 1.5), radius=1, behaviors=[Arrive()])
        hunters.target = target
        forces.append(play(world, hunters, 0.3)[-1])
    assert size(forces[0] - forces[1]).max() < 1e-6
