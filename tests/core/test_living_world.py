"""Planning keeps going in levels that change or are hard. These tests count ticks, not time."""

import numpy as np
import pytest
import shapely
from pytest import approx

from benchmarks import living_world
from steering import TileGrid, World
from steering.behaviors import Navigate
from tests.core.helpers import DT, box, play, size


@pytest.mark.parametrize("change", [{"sliding": 1}, {"sliding": 50}, {"mud": True}, {"door": True}])
def test_things_that_move_do_not_hold_up_orders(change):
    still, moving = (living_world.yard(0, moves=moves, **change).wait for moves in (False, True))
    assert moving <= 1.5 * still < 100


def test_agents_of_many_sizes_all_set_off():
    assert living_world.sizes(0, 200).wait <= 60


def forest(side=45):
    """Return a world whose graph is too large to be looked over for one agent."""
    world, random = World(threads=1), np.random.default_rng(0)
    for spot in living_world.lattice(side, 5.0):
        world.add_obstacle(polygon=box(spot + 2.5 + random.uniform(-0.5, 0.5, 2), 2))
    return world


def length_of(start, corners):
    return size(np.diff(np.vstack([start, corners]), axis=0)).sum()


def test_a_search_that_hurries_finds_nearly_the_shortest_way():
    world = forest()
    starts, goals = [(0, 0), (220, 5), (100, 0)], [(220, 150), (5, 200), (115, 220)]
    units = world.spawn(starts, target=goals, behaviors=[Navigate()], max_speed=1e-3)
    play(world, units, 5 * DT)
    assert units.velocity.any(axis=1).all(), "it does not wait for the whole graph"
    for start, goal, own in zip(starts, goals, units.remaining_distance, strict=True):
        assert own < 1.04 * length_of(start, world.find_route(start, goal))


def test_a_search_that_is_too_long_waits_for_the_graph_and_replays_exactly():
    world = forest()
    world.add_obstacle(polyline=[*box((200, 200), 10), box((200, 200), 10)[0]])
    unit = world.spawn([(0, 0)], target=(200, 200), behaviors=[Navigate()])
    world.step(DT)
    world.step(DT)
    assert not unit.velocity.any()
    copy, told = World(threads=1), []
    copy.restore(world.snapshot())
    world.after_step.append(lambda world, _: told.extend(world.events.unreachable.ids))
    assert np.array_equal(play(world, unit, 1), play(copy, copy.agents(), 1))
    assert len(told) == 1 and unit.velocity.any()


@pytest.mark.parametrize("seed", range(3))
def test_the_cheapest_way_over_checkered_tiles_and_a_moved_area_is_no_dearer_than_straight(seed):
    """Ways begin and run on the corners of tiles, where their outlines touch."""
    world, random = World(threads=1), np.random.default_rng(seed)
    costs = random.choice([1, 1, 5], (12, 12))
    world.add_obstacle(tiles=TileGrid(np.zeros((12, 12), bool), cell=4, costs=costs))
    mud = world.add_cost_area(polygon=box((0, 0), 6), cost=9)
    world.step(DT)
    mud.position = (22, 22)
    dear = shapely.union_all([shapely.box(*at, *at + 4) for at in 4 * np.argwhere(costs.T > 1)])
    muddy = shapely.box(19, 19, 25, 25)

    def cost_of(points):
        line = shapely.LineString(points)
        return line.length + 4 * (line & (dear - muddy)).length + 8 * (line & muddy).length

    gains = []
    for start, goal in random.integers(1, 11, (30, 2, 2)) * 4 + np.array([[2, 2], [2.01, 2]]):
        route = world.find_route(start, goal)
        gains.append(cost_of([start, *route]) / cost_of([start, goal]))
    assert max(gains) == approx(1, abs=0.02) or max(gains) < 1
    assert np.median(gains) < 0.8
