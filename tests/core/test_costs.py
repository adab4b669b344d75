"""Roads are preferred and swamps shunned: among obstacles, on tiles and on meshes."""

import tracemalloc

import numpy as np
import pytest
from pytest import approx

from steering import SteeringError, TileGrid, World
from tests.core.helpers import box
from tests.core.meshes import DECK, UNIT, bridge, mesh_of, play_3d, slab, tiled, world_with

KINDS = ["area", "tiles", "mesh", "area on a mesh"]
FREE = np.ones((30, 40), bool)


def priced(kind, x0, y0, x1, y1, cost):
    """Return a yard of 40 by 30 in which one rectangle has a cost, and the cost of each tile."""
    world, costs = World(threads=1), np.ones(FREE.shape)
    costs[y0:y1, x0:x1] = cost
    if kind == "tiles":
        world.add_obstacle(tiles=TileGrid(~FREE, costs=costs))
    elif kind == "area":
        world.add_obstacle(polygon=box((20, 15), 40, 30), keep_inside=True)
    else:
        world.add_navigation_mesh(tiled(FREE, costs=costs.ravel() if kind == "mesh" else 1))
    if "area" in kind:
        world.add_cost_area(polygon=np.array(slab(x0, y0, x1, y1))[:, :2], cost=cost)
    return world, costs


def paid(world, costs, start, goal):
    """Return what the way costs that an agent really walks."""
    agent = world.spawn(start, target=goal, behaviors=UNIT)
    track = play_3d(world, agent, 40)[:, 0, :2]
    assert agent.arrived.all()
    x, y = track[1:].astype(int).T
    return costs[y, x] @ np.linalg.norm(np.diff(track, axis=0), axis=1)


@pytest.mark.parametrize("kind", KINDS)
def test_a_swamp_is_walked_round(kind):
    world, costs = priced(kind, 12, 5, 28, 22, 8)
    assert paid(world, costs, (3, 15), (37, 15)) == approx(16 + 2 * np.hypot(9, 7), rel=0.03)


@pytest.mark.parametrize("kind", KINDS)
def test_a_puddle_that_costs_less_than_the_way_round_is_crossed(kind):
    world, costs = priced(kind, 19, 1, 21, 29, 2)
    assert paid(world, costs, (3, 15), (37, 15)) == approx(36, rel=0.01)


@pytest.mark.parametrize("kind", KINDS)
def test_a_road_is_worth_a_detour(kind):
    world, costs = priced(kind, 0, 20, 40, 23, 0.25)
    # By Snell's law.
    best = 0.25 * 34 + 2 * 5 * np.sqrt(1 - 0.25**2)
    assert paid(world, costs, (3, 15), (37, 15)) == approx(best, rel=0.06)


@pytest.mark.parametrize("kind", KINDS)
def test_a_goal_in_a_swamp_is_reached_from_the_nearest_side(kind):
    world, costs = priced(kind, 10, 5, 30, 25, 20)
    # Going in from the top or the left would cost over 200.
    assert paid(world, costs, (3, 15), (28, 15)) == approx(12.2 + 20 + 10 + 2 * 20, rel=0.12)


def test_a_crowd_keeps_out_of_a_round_swamp():
    world = World(threads=1)
    world.add_cost_area(circle=((0, 0), 8), cost=10)
    spots = [(-20 + 1.2 * x, 1.2 * y - 2) for x in range(4) for y in range(4)]
    agents = world.spawn(spots, target=(20, 0), behaviors=UNIT)
    track = play_3d(world, agents, 45)[..., :2]
    assert agents.arrived.all() and (np.linalg.norm(track, axis=2) < 7.5).mean() < 0.02


def test_a_cost_area_can_be_changed_and_is_no_obstacle():
    world = World()
    area = world.add_cost_area(polygon=box((0, 0), 10), cost=9)
    assert world.obstacles() == [] and not world.obstacle(area.id).alive
    assert world.probe((-9, 0), (9, 0)) is None and world.cost_area(area.id) == area

    def detours(**more):
        return len(world.find_route((-9, 0), (9, 0), **more)) > 1

    assert detours() and not detours(mask=2)
    area.position = (0, 20)
    assert not detours()
    area.position, area.cost = (0, 0), 1.01
    assert not detours()


@pytest.mark.parametrize("order", [1, -1])
def test_the_smaller_of_two_areas_counts(order):
    world = World()
    for polygon, cost in [(box((0, 0), 10), 9), (box((0, 0), 12, 2), 1)][::order]:
        world.add_cost_area(polygon=polygon, cost=cost)
    assert abs(world.find_route((-9, 0), (9, 0))[:, 1]).max() < 1


def test_a_swamp_under_a_bridge_does_not_count_on_it():
    world = world_with(*bridge(8))
    world.add_cost_area(polygon=box((0, 0), 4), cost=9, top=1)
    assert len(world.find_route((0, 6, 0), (0, -6, 0))) > 1
    assert len(world.find_route((0, 6, DECK), (0, -6, DECK))) == 1


@pytest.mark.parametrize(("toll", "through"), [(0.5, True), (30, False)])
def test_a_region_can_cost_something_to_enter(toll, through):
    world = world_with(slab(0, 0, 10, 20), slab(20, 0, 30, 20), slab(10, 15, 20, 20))
    world.add_navigation_mesh(mesh_of(slab(10, 0, 20, 15))).enter_cost = toll
    assert (world.find_route((5, 5), (25, 5))[:, 1].max() < 15) == through


def test_a_gap_between_regions_is_no_way_round_the_toll():
    world = world_with(slab(-20, -10, 20, 10))
    world.add_navigation_mesh(mesh_of(slab(20.1, -3, 27, 3)), margin=0.2, enter_cost=3)
    assert world.find_route((-17, 1), (25, 1)).tolist() == [[25, 1]]


def test_tile_routes_and_flow_fields_respect_costs():
    costs = np.ones(FREE.shape)
    costs[5:22, 12:28] = 8
    corners = TileGrid(~FREE, costs=costs).route((3.5, 15.5), (37.5, 15.5))
    assert corners[:, 1].max() >= 22


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: World().add_cost_area(cost=2), "exactly one of polygon, circle"),
        (lambda: World().add_cost_area(circle=((0, 0), 1), cost=-1), "cost: must be at least"),
        (lambda: TileGrid(~FREE, costs=[[1]]), r"must have the shape \(30, 40\)"),
        (lambda: tiled(FREE, costs=[1, 2]), "has 2 values for 1200 polygons"),
    ],
)
def test_bad_costs_are_refused(make, cause):
    with pytest.raises(SteeringError, match=cause):
        make()


@pytest.mark.parametrize("what", ["walls", "costs"])
def test_a_checkerboard_past_the_limit_is_refused_before_it_is_outlined(what):
    checkered = np.indices((2048, 2048), np.int16).sum(axis=0) % 2
    grid = TileGrid(checkered) if what == "walls" else TileGrid(0 * checkered, costs=1 + checkered)
    tracemalloc.start()
    try:
        with pytest.raises(SteeringError, match="limit"):
            World().add_obstacle(tiles=grid)
        assert tracemalloc.get_traced_memory()[1] < 16 * checkered.size
    finally:
        tracemalloc.stop()
