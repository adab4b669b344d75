"""Jumps and drops in side view, for agents with no body. Down is +y, and the ground is at y = 0."""

import numpy as np
import pytest

from steering import Path, TileGrid, World
from steering.behaviors import (
    AvoidAgents,
    Flee,
    Jump,
    Navigate,
    Patrol,
    Settle,
    SideView,
    UpdateRate,
)
from tests.core.helpers import DT, play, size, tally
from tests.core.leaps import platforms, runs
from tests.long import long_after

GRAVITY, SPEED, RADIUS = 20.0, 5.0, 0.5
JUMP = Jump(jump_height=2, max_drop=5, gravity=GRAVITY)


def block(world, left, right, height, thick=None, **more):
    """Add a platform whose top is `height` above the ground. Without `thick`, it is a pillar."""
    bottom = 10 if thick is None else thick - height
    corners = [(left, -height), (right, -height), (right, bottom), (left, bottom)]
    return world.add_obstacle(polygon=corners, **more)


def level(*blocks, ground=(-20, 20)):
    world = World(threads=1)
    for each in [(*ground, 0), *blocks]:
        block(world, *each)
    return world


def at(x, height=0.0):
    return np.stack(np.broadcast_arrays(x, -height - RADIUS), axis=-1).astype(float)


def jumper(world, x, height=0.0, jump=JUMP, more=(), **properties):
    behaviors = [Navigate(), jump, SideView(), *more]
    return world.spawn(at(x, height), behaviors=behaviors, max_speed=SPEED, **properties)


def leaps_in(world):
    """Return a list that gains the start and the planned end of each leap."""
    leaps = []

    def note(world, dt):
        leaps.extend(zip(world.events.jump_starts, world.events.jump_ends, strict=True))

    world.after_step.append(note)
    return leaps


@pytest.mark.parametrize("family", platforms.FAMILIES)
@pytest.mark.parametrize("first", long_after(1, range(0, 60, 3)))
def test_random_levels(family, first):
    faults = {}
    for seed, rate in enumerate((30, 60, 120), 3000 + first):
        made = platforms.make(family, seed, ["circle"])
        run = runs.play(made, rate)
        found = runs.faults_of(made, run) + ["in_wall"] * runs.enters_walls(made, run.feet)
        faults |= {seed: found} if found else {}
    assert faults == {}


def test_a_jump_is_a_parabola_within_its_limits():
    world = level((3, 9, 1.5))
    agent, counts = jumper(world, -4, target=at(7, 1.5)), tally(world)
    leaps, track = leaps_in(world), play(world, agent, 5)[:, 0]
    assert (len(leaps), counts["arrived"], counts["unreachable"]) == (1, 1, 0)
    heights = -track[:, 1] - RADIUS
    flight = heights[(heights > 1e-9) & (abs(heights - 1.5) > 1e-9)]
    assert np.diff(flight, 2) / DT**2 == pytest.approx(-GRAVITY)
    assert 1.5 < flight.max() <= 2
    assert abs(np.diff(track[:, 0])).max() <= SPEED * DT * 1.001
    assert leaps[0][1][0] > 3 + 0.5 * RADIUS


@pytest.mark.parametrize(
    ("blocks", "goal", "arrives"),
    [
        ([(3, 9, 1.9)], (7, 1.9), True),
        ([(3, 9, 2.1)], (7, 2.1), False),
        ([(24, 30, 0)], (28, 0), True),
        ([(26, 30, 0)], (28, 0), False),
        ([(20, 30, -4.9)], (28, -4.9), True),
        ([(20, 30, -5.1)], (28, -5.1), False),
        ([(23, 30, 0), (15, 28, 2.2, 1), (14, 15, 9, 7.8)], (28, 0), False),  # a low ceiling
        ([], (7, 6), False),  # in the air
    ],
)
def test_what_is_within_reach(blocks, goal, arrives):
    world = level(*blocks)
    agent, counts = jumper(world, 0, target=at(*goal)), tally(world)
    assert agent.can_reach(at(*goal))[0] == arrives
    track = play(world, agent, 10)
    assert (counts["arrived"], counts["unreachable"], counts["stuck"]) == (arrives, not arrives, 0)
    assert (size(track[-1, 0] - at(*goal)) < 0.1) == arrives
    assert not np.ptp(track[-30:], axis=0).any()


