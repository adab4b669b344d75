"""Jumps and drops on a navigation mesh, for agents with no body."""

import numpy as np
import pytest

from steering import World
from steering.behaviors import AvoidAgents, Jump, Navigate, Roam, Settle
from tests.core.helpers import DT, size, spots_of, tally
from tests.core.leaps.test_side_view import arcs_tested, leaps_in
from tests.core.meshes import mesh_of, slab

RADIUS = 0.5
JUMP = Jump(jump_height=1.5, max_drop=3, gravity=10)


def add_block(world, left, near, right, far, top):
    corners = [(left, near), (right, near), (right, far), (left, far)]
    return world.add_obstacle(polygon=corners, bottom=-9, top=top, baked=True)


def islands(*blocks):
    """Each block has its mesh a radius from its rim. The first is from x = -10 to 0."""
    world = World(threads=1)
    for left, near, right, far, top in [(-10, -5, 0, 5, 0), *blocks]:
        add_block(world, left, near, right, far, top)
        inner = left + RADIUS, near + RADIUS, right - RADIUS, far - RADIUS
        world.add_navigation_mesh(mesh_of(slab(*inner, top)))
    return world


def jumper(world, spots=(-5, 0, 0), jump=JUMP, **more):
    return world.spawn(
        spots, behaviors=[Navigate(), jump, AvoidAgents(), Settle()], max_speed=5, **more
    )


def play(world, agents, seconds):
    return np.array([world.step(DT) or spots_of(agents) for _ in range(round(seconds / DT))])


@pytest.mark.parametrize(
    ("gap", "top", "arrives"),
    [
        (0, -0.5, True),
        (0, 1.4, True),
        (0, 1.6, False),
        (0, -2.9, True),
        (0, -3.1, False),
        (5, 0, True),
        (6.5, 0, False),
    ],
)
def test_what_is_within_reach(gap, top, arrives):
    world = islands((gap, -5, gap + 8, 5, top))
    agent, counts = jumper(world, target=(gap + 5, 2, top)), tally(world)
    assert agent.can_reach((gap + 5, 2, top))[0] == arrives
    leaps, track = leaps_in(world), play(world, agent, 8)[:, 0]
    assert (counts["arrived"], counts["unreachable"], counts["stuck"]) == (arrives, not arrives, 0)
    assert len(leaps) == arrives and track[:, 2].max() <= 1.5
    assert (size(track[-1] - (gap + 5, 2, top)) < 0.1) == arrives
    over_first, over_second = track[:, 0] < 0, track[:, 0] > gap
    assert track[over_first, 2].min() > -1e-6 and track[over_second, 2].min(initial=9) > top - 1e-6


def test_a_wall_in_the_gap_is_not_jumped_through():
    world = islands((2, -5, 10, 5, 0))
    wall = add_block(world, 0.9, -20, 1.1, 20, 4)
    agent, counts = jumper(world, target=(7, 0, 0)), tally(world)
    assert play(world, agent, 4)[..., 0].max() < 0 and counts["unreachable"] == 1
    wall.remove()
    add_block(world, 0.9, -20, 1.1, 20, 0.5)
    play(world, agent, 5)
    assert agent.arrived.all()


def test_it_walks_where_a_jump_saves_little():
    world = World()
    ring = [(-9, -9, 9, -1), (-9, 1, 9, 9), (-9, -1, -1, 1), (1, -1, 9, 1)]
    for each in ring:
        world.add_navigation_mesh(mesh_of(slab(*each)))
    agent, leaps = jumper(world, target=(5, 0, 0)), leaps_in(world)
    play(world, agent, 4)
    assert agent.arrived.all() and not leaps


def test_jumps_and_links_make_one_route():
    world = islands((2, -5, 10, 5, 0), (30, -5, 40, 5, 4), (42, -5, 50, 5, 4))
    world.add_link((9, 0, 0), (31, 0, 4))
    agent, leaps = jumper(world, target=(47, 0, 4)), leaps_in(world)
    play(world, agent, 16)
    assert agent.arrived.all() and len(leaps) == 2


def test_a_take_off_that_cannot_be_reached_is_given_up_for_another():
    world = islands((2, -5, 10, 5, 0))
    world.add_obstacle(polyline=[(0, -1.5), (-2, -1.5), (-2, 1.5), (0, 1.5)], bottom=0, top=0.2)
    agent, counts = jumper(world, target=(7, 0, 0)), tally(world)
    play(world, agent, 10)
    assert agent.arrived.all() and counts["unreachable"] == 0


