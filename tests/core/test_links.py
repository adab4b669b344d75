"""Jumps, ladders and teleporters between the parts of a mesh."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.distance import pdist

from steering import StaleHandleError, SteeringError, World
from tests.core.helpers import size, tally
from tests.core.meshes import UNIT, play_3d, slab, world_with

START, END = (9.5, 5, 0), (14.5, 5, 3)


def chasm(**options):
    world = world_with(slab(-10, -5, 10, 15), slab(14, -5, 34, 15, 3))
    return world, world.add_link(START, END, **options)


def until_link(world):
    for _ in range(600):
        world.step(1 / 30)
        if len(world.events.link_reached):
            return world.events
    pytest.fail("nobody reached the link")


def test_an_agent_crosses_by_itself():
    world, link = chasm()
    agent = world.spawn((1, 1), target=(20, 1), behaviors=UNIT)
    assert agent.routes(elevations=True)[0] == approx(np.array([START, END, (20, 1, 3)]), abs=0.01)
    events = until_link(world)
    assert events.links.tolist() == agent.link.tolist() == [link.id]
    assert [*agent.position[0], *agent.elevation] == approx(START)
    assert np.vstack([events.link_starts, events.link_ends]) == approx(np.array([START, END]))
    assert agent.remaining_distance == approx(np.hypot(5, 3) + np.hypot(5.5, 4), abs=0.01)
    assert agent.control.tolist() == ["steered"]
    track = play_3d(world, agent, 9)[:, 0]
    assert size(np.diff(track, axis=0)).max() < 2.001 / 30
    assert track[-1] == approx((20, 1, 3), abs=0.05)
    assert agent.arrived.all() and agent.link == 0


def test_placing_and_setting_an_agent_do_not_disturb_its_crossing():
    world, _ = chasm()
    agent = world.spawn((1, 1), target=(20, 1), behaviors=UNIT)
    until_link(world)
    for _ in range(60):
        agent.place(START[:2])
        agent.control, agent.elevation = "steered", 0
        world.step(1 / 30)
    assert agent.link != 0 and agent.position[0, 0] > 12


def test_an_agent_that_is_held_still_on_a_link_goes_on_afterwards():
    world, link = chasm()
    agent = world.spawn((1, 1), target=(20, 1), behaviors=UNIT)
    until_link(world)
    before = play_3d(world, agent, 1)[-1]
    agent.control = "immovable"
    assert (play_3d(world, agent, 1) == before).all()
    agent.control = "steered"
    assert size(play_3d(world, agent, 0.1)[-1] - before) == approx(0.2)
    assert agent.link == link.id


@pytest.mark.parametrize("by_teleport", [False, True])
def test_game_code_plays_the_move_and_hands_the_agent_back(by_teleport):
    world, link = chasm()
    agent = world.spawn((1, 1), target=(20, 1), behaviors=UNIT)
    end = until_link(world).link_ends[0]
    if by_teleport:
        agent.position, agent.elevation = end[:2], end[2]
    else:
        agent.control = "scripted"
        assert play_3d(world, agent, 1)[-1, 0, 0] < 12 and agent.link == link.id
        agent.place(end[:2])
        agent.control, agent.elevation = "steered", end[2]
    assert agent.link == 0
    assert play_3d(world, agent, 5)[-1, 0] == approx((20, 1, 3), abs=0.05)


def test_a_link_has_a_direction_layers_and_a_switch():
    world, link = chasm(both_ways=False, navigation_layers=2)
    assert world.find_route((1, 1), (20, 1)) is None
    assert world.find_route((1, 1), (20, 1), navigation_layers=3) is not None
    assert world.find_route((20, 1), (1, 1), navigation_layers=3) is None
    link.enabled = False
    assert world.find_route((1, 1), (20, 1), navigation_layers=3) is None


@pytest.mark.parametrize(("cost", "corners"), [(0.01, 3), (1.0, 1)])
def test_a_teleporter_is_taken_in_open_ground_if_it_is_cheaper(cost, corners):
    world = world_with(slab(0, 0, 100, 20))
    world.add_link((5, 15), (95, 15), cost=cost)
    assert len(world.find_route((5, 5), (95, 5))) == corners


def test_links_that_meet_at_one_point_are_taken_one_after_the_other():
    world = world_with(*[slab(0, 0, 6, 6, 4 * floor) for floor in range(3)])
    for floor in range(2):
        world.add_link((1, 1, 4 * floor), (1, 1, 4 * floor + 4))
    agent = world.spawn((5, 5), target=(5, 5, 8), behaviors=UNIT)
    assert play_3d(world, agent, 14)[-1, 0] == approx((5, 5, 8), abs=0.05)


@pytest.mark.parametrize("others", [0, 12])
def test_crowds_take_a_link_in_turn(others):
    world, _ = chasm()
    spots = np.array([(1.2 * x, 3 + 1.2 * y) for x in range(4) for y in range(5)])
    going = world.spawn(spots, target=(27, 5), behaviors=UNIT)
    coming = world.spawn(spots[:others] + np.array([18, 0]), target=(-3, 5), behaviors=UNIT)
    reached = []
    world.after_step.append(lambda world, dt: reached.extend(world.events.link_reached.ids))
    track = play_3d(world, world.agents(), 110)
    assert sorted(reached) == sorted(world.agents().ids)
    assert world.agents().arrived.all()
    assert (going.elevation == 3).all() and (coming.elevation == 0).all()
    assert min(pdist(frame).min() for frame in track) > 0.85
    if others:  # neither side waits until the other is through
        is_coming = np.isin(reached, coming.ids)
        assert 0 < is_coming[:12].sum() < 12


def crowd_before_two_links(count):
    world, _ = chasm()
    far = world.add_link((9.5, 11, 0), (14.5, 11, 3))
    spots = [(-8 + 1.2 * (index // 5), 1 + 1.2 * (index % 5)) for index in range(count)]
    world.spawn(spots, target=(27, 5), behaviors=UNIT)
    return world, far


@pytest.mark.parametrize(("count", "least", "most"), [(1, 0, 0), (2, 0, 0), (30, 10, 15)])
def test_only_a_crowd_takes_a_dearer_link_too(count, least, most):
    world, far = crowd_before_two_links(count)
    taken = []
    world.after_step.append(lambda world, dt: taken.extend(world.events.links))
    play_3d(world, world.agents(), 40)
    assert len(taken) == count and least <= taken.count(far.id) <= most


@pytest.mark.parametrize("seconds", [0.5, 7])
def test_queues_replay_exactly(seconds):
    world, _ = crowd_before_two_links(30)
    play_3d(world, world.agents(), seconds)
    other = World(threads=1)
    other.restore(world.snapshot())
    assert (play_3d(world, world.agents(), 8) == play_3d(other, other.agents(), 8)).all()


def test_a_stream_on_one_link_lets_an_agent_onto_a_link_that_crosses_it():
    world, _ = chasm(navigation_layers=2)
    world.add_link((14.5, 5.6, 3), (9.5, 4.4, 0), navigation_layers=4)
    spots = [(1.2 * x, 1 + 1.2 * y) for x in range(6) for y in range(5)]
    stream = world.spawn(spots, target=(27, 0), behaviors=UNIT)
    other = world.spawn((24, 12), elevation=3, target=(0, 13), behaviors=UNIT)
    stream.navigation_layers, other.navigation_layers = 3, 5
    track = play_3d(world, world.agents(), 20)
    assert other.elevation == 0 and (stream.elevation == 0).sum() > 10
    assert min(pdist(frame).min() for frame in track) > 0.85


def test_an_agent_leaves_a_link_early_if_someone_stands_on_its_end():
    world = world_with(slab(0, 0, 10, 10), slab(12, 0, 30, 10))
    world.add_link((9, 5), (18, 5))
    agent = world.spawn((1, 5), target=(25, 5), behaviors=UNIT)
    until_link(world)
    world.spawn((18, 5), control="immovable")
    track = play_3d(world, agent, 14)[:, 0, :2]
    assert agent.arrived.all() and size(track - (18, 5)).min() > 0.9


def test_a_link_that_is_removed_is_finished_by_those_on_it_and_not_begun_by_others():
    world, link = chasm()
    counts = tally(world)
    agents = world.spawn([(5, 5), (-5, 5)], target=(20, 5), behaviors=UNIT)
    until_link(world)
    link.remove()
    assert play_3d(world, agents, 12)[-1, :, 0] == approx([20, 10], abs=0.1)
    assert counts["unreachable"] == 1
    with pytest.raises(StaleHandleError, match="link 2 has been removed"):
        link.enabled = True


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"start": (0, np.inf)}, "start: must be finite"),
        ({"end": [(0, 0), (1, 1)]}, "end: must be one point"),
        ({"cost": 0}, "cost: must be at least"),
        ({"both_ways": "yes"}, "both_ways: must be true or false"),
    ],
)
def test_a_bad_link_is_refused(arguments, cause):
    with pytest.raises(SteeringError, match=cause):
        chasm()[0].add_link(**{"start": START, "end": END} | arguments)