def test_a_one_way_platform_is_passed_from_below_and_stops_nobody_else():
    world = level()
    block(world, -20, 20, 1.5, 0.2, one_way=True)
    agent, walker = (
        jumper(world, 0, target=at(0, 1.5)),
        world.spawn((9, -1), behaviors=[Navigate()]),
    )
    walker.target = (9, -5)
    play(world, agent, 4)
    assert agent.arrived.all() and walker.arrived.all()
    assert agent.position[0] == pytest.approx(at(0, 1.5), abs=0.05)


def test_the_way_may_first_lead_away():
    world = level((-14, -11, 1.5), (-9, 6, 3, 0.5))
    agent = jumper(world, 4, target=at(4, 3))
    route, length = agent.routes()[0], agent.remaining_distance[0]
    track = play(world, agent, 10)[:, 0]
    assert agent.arrived.all() and track[:, 0].min() < -9
    assert size(route[:, None] - track).min(axis=1).max() < 0.1
    assert length == pytest.approx(abs(np.diff(track[:, 0])).sum(), rel=0.2)


def test_tiles_are_floors():
    blocked = np.zeros((8, 20), bool)
    blocked[-1], blocked[-2, 8:12], blocked[-3, 10:12] = True, True, True
    world = World()
    world.add_obstacle(tiles=TileGrid(blocked, cell=1.2, origin=(0, -8.4)))
    agent = jumper(world, 2, target=at(21))
    play(world, agent, 8)
    assert agent.arrived.all()


def test_it_falls_to_the_floor_and_again_when_that_goes():
    world = level()
    shelf = block(world, -2, 2, 3, 0.5)
    agent, heights = jumper(world, 0, 6), []
    for _ in range(2):
        heights.append(-play(world, agent, 2)[-1, 0, 1] - RADIUS)
        shelf.enabled = False
    assert heights == pytest.approx([3, 0])


@pytest.mark.parametrize("allowed", [False, True])
def test_a_blow_throws_it_off_a_ledge_only_where_that_is_allowed(allowed):
    world = level((-3, 3, 1.5))
    jump = Jump(jump_height=2, gravity=GRAVITY, can_be_knocked_off=allowed)
    agent = jumper(world, 2, 1.5, jump, target=at(2, 1.5))
    play(world, agent, 1)
    agent.apply_impulse((20, 0))
    track = play(world, agent, 6)[:, 0]
    assert track[:, 1].max() == pytest.approx(at(0, 0 if allowed else 1.5)[1])
    assert track[-1] == pytest.approx(at(2, 1.5), abs=0.1)


def test_other_behaviours_walk_off_ledges_unless_told_not_to():
    world = level((-3, 3, 1.5))
    lists = [[Flee(), JUMP, SideView(turn_at_ledges=turns)] for turns in (False, True)]
    agents = [
        world.spawn(at(1, 1.5), target=at(0, 1.5), behaviors=each, solid=False) for each in lists
    ]
    play(world, agents[0], 2)
    assert [each.position[0, 1] for each in agents] == pytest.approx([-0.5, -2])


def test_a_side_view_patrol_turns_at_the_ends_of_its_floor():
    world = level((-3, 3, 1.5), (3, 4, 4))
    agent = world.spawn(at(0, 1.5), behaviors=[JUMP, SideView(patrol_speed=3, turn_at_ledges=True)])
    x, y = play(world, agent, 10)[:, 0].T
    assert np.ptp(y) == 0 and -3 < x.min() < -2.5 and 2 < x.max() < 2.5
    assert np.ptp(x[-200:]) > 4


def test_the_game_can_take_a_jump_over():
    world = level((23, 30, 0))
    agent = jumper(world, 18, target=at(28))
    while not len(world.events.took_off):
        world.step(DT)
    end = world.events.jump_ends[0, :2]
    agent.control = "scripted"
    agent.place(agent.position, (0, 0))
    assert not np.ptp(play(world, agent, 1), axis=0).any()
    agent.position, agent.control = end, "steered"
    world.step(DT)
    assert len(world.events.landed) == 1
    play(world, agent, 4)
    assert agent.arrived.all()


