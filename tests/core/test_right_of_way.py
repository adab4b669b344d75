"""Who goes first in a tight place, and what an agent does when nobody can make room."""

import numpy as np
import pytest

from steering import World
from steering import behaviors as b
from tests.core.helpers import DT, HOME, play, size, tally
from tests.core.situations import RTS_UNIT, block, spawn_units

TURN = np.array([[0.8, 0.6], [-0.6, 0.8]])


def at(*points):
    """Return points of a level that is turned, and away from the origin."""
    return np.squeeze(np.array(points, float) @ TURN + HOME)


def local(points):
    return (points - HOME) @ TURN.T


def wall(world, x0, y0, x1, y1, **more):
    return world.add_obstacle(polygon=at((x0, y0), (x1, y0), (x1, y1), (x0, y1)), **more)


def two_rooms(length, *doors):
    """Return a world with a dividing wall from x = 0. Each door is (middle, width)."""
    world = World(threads=1)
    wall(world, -16, -12, length + 16, 16, keep_inside=True)
    posts = [-12, *(y + side * width / 2 for y, width in doors for side in (-1, 1)), 16]
    for low, high in zip(posts[::2], posts[1::2], strict=True):
        wall(world, 0, low, length, high)
    return world


def reversals(track):
    """Return how often each agent turns right round within a tenth of a second."""
    steps = np.diff(track[::3], axis=0) @ (1, 1j)
    moves = (abs(steps[2:]) > 0.01) & (abs(steps[:-2]) > 0.01)
    return (moves & ((steps[2:] * steps[:-2].conj()).real < 0)).sum(axis=0) / 2


@pytest.mark.parametrize(
    ("priorities", "first"), [((0, 0), 0), ((0, 1), 1), ((-1, -5), 0)], ids=str
)
def test_priority_and_then_the_shorter_way_go_first_and_the_other_backs_out(priorities, first):
    world = two_rooms(8, (0, 1.3))
    pair = spawn_units(world, at((1, 0), (7, 0)), target=at((12, 0), (-14, 0)), priority=priorities)
    track = local(play(world, pair, 14))
    assert pair.arrived.all()
    progress = np.diff(track[:, :, 0], axis=0) * (1, -1)
    backed = -progress.clip(max=0).sum(axis=0)
    assert backed[first] < 0.2
    assert backed[1 - first] > 3
    assert reversals(track).max() <= 3


def test_idle_agent_is_shooed_round_a_narrow_bend_and_goes_back():
    world = World(threads=1)
    outline = [(-9, -5), (0, -5), (0, 0), (6, 0), (6, 6), (14, 6), (14, 16), (-2, 16), (-2, 6)]
    outline += [(4.7, 6), (4.7, 1.3), (0, 1.3), (0, 5), (-9, 5)]
    world.add_obstacle(polygon=at(*outline), keep_inside=True)
    idler = spawn_units(world, at((3, 0.6)), target=at((3, 0.6)))
    walker = spawn_units(world, at((-5, 0)), target=at((10, 13)))
    play(world, walker, 20)
    assert size(walker.position - walker.target) < 0.1
    assert size(idler.position - idler.target) < 0.3


@pytest.mark.parametrize(
    "blocker", [{"control": "scripted"}, {"max_speed": 0}, {"control": "immovable"}], ids=str
)
def test_squad_takes_another_door_when_someone_stays_in_the_nearest(blocker):
    world = two_rooms(1, (0, 1.6), (11, 1.6))
    world.spawn(at((0.5, 0)), **blocker)
    squad = spawn_units(world, at(*block(2, 3, 1.3, (-7, -1), 0)), target=at((10, 0)))
    play(world, squad, 30)
    assert squad.arrived.all()
    assert size(squad.position - squad.target).max() < 2.5


@pytest.mark.parametrize("control", ["scripted", "immovable"])
@pytest.mark.parametrize("count", [1, 4])
def test_agents_at_a_blocked_only_door_are_stuck_until_it_is_free(control, count):
    world = two_rooms(1, (0, 1.6))
    guard, events = world.spawn(at((0.5, 0)), control=control), tally(world)
    squad = spawn_units(world, at(*block(count, 1, 1.3, (-7, -1), 0)), target=at((6, 0)))
    track = play(world, squad, 20)
    assert (events["arrived"], events["unreachable"]) == (0, 0)
    assert events["stuck"] >= count
    # They stand and wait, apart from a short try every ten seconds.
    assert (size(np.diff(track[-600:], axis=0)) < 0.05 * DT).mean() > 0.6
    guard.remove()
    play(world, squad, 10)
    assert events["arrived"] == count


