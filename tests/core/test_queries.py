"""The neighbour grid and the wall index, against brute force."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import lil_matrix
from scipy.sparse.csgraph import dijkstra

from steering import TileGrid, World
from steering.behaviors import Separation
from tests.core.helpers import DT, HOME, box, cross, crossings, size

quick = settings(max_examples=60, derandomize=True, deadline=None, database=None)
seeds = st.integers(0, 2**32)


def clumps(random, count):
    """Return points in a few clumps of very different sizes and distances."""
    centers = random.normal(size=(4, 2)) * 10.0 ** random.integers(-1, 8, (4, 1))
    which = random.integers(0, 4, count)
    return (
        centers[which]
        + random.normal(size=(count, 2)) * (10.0 ** random.uniform(-2, 2, (4, 1)))[which]
    )


@quick
@given(seeds, st.integers(1, 600), st.floats(-3, 9))
def test_agents_within_equals_the_all_pairs_matrix(seed, count, power):
    random = np.random.default_rng(seed)
    world = World()
    points = clumps(random, count)
    agents = world.spawn(
        points, radius=10 ** random.uniform(-2, 1), layer=random.integers(1, 4, count)
    )
    offsets = points - points[:8, None]
    within = (offsets**2).sum(axis=2) <= (10**power) ** 2
    for center, offset, near in zip(points, offsets, within, strict=False):
        assert world.agents_within(center, 10**power).ids.tolist() == agents.ids[near].tolist()
        chosen = near & (offset @ (3, -1) > 0) & (agents.layer & 2 != 0)
        assert (
            world.agents_within(center, 10**power, (3, -1), mask=2).ids.tolist()
            == agents.ids[chosen].tolist()
        )


@quick
@given(seeds, st.integers(2, 1500), st.floats(0.5, 4))
def test_behaviours_see_exactly_the_neighbours_of_the_all_pairs_matrix(seed, count, reach):
    random = np.random.default_rng(seed)
    world = World()
    points = random.normal(size=2) * 1e4 + random.uniform(0, 2 * np.sqrt(count), (count, 2))
    reach = reach * random.uniform(0.3, 1, count)
    agents = world.spawn(
        points, solid=False, max_force=1e9, max_speed=1e-3, behaviors=[Separation(radius=reach)]
    )
    world.step(DT)
    agents.position, agents.velocity = points, (0, 0)
    world.step(DT)
    away = points[:, None] - points
    squared = (away**2).sum(axis=2) + np.diag(np.full(count, np.inf))
    weights = np.maximum(1 / squared - 1 / reach[:, None] ** 2, 0)
    expected = (away * weights[..., None]).sum(axis=1) * 1e-3 / 0.07
    np.testing.assert_allclose(agents.forces()[:, 0], expected, rtol=1e-3, atol=1e-6)


def random_walls(random, world):
    lines = [
        HOME + random.uniform(-30, 30, 2) + random.normal(size=(4, 2)) * 3
        for _ in range(random.integers(1, 60))
    ]
    obstacles = [world.add_obstacle(polyline=line) for line in lines]
    world.step(DT)
    for index in range(0, len(lines), 5):
        obstacles[index].position = shift = random.normal(size=2) * 5
        lines[index] = lines[index] + shift
    return obstacles, np.array(lines)


@quick
@given(seeds)
def test_probe_finds_the_nearest_of_all_edges(seed):
    random = np.random.default_rng(seed)
    world = World()
    obstacles, lines = random_walls(random, world)
    a, along = lines[:, :-1], np.diff(lines, axis=1)
    for start, end in HOME + random.uniform(-35, 35, (10, 2, 2)):
        move = end - start
        share, place = (
            cross(a - start, along) / cross(move, along),
            cross(a - start, move) / cross(move, along),
        )
        share[(share < 0) | (share > 1) | (place < 0) | (place > 1)] = np.inf
        hit = world.probe(start, end)
        assert (hit is None) == np.isinf(share.min())
        if hit:
            line, edge = np.unravel_index(share.argmin(), share.shape)
            assert (hit.obstacle, hit.edge) == (obstacles[line], edge)
            assert hit.distance == pytest.approx(share.min() * size(move))
            assert abs(np.sin(hit.angle)) == pytest.approx(
                abs(move @ along[line, edge]) / size(move) / size(along[line, edge])
            )


@quick
@given(seeds)
def test_obstacles_within_equals_testing_every_edge(seed):
    random = np.random.default_rng(seed)
    world = World()
    obstacles, lines = random_walls(random, world)
    frame = box(HOME + random.uniform(-20, 20, 2), *random.uniform(1, 30, 2))
    touches = ((lines >= frame[0]) & (lines <= frame[2])).all(axis=2).any(axis=1)
    for a, b in zip(frame, np.roll(frame, 1, axis=0), strict=True):
        touches |= crossings(lines[:, :-1], lines[:, 1:], a, b).any(axis=1)
    assert world.obstacles_within(frame[1], frame[3]) == [
        obstacles[index] for index in np.flatnonzero(touches)
    ]


@pytest.mark.parametrize("order", [1, -1])
def test_probe_counts_a_polygons_edges_as_given_and_knows_circles(order):
    world = World()
    world.add_obstacle(polygon=box(HOME, 2)[::order])
    ball = world.add_obstacle(circle=(HOME + (0, 10), 2))
    hit = world.probe(HOME - (1, 2), HOME + (1, 0))
    assert (hit.edge, hit.normal) == (0 if order == 1 else 2, (0, -1))
    assert hit.angle == pytest.approx(-np.pi / 4)
    assert world.probe(HOME + (-9, 10), HOME + (0, 10)).distance == pytest.approx(7)
    assert world.obstacles_within(HOME + (1.3, 11.3), HOME + 20) == [ball]
    assert world.obstacles_within(HOME + (1.5, 11.5), HOME + 20) == []


@quick
@given(seeds)
def test_tile_routes_are_as_short_as_dijkstras(seed):
    random = np.random.default_rng(seed)
    blocked = random.random((9, 12)) < 0.25
    blocked[0, 0] = False
    graph = lil_matrix((blocked.size, blocked.size))
    for (y, x), (dy, dx) in (
        (cell, step) for cell in np.argwhere(~blocked) for step in [(0, 1), (1, 0), (1, 1), (1, -1)]
    ):
        if (
            y + dy < 9
            and 0 <= x + dx < 12
            and not blocked[[y + dy, y, y + dy], [x + dx, x + dx, x]].any()
        ):
            graph[y * 12 + x, (y + dy) * 12 + x + dx] = np.hypot(dx, dy)
    shortest = dijkstra(graph.tocsr(), directed=False, indices=0).reshape(9, 12)
    grid, world = TileGrid(blocked, cell=2, origin=HOME), World()
    world.add_obstacle(tiles=grid)
    for y, x in random.integers((9, 12), size=(5, 2)):
        goal = HOME + (2 * x + 0.3, 2 * y + 1.9)
        route = grid.route(HOME + 1, goal, smooth=False)
        assert (route is None) == np.isinf(shortest[y, x])
        if route is not None:
            assert size(np.diff(route, axis=0)).sum() == pytest.approx(2 * shortest[y, x])
            smooth = grid.route(HOME + 1, goal)
            assert size(np.diff(smooth, axis=0)).sum() <= 2 * shortest[y, x] + 1e-9
            assert not any(map(world.probe, smooth, smooth[1:]))
