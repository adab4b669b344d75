"""Flocks, followers and formations."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from steering import Path
from steering import behaviors as b
from tests.core.helpers import DT, HOME, play, size


def test_separation_options(world):
    pairs = HOME + [[0, 0], [1.2, 0], [0, 50], [1.2, 50], [0, 99], [1.9, 99]]
    options = {
        "only_in_front": [False, False, True, True, False, False],
        "normalize": [False] * 4 + [True] * 2,
    }
    agents = world.spawn(pairs, behaviors=[b.Separation(**options)])
    world.step(DT)
    force = 10 * (1 / 1.2 - 1.2 / 4)
    np.testing.assert_allclose(
        agents.forces()[:, 0, 0], [-force, force, -force, 0, -10, 10], rtol=1e-5
    )


def test_alignment_agrees_on_a_velocity_and_cohesion_gathers(world):
    starts = HOME + np.random.default_rng(1).uniform(0, 3, (8, 2))
    aligned = world.spawn(
        starts, solid=False, velocity=np.linspace((1, -0.5), (1, 1), 8), behaviors=[b.Alignment()]
    )
    gathered = world.spawn(starts + 99, solid=False, behaviors=[b.Cohesion()])
    play(world, aligned, 6)
    np.testing.assert_allclose(aligned.velocity, [[1, 0.25]] * 8, atol=0.01)
    assert pdist(gathered.position).max() < 0.2


@pytest.mark.parametrize(("radius", "speed", "force"), [(0.5, 2, 10), (16, 200, 800)])
def test_flock_flies_one_way_together_and_apart(world, radius, speed, force):
    random = np.random.default_rng(4)
    birds = world.spawn(
        random.uniform(0, 16 * radius, (30, 2)),
        facing=random.normal(size=(30, 2)),
        radius=radius,
        max_speed=speed,
        max_force=force,
        solid=False,
        behaviors=[b.Flocking()],
    )
    play(world, birds, 20)
    assert pdist(birds.position).min() > 2 * radius
    for spot in birds.position:
        near = world.agents_within(spot, 10 * radius)
        assert len(near) > 3
        assert size(near.velocity.mean(axis=0)) > 0.9 * speed


def test_flock_member_ignores_what_is_behind_its_view(world):
    birds = world.spawn(
        HOME + [[0, 0], [1, 1]], velocity=(2, 0), behaviors=[b.Flocking(view_angle=120)]
    )
    world.step(DT)
    assert size(birds.forces()[:, 0]).tolist()[0] > 0.1
    assert size(birds.forces()[1, 0]) == 0


def test_followers_clear_the_leaders_way_trail_it_and_rest(world):
    leader = world.spawn(HOME, max_speed=1.2, target=HOME + (20, 5), behaviors=[b.Arrive()])
    followers = world.spawn(
        HOME + np.linspace((3, 0.7), (9, 2.3), 5), target=leader, behaviors=[b.FollowLeader()]
    )
    track = play(world, world.agents(), 35)
    assert size(track[:, 1:] - track[:, :1]).min() > 1.05
    assert ((followers.position - leader.position) @ leader.facing[0] < 0).all()
    assert size(followers.position - leader.position).max() < 5
    assert size(followers.velocity).max() == 0


@pytest.mark.parametrize(
    ("settings", "slots"),
    [
        ({"shape": "line"}, [2j, -2j, 4j]),
        ({"shape": "column", "slot": [2, -1, 0]}, [-6, -4, -2]),
        ({"shape": "wedge"}, np.sqrt(2) * np.array([-1 + 1j, -1 - 1j, -2 + 2j])),
        ({"shape": "circle"}, 2 * np.exp(2j * np.pi * np.arange(3) / 3)),
        ({"shape": "offsets", "offsets": [[3, 1], [0, -4]]}, [3 + 1j, -4j, 1 + 1j]),
    ],
)
def test_formation_holds_its_slots_on_the_move(world, settings, slots):
    leader = world.spawn(HOME, velocity=(0.6, 0.8), solid=False)
    members = world.spawn(
        HOME - [[5, 0], [5, 2], [5, 4]],
        target=leader,
        behaviors=[b.Formation(spacing=2, **settings)],
    )
    play(world, members, 20)
    np.testing.assert_allclose(
        (members.position - leader.position) @ [1, 1j] / (0.6 + 0.8j), slots, atol=0.05
    )


def test_formation_does_not_loop_when_its_leader_turns_in_steps(world):
    ring = 15 * np.column_stack([f(np.arange(32) * np.pi / 16) for f in (np.cos, np.sin)])
    leader = world.spawn(
        ring[0],
        max_speed=4,
        max_force=60,
        behaviors=[b.FollowPath(path=Path(ring, True), mode="waypoints")],
    )
    members = world.spawn(
        ring[-7:-1],
        max_speed=9,
        max_force=60,
        target=leader,
        behaviors=[b.Formation(shape="wedge", spacing=3)],
    )
    play(world, members, 6)
    for _ in range(600):
        world.step(DT)
        assert (members.facing @ leader.facing[0]).min() > 0.3


def test_resting_formation_closes_up_when_a_member_is_removed(world):
    members = world.spawn(
        HOME - [[3, 0], [6, 0]], target=HOME, behaviors=[b.Formation(shape="column", spacing=3)]
    )
    play(world, members, 2)
    members[0].remove()
    np.testing.assert_allclose(play(world, members[1], 4)[-1], [HOME - (3, 0)], atol=0.03)
