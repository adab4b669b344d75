"""A change of a link or a region redoes only what it touches, and gives what a new start would."""

import numpy as np
import pytest

from steering import NavigationMesh, World
from steering._spatial import quilt
from steering.behaviors import Navigate
from tests.core.helpers import DT, box, play
from tests.core.test_large_graphs import copy_of
from tests.long import long_after


def squares(random, side, corner=(0, 0), cell=2.0, holes=0.15):
    x, y = np.mgrid[0:side, 0:side].reshape(2, -1)
    first = (x * (side + 1) + y)[random.random(side**2) >= holes]
    quads = np.column_stack([first, first + side + 1, first + side + 2, first + 1])
    vertices = np.mgrid[0 : side + 1, 0 : side + 1].reshape(2, -1).T * cell + corner
    return NavigationMesh(vertices, quads)


def random_link(world, random, width):
    ends = random.uniform(0, width, (2, 2))
    options = {"both_ways": bool(random.integers(2)), "cost": random.choice([0.2, 1, 1])}
    return world.add_link(*ends, **options, navigation_layers=int(random.choice([1, 1, 2])))


def assert_same_routes(world, random, width, count=8):
    fresh = copy_of(world)
    for start, goal in random.uniform(0, width, (count, 2, 2)):
        routes = [each.find_route(start, goal, radius=0.3) for each in (world, fresh)]
        np.testing.assert_array_equal(*routes)


@pytest.mark.parametrize("at_once", [1, 6, 200])
@pytest.mark.parametrize("seed", long_after(1, range(6)))
def test_a_graph_whose_links_have_changed_gives_the_routes_of_a_new_one(seed, at_once):
    random, world = np.random.default_rng(seed), World()
    world.add_navigation_mesh(squares(random, 24))
    crate = world.add_obstacle(polygon=box((20, 20), 3))
    links = [random_link(world, random, 48) for _ in range(5)]
    for turn in range(12):
        for kind in random.integers(4, size=at_once):
            if kind < 2 or not links:
                links.append(random_link(world, random, 48))
            elif kind == 2:
                links.pop(random.integers(len(links))).remove()
            else:
                link = links[random.integers(len(links))]
                link.enabled = not link.enabled
        if turn % 4 == 3:
            crate.position = random.uniform(-9, 9, 2)
        assert_same_routes(world, random, 48)


def test_agents_replay_exactly_while_links_are_switched():
    random, world = np.random.default_rng(7), World()
    world.add_navigation_mesh(squares(random, 40))
    links = [random_link(world, random, 80) for _ in range(12)]
    starts, goals = random.uniform(0, 80, (2, 40, 2))
    agents = world.spawn(starts, target=goals, behaviors=[Navigate()], radius=0.3)
    for link in links:
        link.enabled = False
        play(world, agents, 0.1)
    tracks = []
    for each in (copy_of(world), world):
        track = []
        for link in links:
            type(link)(each._state, link.id).enabled = True
            track.append(play(each, each.agents(), 0.3))
        tracks.append(np.concatenate(track))
    np.testing.assert_array_equal(*tracks)


def test_a_switched_link_leaves_the_polygons_the_footings_and_the_planner():
    random, world = np.random.default_rng(1), World()
    for corner in ((0, 0), (30, 0)):
        world.add_navigation_mesh(squares(random, 10, corner, holes=0))
    link = world.add_link((19, 9), (31, 9), enabled=False)
    agent = world.spawn((15, 9), target=(35, 9), behaviors=[Navigate()], max_speed=8)
    play(world, agent, 1)
    state = world._state
    polygons, planner = state.regions.joined().polygons, state.planner()
    found_for = state.footings["version"][0]
    link.enabled = True
    world.step(DT)
    assert state.regions.joined().polygons is polygons
    assert state.planner() is planner
    assert state.footings["version"][0] == found_for
    assert play(world, agent, 6)[-1].ravel() == pytest.approx((35, 9), abs=0.5)


def test_a_cheap_link_on_a_mesh_leaves_routes_off_it_as_a_new_world_has_them():
    random, world = np.random.default_rng(2), World()
    world.add_navigation_mesh(squares(random, 4, (500, 500), holes=0))
    for center in random.uniform(0, 60, (60, 2)):
        world.add_obstacle(polygon=box(center, 2))
    link = world.add_link((501, 501), (507, 507), cost=0.1, enabled=False)
    for _ in range(3):
        assert_same_routes(world, random, 60, 30)
        link.enabled = not link.enabled


def random_region(world, random):
    """It fills a square of 12 m, with sides that may or may not match those of its neighbours."""
    side, corner = random.choice([2, 3, 4]), random.integers(0, 4, 2) * 12.0
    mesh = squares(random, side, corner + random.choice([0, 0, 0.01]), 12 / side, 0.1 * (side > 2))
    return world.add_navigation_mesh(mesh, margin=random.choice([0, 0.05]))


@pytest.mark.parametrize("seed", long_after(2, range(12)))
def test_a_mesh_that_was_joined_step_by_step_is_that_of_a_new_world(seed):
    random, world = np.random.default_rng(seed), World()
    regions = [random_region(world, random) for _ in range(10)]
    for kind in random.integers(5, size=30):
        chosen = regions[random.integers(len(regions))]
        if kind == 0 or len(regions) < 3:
            regions.append(random_region(world, random))
        elif kind == 1:
            regions.remove(chosen)
            chosen.remove()
        elif kind == 2:
            chosen.enabled = not chosen.enabled
        elif kind == 3:
            chosen.position = random.integers(-1, 2, 2) * 12.0
        else:
            chosen.cost = random.uniform(0.5, 2)
        world.step(0.1)
        own, wanted = (each._state.regions.joined() for each in (world, copy_of(world)))
        for name in ("polygons", "sides", "branches"):
            np.testing.assert_array_equal(getattr(own, name), getattr(wanted, name))
        np.testing.assert_array_equal(own.boxes["index"], wanted.boxes["index"])
        assert (own.cheapest, own.priced) == (wanted.cheapest, wanted.priced)


def test_a_new_region_is_held_against_only_the_borders_near_it(monkeypatch):
    random, world, counts = np.random.default_rng(0), World(), []
    for corner in np.mgrid[0:8, 0:8].reshape(2, -1).T * 8.0:
        world.add_navigation_mesh(squares(random, 4, corner, holes=0))
    world.step(DT)
    seams_among = quilt.seams_among
    monkeypatch.setattr(
        quilt, "seams_among", lambda *given: counts.append(len(given[0])) or seams_among(*given)
    )
    world.add_navigation_mesh(squares(random, 4, (64, 24), holes=0))
    assert len(world.find_route((1, 1), (71, 27))) >= 1
    assert len(counts) == 1
    assert counts[0] < 2 * 16
