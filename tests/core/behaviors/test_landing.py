"""Flyers whose target lies on a surface."""

import numpy as np
import pytest
from pytest import approx

from steering import behaviors as b
from tests.core.helpers import HOME, box, play, size, spots_of, tally

PAD = np.array([*HOME, 0])
START = PAD + (-15, 8, 6)
AVOIDERS = [b.ObstacleAvoidance, b.Containment, b.FuzzyContainment]


def add_floor(world, kind="slab"):
    corners = np.column_stack([box(HOME, 100), np.zeros(4)])
    triangles = corners[[[0, 1, 2], [0, 2, 3]]]
    shapes = {
        "slab": {"polygon": corners[:, :2], "bottom": -1, "top": 0},
        "mesh": {"triangles": triangles},
        "mesh upside down": {"triangles": triangles[:, ::-1]},
    }
    world.add_obstacle(**shapes[kind])


def drone(world, target, *behaviors, **options):
    return world.spawn(START, target=target, behaviors=[*behaviors, b.Flight()], **options)


@pytest.mark.parametrize("floor", ["slab", "mesh", "mesh upside down"])
@pytest.mark.parametrize("avoider", AVOIDERS)
@pytest.mark.parametrize("depth", [-0.2, 0, 0.6])
def test_a_drone_lands_on_its_target(world, floor, avoider, depth):
    add_floor(world, floor)
    counts, agent = tally(world), drone(world, PAD - (0, 0, depth), b.Arrive(), avoider())
    play(world, agent, 15)
    assert spots_of(agent)[0] == approx(PAD + (0, 0, 0.5), abs=0.05)
    assert (counts["arrived"], counts["stuck"]) == (1, 0)
    assert size(agent.velocity) == 0


@pytest.mark.parametrize("avoider", AVOIDERS)
def test_a_drone_waits_over_a_target_deep_in_the_ground_and_says_so(world, avoider):
    world.add_obstacle(polygon=box(HOME, 100), bottom=-20, top=0)
    counts, agent = tally(world), drone(world, PAD - (0, 0, 3), b.Arrive(), avoider())
    play(world, agent, 25)
    assert size(spots_of(agent) - PAD) < 1.5
    assert (counts["arrived"], counts["stuck"]) == (0, 1)


@pytest.mark.parametrize("avoider", AVOIDERS)
@pytest.mark.parametrize("drive", [b.Arrive, b.Seek, b.Pursue])
@pytest.mark.parametrize("solid", [False, True])
def test_a_large_flyer_comes_down_to_a_small_walker(world, avoider, drive, solid):
    add_floor(world)
    walker = world.spawn(HOME, radius=0.2, solid=solid)
    counts, agent = tally(world), drone(world, walker, drive(), avoider(), radius=1)
    play(world, agent, 10)
    track = play(world, world.agents(), 8)
    assert counts["arrived"] and size(track[:, 0] - track[:, 1]).max() < 2


@pytest.mark.parametrize("width", [0.3, 0.9])
def test_a_drone_stays_over_a_slit_that_it_does_not_fit_into(world, width):
    add_floor(world)
    for side in (-1, 1):
        world.add_obstacle(polygon=box(HOME + (side * (3 + width / 2), 0), 6, 20), top=1.5)
    counts, agent = tally(world), drone(world, PAD, b.Arrive(), b.ObstacleAvoidance())
    play(world, agent, 15)
    assert size(play(world, agent, 15) - HOME).max() < 1
    assert counts["arrived"] == 1


def test_a_drone_goes_round_a_thin_wall_to_a_target_just_behind_it(world):
    world.add_obstacle(polyline=HOME + [(-0.2, -4), (-0.2, 12)], bottom=-5, top=9)
    agent = drone(world, PAD, b.Arrive(), b.ObstacleAvoidance())
    play(world, agent, 30)
    assert agent.arrived.all() and spots_of(agent)[0] == approx(PAD + (0.3, 0, 0), abs=0.05)