def test_a_paused_jump_goes_on():
    world = level((23, 30, 0))
    agent, leaps = jumper(world, 18, target=at(28)), leaps_in(world)
    while agent.position[0, 1] > -1:
        world.step(DT)
    agent.control = "immovable"
    assert not np.ptp(play(world, agent, 1), axis=0).any()
    agent.control = "steered"
    play(world, agent, 4)
    assert agent.arrived.all() and len(leaps) == 1


def test_a_link_is_taken_where_no_jump_reaches():
    world = level((3, 9, 6, 0.5))
    link = world.add_link(at(1), at(4, 6))
    agent, seen = jumper(world, -5, target=at(8, 6)), []
    world.after_step.append(lambda world, dt: seen.extend(world.events.links))
    play(world, agent, 6)
    assert agent.arrived.all() and seen == [link.id]


def test_a_target_that_jumps_is_not_unreachable():
    world = level((23, 30, 0), (20, 23, -9))
    prey = jumper(world, 18, target=at(29), solid=False)
    chaser, counts = jumper(world, 10, target=prey, solid=False), tally(world)
    for goal in (29, 12, 27):
        prey.target = at(goal)
        play(world, chaser, 6)
        assert size(chaser.position - prey.position) < 0.1
    assert counts["unreachable"] == counts["stuck"] == 0


@pytest.mark.parametrize("more", [(), (AvoidAgents(), Settle()), (UpdateRate(),)])
def test_a_solid_crowd_crosses_and_nobody_lands_on_another(more):
    world = level((23, 29, 1), (31, 60, 0), ground=(-30, 20))
    agents, counts = jumper(world, np.arange(12) * -1.5, more=more, target=at(55)), tally(world)
    track = play(world, agents, 45)
    apart = size(track[:, :, None] - track[:, None]) + 9 * np.eye(len(agents))
    assert apart.min() > 1.7 * RADIUS
    assert track[-1, :, 0].min() > 31 and counts["unreachable"] == 0
    assert agents.arrived.all() or not more[1:]


def test_two_who_meet_at_a_gap_both_get_over():
    world = level((22, 40, 0))
    agents = jumper(world, np.array([15, 27]), target=at(np.array([35, 5])))
    track = play(world, agents, 14)
    assert agents.arrived.all() and size(track[:, 0] - track[:, 1]).min() > 1.7 * RADIUS


def test_a_patrol_jumps_between_its_points():
    world = level((3, 9, 1.5))
    patrol = Patrol(path=Path([at(-4), at(7, 1.5)]), wait_time=0.1)
    agent, leaps = (
        world.spawn(at(0), behaviors=[patrol, JUMP, SideView()], max_speed=SPEED),
        leaps_in(world),
    )
    x = play(world, agent, 20)[:, 0, 0]
    assert len(leaps) >= 4 and x.min() < -3 and x.max() > 6


def arcs_tested(world):
    (graph,) = world._state.leaping.planner.graphs.values()
    return graph.tests


def test_a_change_finds_again_only_the_jumps_near_it():
    world = level(*[(23 + 6 * step, 26 + 6 * step, step % 2) for step in range(40)])
    agent, counts = jumper(world, 0, target=at(258, 1)), tally(world)
    play(world, agent, 0.5)
    first = arcs_tested(world)
    wall = block(world, 141, 142, 9)
    play(world, agent, 0.5)
    assert counts["unreachable"] == 1
    wall.remove()
    before = arcs_tested(world)
    play(world, agent, 0.5)
    assert 0 < arcs_tested(world) - before < first / 5
    play(world, agent, 70)
    assert agent.arrived.all()


def test_a_snapshot_replays_exactly_at_any_moment():
    made = platforms.make("hills", 5, ["circle"])
    world, agents = runs.build(made, np.add(made.start, np.arange(6)[:, None] * [3, -9]))
    agents.target, agents.solid = made.goal, [True, False] * 3
    for _ in range(12):
        other = World()
        other.restore(world.snapshot())
        agents.routes()
        assert (play(world, agents, 0.35) == play(other, other.agents(), 0.35)).all()
    assert other.snapshot() == world.snapshot()


