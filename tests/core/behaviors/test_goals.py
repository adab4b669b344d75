"""Going toward and away from things, and roaming."""

import numpy as np
import pytest

from steering import World
from steering import behaviors as b
from tests.core.helpers import HOME, box, play, size


def test_seek_overshoots_unless_told_to_stop(world):
    agents = world.spawn(
        [HOME, HOME],
        solid=False,
        target=HOME + (3, 4),
        behaviors=[b.Seek(stop_at_target=[False, True])],
    )
    track = play(world, agents, 8)
    assert ((track[:, 0] - HOME) @ (0.6, 0.8)).max() > 5.1
    assert size(agents.velocity[1]) == 0
    assert size(track[-1, 1] - HOME - (3, 4)) < 0.02


@pytest.mark.parametrize("kind", [b.Flee, b.Evade])
def test_fleeing_ends_beyond_the_panic_distance(world, kind):
    agent = world.spawn(HOME + (0.6, 0.8), target=HOME, behaviors=[kind(panic_distance=5)])
    end = play(world, agent, 6)[-1, 0] - HOME
    np.testing.assert_allclose(end, (3.15, 4.2), atol=0.1)
    assert size(agent.velocity) == 0


def test_arrive_decelerations_and_activation_distance(world):
    settings = {
        "deceleration": ["fast", "normal", "slow", "custom", "fast"],
        "time": 2,
        "activation_distance": [0, 0, 0, 0, 4],
    }
    agents = world.spawn(
        [HOME] * 5, solid=False, target=HOME + (3, 4), behaviors=[b.Arrive(**settings)]
    )
    left = size(play(world, agents, 2.5)[-1] - HOME - (3, 4))
    assert (np.diff(left) > 0.05).all()
    assert left[4] == 5


@pytest.mark.parametrize("approach", ["seek", "arrive"])
def test_pursuit_catches_sooner_than_seeking(world, approach):
    ball = world.spawn(HOME, control="scripted", velocity=(1.5, 0.3), solid=False)
    start = HOME + (6, -8)
    world.spawn(start, solid=False, target=ball, behaviors=[b.Pursue(approach=approach)])
    world.spawn(start, solid=False, target=ball, behaviors=[b.Seek()])
    track = play(world, world.agents(), 12)
    caught = (size(track[:, 1:] - track[:, :1]) < 0.8).argmax(axis=0)
    assert 0 < caught[0] < 0.85 * caught[1]


def test_interpose_holds_its_ratio(world):
    keeper = world.spawn(
        HOME, behaviors=[b.Interpose(target=HOME + (8, 0), other=HOME + (0, 4), ratio=0.25)]
    )
    np.testing.assert_allclose(play(world, keeper, 6)[-1, 0] - HOME, (6, 1), atol=0.03)


def test_wander_follows_the_seed_turns_smoothly_and_ignores_the_tick_rate():
    def headings(seed, dt, **settings):
        world = World(seed)
        track = play(
            world,
            world.spawn(np.tile(HOME, (40, 1)), solid=False, behaviors=[b.Wander(**settings)]),
            20,
            dt,
        )
        return np.unwrap(np.angle(np.diff(track, axis=0) @ [1, 1j]), axis=0)

    fine, coarse = headings(1, 1 / 120), headings(1, 1 / 20)
    assert len(np.unique(fine[-1])) == 40
    assert not np.isin(headings(2, 1 / 20)[-1], coarse[-1]).any()
    assert abs(np.diff(fine[120:], axis=0)).max() * 120 < 1.5
    assert fine[-1].std() == pytest.approx(coarse[-1].std(), rel=0.2)
    assert headings(1, 1 / 20, side_offset=1)[-1].mean() > 8


def test_face_turns_at_its_rate_whichever_way_the_agent_goes(world):
    agent = world.spawn(
        HOME, velocity=(1e-3, 0), target=HOME + (0, 1e4), behaviors=[b.Face(turn_rate=60)]
    )
    play(world, agent, 1)
    np.testing.assert_allclose(agent.facing, [[0.5, np.sqrt(0.75)]], atol=1e-5)
    play(world, agent, 1)
    np.testing.assert_allclose(agent.facing, [[0, 1]], atol=1e-5)


def test_match_velocity_copies_another_and_still_avoids(world):
    model = world.spawn(HOME + 50, velocity=(1.2, 0.9))
    post = world.spawn(HOME + (4, 3), control="immovable")
    agent = world.spawn(
        HOME, behaviors=[b.MatchVelocity(source="target", target=model), b.AvoidAgents()]
    )
    assert size(play(world, agent, 8) - post.position).min() > 1.02
    np.testing.assert_allclose(agent.velocity, [[1.2, 0.9]], atol=0.01)


@pytest.mark.parametrize(
    "cover",
    [{"circle": (HOME, 2)}, {"polygon": box(HOME, 3)}, {"polyline": HOME + [[0, -3], [1, 3]]}],
)
def test_hider_goes_round_cover_and_out_of_sight(world, cover):
    world.add_obstacle(**cover)
    threat = HOME + (-12, 1)
    agent = world.spawn(HOME + (-5, 0.5), target=threat, behaviors=[b.Hide()])
    end = play(world, agent, 12)[-1, 0]
    assert world.probe(threat, end)
    assert size(end - HOME) < 4
    assert size(agent.velocity) == 0


def test_hider_without_cover_runs(world):
    agent = world.spawn(HOME, target=HOME - (3, 4), behaviors=[b.Hide()])
    play(world, agent, 2)
    np.testing.assert_allclose(agent.velocity, [[1.2, 1.6]])
