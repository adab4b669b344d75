"""Cells with small gaps between them are one ground, and a link reaches only so far."""

import numpy as np
import pytest
from scipy import ndimage

from steering import NavigationMesh, SteeringError, World
from steering.behaviors import Navigate
from tests.core.helpers import play, size
from tests.core.meshes import mesh_of, slab

CORNER = np.array([300.0, -170.0])


def cells(boxes, parts=None):
    corners = [[(a, b), (c, b), (c, d), (a, d)] for a, b, c, d in boxes]
    polygons = np.arange(4 * len(corners)).reshape(-1, 4)
    parts = np.arange(len(corners)) if parts is None else parts
    return NavigationMesh(np.concatenate(corners) + CORNER, polygons, parts=parts)


def arrivals(world, starts, goals, seconds=20):
    options = {"radius": 16, "max_speed": 200, "max_force": 800, "solid": False}
    agents = world.spawn(CORNER + starts, target=CORNER + goals, behaviors=[Navigate()], **options)
    return size(play(world, agents, seconds, 0.05)[-1] - CORNER - goals) < 5


@pytest.mark.parametrize("layout", ["squares", "narrowed", "bricks"])
@pytest.mark.parametrize("seed", range(3))
def test_agents_cross_a_maze_of_cells_with_gaps_all_round(layout, seed):
    random = np.random.default_rng(seed)
    rooms = ndimage.label(random.random((12, 12)) > 0.2)[0]
    low = np.argwhere(rooms == np.bincount(rooms.ravel())[1:].argmax() + 1) * 64.0
    boxes = np.hstack([low + 0.3, low + 63.7])
    if layout == "narrowed":
        boxes[:, 2] -= random.choice([0, 0.25], len(boxes))
    if layout == "bricks":
        boxes[:, ::2] += low[:, 1:] % 128 / 4
    world = World(threads=1)
    world.add_navigation_mesh(cells(boxes), margin=1)
    starts, goals = boxes[random.integers(len(boxes), size=(2, 40)), :2] + 31.7
    assert arrivals(world, starts, goals).all()


@pytest.mark.parametrize(
    ("gap", "parts", "passes"), [(0.5, [0, 1], True), (0.5, [7, 7], False), (1.5, [0, 1], False)]
)
def test_only_a_gap_between_parts_and_within_the_margin_is_joined(gap, parts, passes):
    world, restored = World(), World()
    world.add_navigation_mesh(cells([(0, 0, 64, 64), (64 + gap, 9, 128, 50)], parts), margin=1)
    restored.restore(world.snapshot())
    for each in (world, restored):
        assert arrivals(each, (10, 20), (110, 30), 3)[0] == passes


def test_a_cell_narrower_than_the_gaps_keeps_its_shape():
    world = World()
    mesh = cells([(0, 0, 64, 64), (64.8, 0, 65, 64), (65.1, 0, 128, 64)])
    world.add_navigation_mesh(mesh, margin=1)
    world.restore(world.snapshot())
    assert arrivals(world, (10, 20), (110, 30), 3).all()


def test_parts_are_checked():
    with pytest.raises(SteeringError, match="parts: has 1 values for 2 polygons"):
        cells([(0, 0, 1, 1), (2, 0, 3, 1)], [1])
    with pytest.raises(SteeringError, match="parts: must be a whole number"):
        cells([(0, 0, 1, 1)], [0.5])


@pytest.mark.parametrize(("reach", "connected"), [(None, True), (31, True), (29, False)])
def test_a_link_is_used_only_within_its_reach(reach, connected):
    world = World()
    world.add_navigation_mesh(cells([(0, 0, 64, 64), (200, 0, 264, 64)]))
    link = world.add_link(CORNER + (60, 30), CORNER + (170, 40), reach=reach)
    world.restore(world.snapshot())
    assert link.connected == connected
    assert arrivals(world, (10, 20), (240, 30), 5)[0] == connected


@pytest.mark.parametrize(
    ("gap", "rise", "joins"), [(0, 0.39, True), (0, 0.41, False), (0.1, 0.2, False)]
)
def test_regions_join_over_a_step_but_not_over_a_gap(gap, rise, joins):
    world = World()
    for polygon in slab(30, 5, 40, 9), slab(40 + gap, 6, 50, 12, rise):
        world.add_navigation_mesh(mesh_of(polygon), margin=0.01, step_height=0.4)
    agent = world.spawn([(32, 6)], target=(48, 11), behaviors=[Navigate()])
    world.restore(world.snapshot())
    play(world, agent, 15, 0.05)
    assert agent.arrived.tolist() == [joins]
    with pytest.raises(SteeringError, match="step_height"):
        world.add_navigation_mesh(mesh_of(slab(0, 0, 1, 1)), step_height=-1)