@pytest.mark.parametrize("apart", [1.3, 1.6, 1.8, 1.95])
def test_agent_that_is_wedged_between_two_immovable_ones_goes_round(apart):
    world = World(threads=1)
    world.spawn(at((0, apart / 2), (0, -apart / 2)), control="immovable")
    unit = spawn_units(world, at((-np.sqrt(1 - apart**2 / 4), 0)), target=at((9, 0.3)))
    play(world, unit, 5)
    assert unit.arrived[0]


def test_agent_waits_at_the_only_gate_and_slips_through():
    world = two_rooms(1, (12, 2))
    gate = wall(world, 0, 11, 1, 13)
    unit = spawn_units(world, at((-3, -10)), target=at((3, -10)))
    while not unit.arrived[0] and world.time < 40:
        gate.enabled = world.time % 3 > 1.2
        world.step(DT)
    assert unit.arrived[0]


def test_group_flows_through_given_points_without_a_knot():
    def seconds(count):
        world = World(threads=1)
        route = [b.Navigate(via=at((0, 8), (12, 8))), *RTS_UNIT[1:]]
        group = spawn_units(
            world, at(*block(count, count, 1.3, (-9, 0), 0)), route, target=at((40, 0))
        )
        while local(group.position)[:, 0].min() < 20 and world.time < 60:
            world.step(DT)
        return world.time

    assert seconds(6) < 1.6 * seconds(1)


@pytest.mark.parametrize("behavior", [b.FollowLeader(), b.Formation(shape="wedge")], ids=repr)
def test_followers_that_start_behind_a_wall_find_their_leader(behavior):
    world = two_rooms(1, (11, 1.5))
    leader = spawn_units(world, at((9, -4)), target=at((10, -4)))
    starts = at(*block(2, 2, 1.3, (-5, -4), 0))
    followers = spawn_units(world, starts, [behavior, b.AvoidAgents()], target=leader)
    play(world, followers, 20)
    assert size(followers.position - leader.position).max() < 4


def test_formation_narrows_in_a_passage_and_forms_up_again():
    world = two_rooms(10, (0, 2.5))
    leader = spawn_units(world, at((-10, 0)), target=at((22, 0)), facing=TURN[0], max_speed=3)
    slots = np.array([(0, y) for y in (1.5, -1.5, 3, -3, 4.5, -4.5)])
    members = spawn_units(
        world, at(*(slots + (-10, 0))), [b.Formation(), b.AvoidAgents()], target=leader
    )
    track = play(world, world.agents(), 20)
    assert size(track[:, 1:] - track[:, :1]).max() < 9
    assert size(local(members.position) - slots - (22, 0)).max() < 0.5


def jammed_world(threads):
    world = World(seed=3, threads=threads)
    for y in range(-40, 40, 8):
        wall(world, 0, y + 0.8, 2, y + 7.2)
    world.spawn(at((1, 0), (1, 16)), control="immovable")
    world.spawn(at((1, 8)), control="scripted")
    for side in (-1, 1):
        starts = block(10, 55, 1.15, (1 + 7.5 * side, 0), 1)
        spawn_units(world, at(*starts), target=at(*(starts - (40 * side, 0))))
    return world


def test_jams_replay_exactly_with_threads_and_from_a_snapshot():
    world = jammed_world(threads=1)
    play(world, world.agents(), 4, 1 / 30)
    world.agents()[3].control = "immovable"
    saved = world.snapshot()
    expected = play(world, world.agents(), 3, 1 / 30)
    threaded = jammed_world(threads=3)
    play(threaded, threaded.agents(), 4, 1 / 30)
    threaded.agents()[3].control = "immovable"
    restored = World(threads=2)
    restored.restore(saved)
    for other in (threaded, restored):
        np.testing.assert_array_equal(play(other, other.agents(), 3, 1 / 30), expected)