@pytest.mark.parametrize("name", ["jump_height", "max_drop", "gravity"])
@pytest.mark.parametrize("value", [1e-9, 1e9])
@pytest.mark.parametrize("speed", [0, 1e9])
def test_extreme_settings_stay_finite(name, value, speed):
    world = level((3, 9, 1.5), (23, 30, -3))
    agent = jumper(world, 0, 2, Jump(**{name: value}, can_be_knocked_off=True), target=at(28, -3))
    agent.max_speed = speed
    agent.apply_impulse((-900, 0))
    assert np.isfinite(play(world, agent, 3)).all()
    World().restore(world.snapshot())


def test_a_group_moves_together_onto_a_ledge():
    world = level((3, 19, 1.5))
    agents, counts = jumper(world, np.arange(4) * -1.5, more=[Settle()]), tally(world)
    agents.move_together(at(12, 1.5))
    play(world, agents, 15)
    assert agents.arrived.all() and agents.position[:, 1] == pytest.approx(-2)
    assert counts["unreachable"] == 0


def stops_of(world):
    (graph,) = world._state.leaping.planner.graphs.values()
    stops = graph.stop_array[graph.stop_array["end"][:, 0] > 0]
    return [stops[name].tolist() for name in ("at", "floor", "role", "first", "end", "to_edge")]


@pytest.mark.parametrize("seed", long_after(2, range(20)))
def test_a_level_that_has_changed_has_the_floors_of_a_new_one(seed):
    made, random = platforms.make("planks", seed, ["circle"]), np.random.default_rng(seed)
    world, agent = runs.build(made, [made.start])
    for _ in range(8):
        agent.target = made.goal
        play(world, agent, 0.2)
        agent.position, agent.target = made.start, random.uniform(100, (1300, 680))
        random.choice(world.obstacles()[3:]).remove()
        plank = platforms.rectangle(
            random.uniform(100, (1300, 680)), (90, 30), random.normal(0, 0.3)
        )
        world.add_obstacle(polygon=plank)
        other = World()
        other.restore(world.snapshot())
        assert (play(world, agent, 0.2) == play(other, other.agents(), 0.2)).all()
        assert stops_of(world) == stops_of(other)


def test_a_long_search_takes_several_ticks_and_replays_from_any_of_them():
    world = level(*[(23 + 6 * step, 26 + 6 * step, step % 2) for step in range(200)])
    agent, tested = jumper(world, 0, target=at(1218, 1)), []
    while not agent.velocity.any():
        world.step(DT)
        tested.append(arcs_tested(world))
        if len(tested) == 3:
            other = World()
            other.restore(world.snapshot())
    assert np.diff(tested, prepend=0).max() < tested[-1] / 4
    play(other, other.agents(), (len(tested) - 3) * DT)
    assert other.snapshot() == world.snapshot()


def test_a_long_search_ends_in_a_level_that_changes_in_every_tick():
    world = level(*[(23 + 6 * step, 26 + 6 * step, step % 2) for step in range(200)])
    agent = jumper(world, 0, target=at(1218, 1))
    for tick in range(20):
        crate = block(world, -9, -8 + tick / 10, 1)
        world.step(DT)
        crate.remove()
    assert agent.velocity.any()


@pytest.mark.parametrize("player_radius", [0.4, 1.5])
def test_chasers_come_to_rest_in_a_row_before_a_solid_player(player_radius):
    world = level(ground=(-40, 20))
    player = world.spawn(at(10), radius=player_radius, control="scripted")
    agents = jumper(world, -2.0 * np.arange(8), more=[Settle()], target=player)
    counts = tally(world)
    play(world, agents, 10)
    assert agents.arrived.all() and counts["stuck"] == 0
    assert np.ptp(play(world, agents, 10), axis=0).max() < 0.01


@pytest.mark.parametrize("side", [-1, 1])
def test_it_falls_past_a_slope_that_is_too_steep_to_stand_on(side):
    world = level()
    world.add_obstacle(polygon=[(-3, 0), (0, -8), (3, 0)])
    track = play(world, jumper(world, side * 1.0, 12), 3)[:, 0]
    assert (-track[:, 1] > 8 - abs(track[:, 0]) * 8 / 3).all()
    assert track[-1, 1] == pytest.approx(-RADIUS) and side * track[-1, 0] > 3
