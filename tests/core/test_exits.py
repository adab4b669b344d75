"""Agents on whom a wall has been put."""

import numpy as np
import pytest

from steering import World
from tests.core.helpers import HOME, box, play, size
from tests.core.meshes import free_ground, triangulated


@pytest.fixture
def world():
    return World(threads=1)


@pytest.mark.parametrize(
    "crate", [{"polygon": box(HOME + (-2.5, 1), 4)}, {"circle": (HOME + (-2.5, 1), 2)}]
)
def test_a_prisoner_under_a_crate_stays_in_his_cell(world, crate):
    world.add_obstacle(polyline=box(HOME, 8)[[0, 1, 2, 3, 0]])
    agent = world.spawn(HOME + (-3.4, 1.1))
    world.add_obstacle(**crate)
    end = play(world, agent, 3)[-1, 0]
    assert abs(end - HOME).max() < 3.51 and size(end - HOME - (-2.5, 1)) > 2.49


@pytest.mark.parametrize("door", [0.8, 1.3])
def test_a_yard_counts_as_a_way_out_if_its_door_fits(world, door):
    for side in (-1, 1):
        world.add_obstacle(polyline=HOME + np.multiply([(3, 5), (8, 5), (8, door / 2)], (1, side)))
    world.add_obstacle(polygon=box(HOME, 6, 10))
    agent = world.spawn(HOME + (1, 0.3))
    end = play(world, agent, 5)[-1, 0] - HOME
    assert end == pytest.approx((3.5 if door > 1 else -3.5, 0.3), abs=0.3)


def test_one_who_is_wedged_in_a_shut_slit_leaves_through_the_building(world):
    world.add_obstacle(polyline=HOME + [(3, 2), (-3, 2), (-3, -2), (3, -2)])
    agent = world.spawn(HOME + (-2.5, 0.4))
    world.step(1 / 60)
    world.add_obstacle(polygon=box(HOME, 4.4, 4))
    assert play(world, agent, 4)[-1, 0] == pytest.approx(HOME + (2.7, 0.4), abs=0.3)


@pytest.mark.parametrize("restores", [False, True])
def test_a_hole_in_the_mesh_is_left_toward_the_large_part(world, restores):
    bounds, building = box(HOME, 60), box(HOME, 12)
    region = world.add_navigation_mesh(triangulated(free_ground(bounds, [], 0.5)))
    world.spawn(HOME + (3.5, 1))
    world.step(1 / 60)
    region.remove()
    yard = [box(HOME + (8, y), 5, 0.5) for y in (-5, 5)] + [box(HOME + (10.5, 0), 0.5, 10.5)]
    world.add_navigation_mesh(triangulated(free_ground(bounds, [building, *yard], 0.5)))
    play(world, world.agents(), 0.5)
    if restores:
        saved, world = world.snapshot(), World(threads=1)
        world.restore(saved)
    agent = world.agents()
    track = play(world, agent, 4)[:, 0]
    assert track[-1] == pytest.approx(HOME + (3.5, 6.5), abs=0.3) and agent.on_mesh.all()
    assert size(np.diff(track, axis=0)).max() < 0.1
