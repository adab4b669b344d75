"""Routes: their length, body size, re-planning and unreachable targets."""

import numpy as np
import pytest
from scipy import ndimage

from steering import TileGrid, World
from steering.behaviors import AvoidAgents, Navigate, Settle
from tests.core.helpers import DT, HOME, box, play, size, tally


def walked(track):
    return size(np.diff(track, axis=0)).sum(axis=0)


def room_with_door(world):
    """Return the door of a room round HOME, which is shut."""
    world.add_obstacle(polyline=HOME + [[4, 1], [4, 4], [-4, 4], [-4, -4], [4, -4], [4, -1]])
    return world.add_obstacle(polyline=HOME + [[4, -1], [4, 1]])


@pytest.mark.parametrize("seed", range(6))
def test_every_connected_tile_is_reached_and_no_other(seed):
    random = np.random.default_rng(seed)
    blocked = random.random((30, 30)) < 0.3
    grid, world = TileGrid(blocked, origin=HOME), World()
    world.add_obstacle(tiles=grid)
    starts, goals = random.permutation(np.argwhere(~blocked))[:80].reshape(2, 40, 2)
    region = ndimage.label(~blocked)[0]
    connected = region[*starts.T] == region[*goals.T]
    starts, goals = HOME + starts[:, ::-1] + 0.5, HOME + goals[:, ::-1] + 0.5
    events = tally(world)
    agents = world.spawn(
        starts,
        radius=random.uniform(0.1, 0.47, 40),
        solid=False,
        max_speed=4,
        max_force=40,
        target=goals,
        behaviors=[Navigate()],
    )
    track = play(world, agents, 45, 1 / 30)
    np.testing.assert_array_equal(agents.arrived, connected)
    assert events["unreachable"] == (~connected).sum()
    assert size(agents.velocity).max() == 0
    by_tiles = [
        walked(grid.route(*ends, smooth=False))
        for ends in zip(starts[connected], goals[connected], strict=True)
    ]
    assert (walked(track)[connected] < 1.1 * np.array(by_tiles) + 0.5).all()


@pytest.mark.parametrize("seed", range(4))
def test_way_is_found_among_overlapping_shapes(seed):
    random = np.random.default_rng(seed)
    world = World()
    for spot in HOME + random.uniform(-20, 20, (40, 2)):
        shape = (
            {"circle": (spot, random.uniform(0.3, 2))}
            if random.random() < 0.4
            else {"polygon": spot + random.normal(size=(3, 2)) * 2}
        )
        world.add_obstacle(**shape)
    ring = 33 * np.column_stack([f(np.arange(24)) for f in (np.cos, np.sin)])
    agents = world.spawn(
        HOME + ring, solid=False, max_speed=5, target=HOME - ring, behaviors=[Navigate()]
    )
    assert walked(play(world, agents, 26, 1 / 30)).max() < 80
    assert agents.arrived.all()


def test_long_narrow_slanted_corridor_is_found():
    world = World()
    turn = np.array([[0.96, 0.28], [-0.28, 0.96]])
    outline = [
        [0, 0.6],
        [0, 9],
        [-9, 9],
        [-9, -9],
        [0, -9],
        [0, -0.6],
        [150, -0.6],
        [150, -9],
        [159, -9],
        [159, 9],
        [150, 9],
        [150, 0.6],
    ]
    world.add_obstacle(polygon=HOME + outline @ turn, keep_inside=True)
    agent = world.spawn(
        HOME + (-3, 7) @ turn,
        max_speed=15,
        max_force=90,
        target=HOME + (153, -7) @ turn,
        behaviors=[Navigate()],
    )
    play(world, agent, 16)
    assert agent.arrived.all()


def test_shut_door_is_reported_once_and_an_opened_one_is_taken():
    world = World()
    door, events = room_with_door(world), tally(world)
    agent = world.spawn(HOME + (-9, 1), target=HOME + (1, 3), behaviors=[Navigate()])
    np.testing.assert_allclose(play(world, agent, 12)[-1, 0] - HOME, (1, 4.5), atol=0.06)
    assert events == {"arrived": 0, "path_finished": 0, "stuck": 0, "unreachable": 1}
    door.enabled = False
    play(world, agent, 12)
    assert events == {"arrived": 1, "path_finished": 0, "stuck": 0, "unreachable": 1}


def test_route_is_planned_again_when_it_is_blocked_or_the_agent_is_moved():
    world = World()
    room_with_door(world).remove()
    agent = world.spawn(HOME - (2, 3), target=HOME + (-9, 0), behaviors=[Navigate()])
    play(world, agent, 4)
    world.add_obstacle(polyline=HOME + [[0, -4], [0, -40]])
    agent.place(HOME + (-3, 3))
    play(world, agent, 16)
    assert agent.arrived.all()


def test_target_against_a_wall_is_reached():
    world = World()
    room_with_door(world).remove()
    events = tally(world)
    agent = world.spawn(HOME - (9, 0), target=HOME + (3.9, 3.9), behaviors=[Navigate()])
    np.testing.assert_allclose(play(world, agent, 20)[-1, 0] - HOME, (3.5, 3.5), atol=0.06)
    assert (events["arrived"], events["unreachable"]) == (1, 0)


def test_ever_moving_obstacle_does_not_stop_planning():
    world = World()
    room_with_door(world).remove()
    fan = world.add_obstacle(polygon=box((0, 0), 3, 0.2))
    world.before_step.append(lambda world, dt: setattr(fan, "rotation", world.time))
    agent = world.spawn(HOME - (9, 0), target=HOME, behaviors=[Navigate()])
    play(world, agent, 18)
    assert agent.arrived.all()


def test_army_shares_one_search_and_files_out_of_a_room():
    world = World()
    room_with_door(world).remove()
    starts = HOME + np.mgrid[-3.5:3.6:0.5, -3.5:3.6:0.5].reshape(2, -1).T
    army = world.spawn(
        starts, radius=0.2, target=HOME - (15, 2), behaviors=[Navigate(), AvoidAgents(), Settle()]
    )
    play(world, army, 6 * DT)
    assert all(entries[0]["marks"] for entries in army.explain())
    play(world, army, 70, 1 / 30)
    assert army.arrived.all()
    assert size(army.position - HOME + (15, 2)).max() < 6


def test_via_points_are_passed_in_order():
    world = World()
    via = HOME + [[0, 6], [6, 6]]
    agent = world.spawn(HOME, target=HOME + (6, 0), behaviors=[Navigate(via=via)])
    gaps = size(play(world, agent, 13) - via)
    assert (gaps.min(axis=0) < 0.6).all()
    assert gaps[:, 0].argmin() < gaps[:, 1].argmin()
    assert agent.arrived.all()
