"""Keeping off walls."""

import numpy as np
import pytest

from steering import Path
from steering import behaviors as b
from tests.core.behaviors.wall_courses import (
    COURSES,
    KINDS,
    OBSTACLES,
    Stage,
    crate,
    cross_course,
    flock_in_room,
    hunt,
    twitches,
)
from tests.core.helpers import HOME, box, distance_to, play, size
from tests.core.levels.level import SCALES

TOUCHING = 0.05  # radii of gap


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


@pytest.mark.parametrize("course", COURSES)
@pytest.mark.parametrize("seed", range(25))
def test_any_drive_gets_round_obstacles_without_touching_or_trembling(course, seed):
    stage, track, arrived = cross_course(course, seed)
    assert arrived
    assert stage.gaps(track).min() > TOUCHING
    assert twitches(track, stage.dt) <= 4


def behind_a_box(behaviors, goal=25, **options):
    stage = Stage(SCALES[0])
    OBSTACLES["box"](stage)
    agent = stage.spawn([-25], behaviors, target=stage.placed(goal), **options)
    return stage, agent


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("mind", ["simple", "priority"])
def test_containment_outranks_a_heavier_drive(kind, mind):
    stage, agent = behind_a_box([b.Arrive(weight=5), kind()], mind=mind)
    assert stage.gaps(stage.play(agent, 150)).min() > 0.5
    assert agent.arrived.all()


def test_lower_weight_lets_the_drive_cut_closer():
    def least_gap(weight):
        stage, agent = behind_a_box([b.Arrive(), b.Containment(weight=weight)])
        return stage.gaps(stage.play(agent, 150)).min()

    assert least_gap(1) > least_gap(0.7) > least_gap(0.3)


def test_forces_add_up_to_the_turn_round_an_obstacle():
    stage, agent = behind_a_box([b.Arrive(), b.FuzzyContainment()])
    stage.play(agent, 11)
    before = agent.velocity
    stage.world.step(stage.dt)
    forces = agent.forces()[0]
    assert size(forces[1]) > 0.5 * agent.max_force
    np.testing.assert_allclose(agent.velocity[0], before[0] + forces.sum(axis=0) * stage.dt)


@pytest.mark.parametrize("kind", KINDS)
def test_agent_reaches_a_target_that_touches_the_back_of_a_box(kind):
    stage, agent = behind_a_box([b.Arrive(tolerance=0.1), kind()], goal=5 + 1j)
    stage.play(agent, 200)
    assert agent.arrived.all()


def test_agent_stops_before_a_box_that_covers_its_target():
    stage, agent = behind_a_box([b.Arrive(), b.Containment()], goal=1 + 1j)
    track = stage.play(agent, 150)
    assert TOUCHING < stage.gaps(track).min() < 1
    assert abs(track[-60:] - track[-1]).max() < 0.01


def test_free_way_along_a_wall_stays_straight():
    stage = Stage(SCALES[0])
    stage.polygon(crate(60, 20), keep_inside=True)
    agent = stage.spawn([-20 + 8j], [b.Arrive(), b.Containment()], target=stage.placed(20 + 8.5j))
    track = stage.play(agent, 100)
    assert agent.arrived.all()
    assert abs(track.imag - 8.25 - track.real / 80).max() < 0.01


def test_path_follower_goes_round_a_tower_that_covers_many_points_of_its_path():
    stage = Stage(SCALES[2])
    OBSTACLES["tower"](stage)
    along = np.linspace(-25, 25, 60)
    path = Path(stage.placed(along + 4j * np.sin(along / 8)))
    agent = stage.spawn([-25], [b.FollowPath(path=path), b.FuzzyContainment()])
    assert stage.gaps(stage.play(agent, 200)).min() > TOUCHING
    assert agent.arrived.all()


@pytest.mark.parametrize("seed", range(12))
def test_slower_hunter_does_not_corner_its_prey(seed):
    stage, track = hunt(seed)
    prey, hunter = track.T
    assert abs(prey - hunter).min() > 2.3
    assert stage.gaps(prey).min() > TOUCHING


def test_flocks_do_not_press_against_the_walls():
    gaps = np.concatenate(
        [stage.gaps(track).ravel() for stage, track in map(flock_in_room, range(8))]
    )
    assert (gaps < TOUCHING).mean() < 0.001
    assert (gaps < 2).mean() < 0.03


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("scale", SCALES, ids=str)
def test_wanderer_does_not_tremble_in_a_passage_two_bodies_wide(kind, scale):
    stage = Stage(scale)
    stage.polygon(crate(200, 4), keep_inside=True)
    track = stage.play(stage.spawn([0.3j], [b.Wander(), kind()]), 400)[:, 0]
    assert twitches(track, stage.dt) <= 2
