"""Searches of meshes, costs and graphs that go through far more than usual, and lose nothing."""

import numpy as np
import pytest
from pytest import approx

from steering import NavigationMesh, World
from steering.behaviors import Containment, Hide, Navigate, Seek
from tests.core.helpers import HOME, box, play, size
from tests.core.meshes import length_of, mesh_of, slab, tiled, world_with


def on_circle(radius, angles):
    return HOME + radius * np.column_stack([np.cos(angles), np.sin(angles)])


def yard_with_hole(cell, threads=1):
    """Return 32 by 32 of ground in squares, with a hole from 20 to 24 on both axes."""
    free = np.ones((round(32 / cell),) * 2, bool)
    hole = slice(round(20 / cell), round(24 / cell))
    free[hole, hole] = False
    world = World(threads=threads)
    world.add_navigation_mesh(tiled(free, cell))
    return world


@pytest.mark.parametrize("cell", [1, 0.25])
def test_cover_is_found_however_fine_the_mesh(cell):
    ends = []
    for world in (yard_with_hole(4), yard_with_hole(cell)):
        agent = world.spawn((12.3, 17.3), target=(22, 8), behaviors=[Hide()], max_speed=4)
        ends.append(play(world, agent, 6, 1 / 20)[-1, 0])
    assert ends[0][1] > 23
    assert size(ends[0] - ends[1]) < 2


def test_long_searches_give_the_same_bits_on_threads_and_after_a_restore():
    starts = np.random.default_rng(1).uniform(1, 19, (1100, 2))
    worlds = [yard_with_hole(1, threads) for threads in (1, 2)]
    for world in worlds:
        world.spawn(starts, target=(22, 8), behaviors=[Hide(radius=20)], radius=0.2)
        world.step(0.1)
    worlds.append(World())
    worlds[2].restore(worlds[0].snapshot())
    tracks = [play(world, world.agents(), 0.3, 0.1).tobytes() for world in worlds]
    assert tracks[0] == tracks[1] == tracks[2]
    # Those near the hole have found it, which takes more than a short search.
    near = worlds[0].agents()[np.flatnonzero((starts > (12, 15)).all(axis=1))[:5]]
    spots = [entries[0]["marks"][1]["points"][0] for entries in near.explain()]
    assert (size(np.subtract(spots, 22)) < 4).all()


def test_each_of_hundreds_of_storeys_has_a_way_round_a_pillar():
    world = world_with(*(slab(21, -27, 41, -7, 4.0 * storey) for storey in range(200)))
    world.add_obstacle(polygon=box(HOME, 2, 6))
    start, end = HOME + (-6, 0.2), HOME + (6, 0)
    for storey in range(200):
        route = world.find_route((*start, 4.0 * storey), (*end, 4.0 * storey))
        assert route is not None
        assert length_of(start, route) == approx(14.5, abs=0.2)


def test_route_turns_at_a_corner_where_hundreds_of_polygons_meet():
    rim = on_circle(10, np.linspace(0.3, 0.3 + 1.5 * np.pi, 701))
    world = World(threads=1)
    triangles = [(0, index, index + 1) for index in range(1, 701)]
    world.add_navigation_mesh(NavigationMesh(np.vstack([HOME, rim]), triangles))
    start, end = on_circle(5, np.array([0.4, 0.2 + 1.5 * np.pi]))
    route = world.find_route(start, end)
    assert route is not None
    assert length_of(start, route) == approx(10, abs=0.2)


def test_link_is_seen_beyond_a_polygon_with_thousands_of_sides():
    count = 17000
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    ring = [(i, count + i, count + (i + 1) % count, (i + 1) % count) for i in range(count)]
    corners = np.vstack([on_circle(1000, angles), on_circle(1001, angles)])
    world = world_with(box((2000, 0), 10))
    world.add_navigation_mesh(NavigationMesh(corners, [range(count), *ring]))
    world.add_link(on_circle(1000.5, np.array([-0.05]))[0], (2000, 0))
    assert world.find_route(HOME, (2002, 1)) is not None


def test_link_is_seen_beyond_polygons_that_are_seen_in_many_parts():
    # Sight reaches the long strips through each row after another number of polygons.
    rows = [
        slab(1 + part / (row + 1), row, 1 + (part + 1) / (row + 1), row + 1)
        for row in range(40)
        for part in range(row + 1)
    ]
    strips = [slab(2 + 0.05 * strip, 0, 2 + 0.05 * (strip + 1), 40) for strip in range(2000)]
    world = world_with(slab(-999, 0, 1, 40), *rows, *strips)
    world.add_navigation_mesh(mesh_of(box((500, 0), 10)))
    world.add_link((101.97, 20.4), (500, 0))
    assert world.find_route((-990, 20.3), (502, 1)) is not None


def test_smallest_of_many_nested_cost_areas_counts():
    world = World(threads=1)
    for index in range(150):
        world.add_cost_area(polygon=box(HOME, 100 + index), cost=1)
    world.add_cost_area(polygon=box(HOME, 30), cost=50)
    # A road leads round three sides of the swamp's middle.
    for center, *sides in (((-10, 4), 2, 10), ((0, 8), 18, 2), ((10, 4), 2, 10)):
        world.add_cost_area(polygon=box(HOME + center, *sides), cost=1)
    route = world.find_route(HOME + (-10, 0), HOME + (10, 0))
    assert (route - HOME)[:, 1].max() > 6


def test_dear_strip_counts_among_many_that_lie_close_together():
    world = World(threads=1)
    for index in range(100):
        strip = box(HOME + (1 + 0.002 * index, 0), 0.001, 4)
        world.add_cost_area(polygon=strip, cost=1e5 if index == 99 else 1.01)
    route = world.find_route(HOME + (-150, 0.1), HOME + (150, 0.2))
    assert abs(route - HOME)[:, 1].max() > 2


def test_agents_that_wait_for_very_many_large_graphs_all_set_out():
    world = World(threads=1)
    for place in range(105):
        world.add_obstacle(polygon=box(HOME + (40 * place, 0), 2))
    radii = 0.02 * 1.07 ** np.arange(70)
    starts = HOME + np.column_stack([40 * np.arange(70), np.full(70, -6)])
    agents = world.spawn(starts, target=starts + (0.2, 12), radius=radii, behaviors=[Navigate()])
    assert (size(play(world, agents, 2)[-1] - starts) > 0.1).all()


def test_explain_shows_every_wall_that_is_felt():
    world = World(threads=1)
    for step in np.linspace(-0.3, 0.3, 300):
        world.add_obstacle(circle=(HOME + (0.7, step), 0.01))
    behaviors = [Seek(), Containment()]
    agent = world.spawn(HOME, velocity=(0, 1), target=HOME + (0, 30), behaviors=behaviors)
    assert len(agent.explain()[0][1]["marks"]) > 128