@pytest.mark.parametrize("allowed", [False, True])
def test_a_blow_throws_it_off_a_ledge_only_where_that_is_allowed(allowed):
    world = islands((0, -5, 10, 5, -1))
    jump = Jump(jump_height=1.5, gravity=10, can_be_knocked_off=allowed)
    agent = jumper(world, (-1, 0, 0), jump, target=(-1, 0, 0))
    play(world, agent, 0.5)
    agent.apply_impulse((20, 0))
    track = play(world, agent, 6)[:, 0]
    assert track[:, 2].min() == pytest.approx(-1 if allowed else 0)
    assert track[-1] == pytest.approx((-1, 0, 0), abs=0.1)


def test_a_crowd_crosses_and_nobody_lands_on_another():
    world = islands((2, -5, 10, 5, 1), (12, -8, 28, 8, 0))
    starts = [(-8.5 + 1.2 * x, -3 + 1.2 * y, 0) for x in range(5) for y in range(6)]
    agents, counts = jumper(world, starts, target=(21, 0, 0)), tally(world)
    track = play(world, agents, 20)
    assert agents.arrived.all() and track[-1, :, 0].min() > 12 and counts["unreachable"] == 0
    apart = size(track[:, :, None] - track[:, None]) + 9 * np.eye(len(agents))
    assert apart.min() > 1.6 * RADIUS


def test_those_for_whom_a_ledge_has_no_room_arrive_below_it():
    world = islands((0, -1, 2, 1, 1))
    agents = jumper(world, [(-5, y, 0) for y in range(-4, 5)], target=(1, 0, 1))
    track = play(world, agents, 25)
    assert agents.arrived.all() and np.ptp(track[-60:], axis=0).max() < 0.05


def test_a_roamer_gets_to_other_islands():
    world = islands((2, -5, 10, 5, 0))
    agent = world.spawn((-2, 0, 0), behaviors=[Roam(radius=10, wait_time=0.1), JUMP])
    assert play(world, agent, 60)[..., 0].max() > 2


def test_a_change_finds_again_only_the_jumps_near_it():
    world = islands(*[(2 + 6 * step, -2, 6 + 6 * step, 2, 0) for step in range(30)])
    agent = jumper(world, target=(178, 0, 0))
    play(world, agent, 0.5)
    first = arcs_tested(world)
    add_block(world, 90.9, -2, 91.1, 2, 0.4)
    play(world, agent, 0.5)
    assert first < arcs_tested(world) < 1.25 * first


def test_a_snapshot_replays_exactly_at_any_moment():
    world = islands((2, -5, 10, 5, 1), (12, -8, 28, 8, 0))
    agents = jumper(world, [(-5, y, 0) for y in range(-3, 4)], target=(21, 0, 0))
    for _ in range(15):
        other = World()
        other.restore(world.snapshot())
        agents.routes()
        assert (play(world, agents, 0.35) == play(other, other.agents(), 0.35)).all()
    assert other.snapshot() == world.snapshot()


def test_a_blow_in_the_air_lets_it_fall_and_try_again():
    world = islands((0, -5, 10, 5, 1.4))
    agent, leaps = jumper(world, target=(5, 0, 1.4)), leaps_in(world)
    while agent.elevation[0] < 1:
        world.step(DT)
    agent.apply_impulse((-12, 0))
    track = play(world, agent, 6)[:, 0]
    assert len(leaps) == 2 and agent.arrived.all()
    assert abs(np.diff(track[:, 2])).max() < 0.1 and track[:, 0].min() < -2


def test_a_group_moves_together_over_a_gap():
    world = islands((2, -8, 18, 8, 1))
    agents, counts = jumper(world, [(-5, 1.5 * y, 0) for y in range(-2, 3)]), tally(world)
    agents.move_together((11, 0, 1))
    play(world, agents, 15)
    assert agents.arrived.all() and agents.position[:, 0].min() > 8
    assert counts["unreachable"] == 0


@pytest.mark.parametrize("seed", [18, 24, 26])  # in which some meet side by side at the take-off
def test_those_who_bar_each_others_jump_take_turns(seed):
    random = np.random.default_rng(seed)
    world = islands((random.uniform(2, 5.5), 4.5, 30, 6.5, random.choice([0, 1])))
    spots = np.column_stack([random.uniform((-8, -4), (-2, 4), (4, 2)), np.zeros(4)])
    agents = jumper(world, spots, target=(28, 5.5))
    play(world, agents, 20)
    assert (agents.position[:, 0] > 20).all()
