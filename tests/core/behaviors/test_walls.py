"""Keeping off walls."""

import numpy as np
import pytest

from steering import behaviors as b
from tests.core.helpers import HOME, box, distance_to, play, size


@pytest.mark.parametrize("kind", [b.Containment, b.FuzzyContainment, b.ObstacleAvoidance])
def test_roamers_keep_off_the_walls_and_keep_going(world, kind):
    room = HOME + [[-9, -6], [9, -7], [8, 7], [1, 1], [-8, 6]]
    world.add_obstacle(polygon=room, keep_inside=True)
    agents = world.spawn(np.tile(HOME - 3, (12, 1)), solid=False, behaviors=[b.Wander(), kind()])
    track = play(world, agents, 40)
    gaps = np.min(
        [distance_to(track, a, c) for a, c in zip(room, np.roll(room, 1, axis=0), strict=True)],
        axis=0,
    )
    assert (gaps < 0.525).mean() < 0.02
    assert size(np.diff(track, axis=0)).sum(axis=0).min() > 45


@pytest.mark.parametrize("kind", [b.Containment, b.FuzzyContainment, b.ObstacleAvoidance])
def test_wall_behaviours_let_an_agent_arrive_beside_a_wall(world, kind):
    world.add_obstacle(polygon=box(HOME, 12), keep_inside=True)
    agent = world.spawn(HOME, target=HOME + (5.4, 5.3), behaviors=[b.Arrive(), kind()])
    play(world, agent, 8)
    assert agent.arrived.all()
    assert size(agent.velocity) == 0


def test_explain_shows_probes_and_ranges_without_disturbing_the_world(world):
    world.add_obstacle(polyline=HOME + [[1.5, -5], [1.5, 5]])
    agent = world.spawn(
        HOME, behaviors=[b.Wander(), b.Containment(front_distance=3), b.Separation(radius=7)]
    )
    before = world.snapshot()
    wander, probes, separation = agent.explain()[0]
    assert world.snapshot() == before
    assert [mark["kind"] for mark in wander["marks"]] == ["circle", "point"]
    assert probes["marks"][0]["points"] == [[31, -17], [34, -17]]
    assert probes["marks"][1]["points"] == [[32.5, -17]]
    assert separation["marks"][0]["radius"] == 7


@pytest.mark.parametrize("kind", [b.Containment, b.FuzzyContainment])
def test_wanderer_that_stands_in_a_corner_gets_out(world, kind):
    world.add_obstacle(polygon=box(HOME, 12), keep_inside=True)
    agent = world.spawn(HOME + 5.5, facing=(1, 1), behaviors=[b.Wander(), kind()])
    assert size(play(world, agent, 3)[-1] - HOME - 5.5) > 3
