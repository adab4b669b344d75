"""Levels with so many corners that their graph is prepared over ticks, and repaired locally."""

import json
from pathlib import Path

import numpy as np
import pytest
import shapely
from scipy.sparse import csgraph

from steering import NavigationMesh, World
from steering.behaviors import AvoidAgents, Navigate
from tests.core.helpers import DT, box, play, size, tally
from tests.long import long_after

FIXTURES = Path(__file__).with_name("fixtures")
SIDE = 100
RADIUS = 0.3


def random_shape(random, center):
    kind = random.integers(4)
    if kind == 0:
        return {"circle": (center, random.uniform(0.3, 1.5))}
    if kind == 1:
        return {"polyline": center + random.uniform(-4, 4, (3, 2))}
    return {"polygon": box(np.round(center), *random.integers(1, 5, 2))}


def cluttered(seed, count=220, threads=0, ground="plain"):
    random, world = np.random.default_rng(seed), World(seed=seed, threads=threads)
    for center in random.uniform(0, SIDE, (count, 2)):
        world.add_obstacle(**random_shape(random, center))
    if ground == "costs":
        world.add_cost_area(polygon=box((50, 50), 20), cost=3)
    if ground == "mesh":
        world.add_navigation_mesh(NavigationMesh(box((50, 50), 130), [[0, 1, 2, 3]]))
    return world, random


def send_across(world, random, count=150):
    starts = np.column_stack([np.full(count, -8.0), np.linspace(0, SIDE, count)])
    starts[::2, 0] -= 2
    goals = np.column_stack([np.full(count, SIDE + 8.0), random.uniform(0, SIDE, count)])
    behaviors = [Navigate(), AvoidAgents()]
    return world.spawn(starts, target=goals, behaviors=behaviors, radius=RADIUS, max_speed=4)


def copy_of(world):
    twin = World()
    twin.restore(world.snapshot())
    return twin


def change(world, random):
    obstacles = world.obstacles()
    chosen, kind = obstacles[random.integers(len(obstacles))], random.integers(4)
    if kind == 0:
        world.add_obstacle(**random_shape(random, random.uniform(0, SIDE, 2)))
    elif kind == 1:
        chosen.remove()
    elif kind == 2:
        chosen.enabled = not chosen.enabled
    else:
        chosen.position = random.uniform(-3, 3, 2)


@pytest.mark.parametrize("ground", ["plain", "costs", "mesh"])
@pytest.mark.parametrize("seed", long_after(1, range(2)))
def test_a_repaired_graph_gives_the_routes_of_a_new_one(seed, ground):
    world, random = cluttered(seed, 220 if ground == "plain" else 90, ground=ground)
    found = 0
    for _ in range(8):
        for _ in range(3):
            change(world, random)
        world.step(DT)
        fresh = copy_of(world)
        for start, goal in random.uniform(0, SIDE, (20, 2, 2)):
            route, wanted = (each.find_route(start, goal, radius=RADIUS) for each in (world, fresh))
            np.testing.assert_array_equal(route, wanted)
            found += route is not None
    assert found > 80


@pytest.mark.parametrize("seed", range(2))
def test_routes_are_nearly_the_shortest(seed):
    """The reference joins all corners that see each other, round boxes grown by the radius."""
    random, world = np.random.default_rng(seed), World()
    boxes = [box(at, *random.uniform(1, 6, 2)) for at in random.uniform(0, 60, (110, 2))]
    for corners in boxes:
        world.add_obstacle(polygon=corners)
    solid = shapely.union_all([shapely.Polygon(corners) for corners in boxes])
    grown, core = (solid.buffer(share * RADIUS, join_style="mitre") for share in (1.2, 1.19))
    ends = [(x, y) for y in np.linspace(0, 60, 8) for x in (-6, 66)]
    points = np.concatenate([ends, shapely.get_coordinates(grown)])
    first, second = np.triu_indices(len(points), 1)
    shapely.prepare(core)
    clear = ~core.intersects(shapely.linestrings(np.stack([points[first], points[second]], 1)))
    lengths = np.zeros((len(points),) * 2)
    lengths[first, second] = clear * size(points[first] - points[second])
    shortest = csgraph.dijkstra(lengths, directed=False, indices=range(len(ends)))
    for start in range(0, len(ends), 2):
        for goal in range(1, len(ends), 2):
            route = world.find_route(ends[start], ends[goal], radius=RADIUS)
            line = shapely.LineString([ends[start], *route])
            assert line.distance(solid) > 0.95 * RADIUS
            assert line.length < 1.05 * shortest[start, goal]


def test_all_set_off_within_a_few_ticks():
    world, random = cluttered(3)
    agents = send_across(world, random)
    play(world, agents, 10 * DT)
    assert (size(agents.velocity) > 0).all()


@pytest.mark.parametrize("ticks", [1, 2, 4, 7, 40])
def test_a_snapshot_taken_while_the_graph_is_prepared_replays_exactly(ticks):
    world, random = cluttered(4, 300)
    agents = send_across(world, random, 400)
    door = world.add_obstacle(polyline=[(20, 30), (20, 70)], enabled=False)
    play(world, agents, ticks * DT)
    twin, tracks = copy_of(world), []
    for each in (world, twin):
        track = [play(each, each.agents(), 0.2)]
        each.obstacle(door.id).enabled = True
        tracks.append(np.concatenate([*track, play(each, each.agents(), 0.4)]))
    np.testing.assert_array_equal(*tracks)


def test_threads_change_no_bit():
    tracks = []
    for threads in (1, 3):
        world, random = cluttered(5, 300, threads)
        world.spawn(random.uniform(500, 900, (2000, 2)), radius=RADIUS)  # or one thread does all
        tracks.append(play(world, send_across(world, random, 400), 0.5))
    np.testing.assert_array_equal(*tracks)


def test_among_many_goals_those_that_cannot_be_reached_are_reported():
    world, random = cluttered(6)
    world.add_obstacle(polygon=box((SIDE + 8, 50), 6, 30))
    agents, counts = send_across(world, random), tally(world)
    walled_in = abs(agents.target[:, 1] - 50) < 14
    play(world, agents, 0.5)
    assert 20 < walled_in.sum() <= counts["unreachable"] < walled_in.sum() + 10
    assert (size(agents.velocity) > 0).all()


def test_format_3_snapshot_opens_whole():
    expected = json.loads((FIXTURES / "format_3.json").read_text())
    world = World()
    world.restore((FIXTURES / "format_3.snapshot").read_bytes())
    agents = world.agents()
    assert (world.ticks, len(world.obstacles())) == (expected["ticks"], expected["obstacles"])
    np.testing.assert_array_equal(agents.position, expected["position"])
    for start, end, point in expected["probes"]:
        assert world.probe(start, end).point == pytest.approx(point)
    assert np.median(size(play(world, agents, 0.5)[-1] - expected["soon"])) < 0.05


def test_one_of_many_obstacles_goes_without_all_being_gathered_again():
    world, random = cluttered(8, 1600)
    world.find_route((0, 0), (SIDE, SIDE), radius=RADIUS)
    before = world._state.level.parts()[0][0].batches
    world.obstacles()[700].remove()
    after = world._state.level.parts()[0][0].batches
    assert sum(len(batch.obstacles) for batch in after if batch not in before) < 600
    fresh = copy_of(world)
    for start, goal in random.uniform(0, SIDE, (20, 2, 2)):
        routes = [each.find_route(start, goal, radius=RADIUS) for each in (world, fresh)]
        np.testing.assert_array_equal(*routes)
