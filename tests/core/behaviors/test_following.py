"""Formations, companions, circlers and turrets do not fidget."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from steering import World
from steering import behaviors as b
from tests.core.helpers import DT, HOME, play, size

UNIT = b.Navigate(), b.AvoidAgents(), b.Settle()
BODY = {"max_speed": 5, "max_force": 20}
AHEAD, RIGHT = np.array([0.6, 0.8]), np.array([-0.8, 0.6])
BLOCK = [(-1.5 - 1.5 * (k // 4), 1.5 * (k % 4) - 2.25) for k in range(12)]
SHAPES = ["line", "column", "wedge", "circle", "offsets"]


def squad(shape, count=12, leader=None, **settings):
    """Return a world in which a formation rests round its leader."""
    world = World(threads=1)
    leader = world.spawn(
        HOME, facing=AHEAD, **(leader or {"target": HOME, "behaviors": UNIT}), max_speed=3
    )
    ranks = [b.Formation(shape=shape, offsets=BLOCK, **settings), b.AvoidAgents()]
    members = world.spawn([HOME] * count, target=leader, behaviors=ranks, solid=False, **BODY)
    world.step(DT)
    members.position = [corners[-1] for corners in members.routes()]
    members.solid, leader.position = True, HOME
    play(world, members, 1)
    return world, leader, members


def in_frame(leader, members, ahead):
    return (members.position - leader.position) @ [1, 1j] / complex(*ahead)


@pytest.mark.parametrize("shape", ["line", "offsets"])
@pytest.mark.parametrize(
    ("cause", "has_goal"), [("passer-by", True), ("passer-by", False), ("blow", True)]
)
def test_a_formation_does_not_wheel_when_its_leader_is_pushed(shape, cause, has_goal):
    world, leader, members = squad(shape)
    leader.target = HOME if has_goal else None
    before = in_frame(leader, members, AHEAD)
    if cause == "blow":
        leader.apply_impulse(-8 * RIGHT + 6 * AHEAD)
    else:
        way = RIGHT if shape == "offsets" else AHEAD
        start, rude = HOME + 0.2 - 5 * way, {"behaviors": [b.Arrive()], "mass": 9, "max_force": 99}
        world.spawn(start, target=HOME + 9 * way, priority=1, **rude)
    turned = []
    world.after_step.append(lambda *_: turned.append(leader.facing[0] @ AHEAD))
    play(world, members, 10)
    assert min(turned) < 0.7
    assert abs(in_frame(leader, members, AHEAD) - before).max() < 0.2


@pytest.mark.parametrize("how", ["facing", "face", "order"])
def test_a_formation_turns_when_its_leader_means_to(how):
    world, leader, members = squad("wedge", 6)
    before = in_frame(leader, members, AHEAD)
    if how == "facing":
        leader.facing = RIGHT
    elif how == "face":
        leader.set_behaviors([*UNIT, b.Face(target=HOME + 50 * RIGHT)])
    else:
        leader.target = HOME + 4 * RIGHT
    play(world, members, 8)
    assert leader.facing[0] @ RIGHT > 0.9
    assert abs(in_frame(leader, members, leader.facing[0]) - before).max() < 0.3


def test_a_recruit_takes_the_frame_of_the_others():
    world, leader, members = squad("line", 3, {"control": "scripted"})
    leader.place(HOME + 0.1 * RIGHT)
    world.step(DT)
    recruit = world.spawn(HOME - 4 * RIGHT, target=leader, behaviors=[b.Formation()], **BODY)
    play(world, members, 3)
    assert leader.facing[0] @ RIGHT > 0.99
    np.testing.assert_allclose(in_frame(leader, recruit, AHEAD), -3j, atol=0.1)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("dead", [0, 7])
def test_few_move_when_one_is_removed(shape, dead):
    world, _, members = squad(shape)
    spots = members.position
    members[dead].remove()
    others = members[members.alive]
    track = play(world, others, 12)
    assert (size(track[-1] - track[0]) > 0.3).sum() <= 3
    assert size(track[-1][:, None] - spots).min(axis=1).max() < 0.2
    assert shape == "circle" or size(track[-1] - spots[dead]).min() < 0.2
    assert size(others.velocity).max() == 0


def test_a_thinned_circle_closes_its_gaps():
    world, _, members = squad("circle")
    members[2:8].remove()
    spots = play(world, members[members.alive], 8)[-1]
    assert np.ptp(np.sort(pdist(spots))[:6]) < 0.1


def test_chosen_slots_stay_through_a_death_and_an_about_turn():
    world, leader, members = squad("line", 6, slot=[4, 0, -1, 3, -1, 5])
    chosen = members[[0, 3, 5]]
    before = in_frame(leader, chosen, AHEAD)
    members[1].remove()
    leader.target = HOME - 30 * AHEAD
    track = play(world, chosen, 16)
    assert size(track[:, 0] - track[:, 2]).min() > 0.8 * 9
    assert abs(in_frame(leader, chosen, leader.facing[0]) - before).max() < 0.3


@pytest.mark.parametrize("shape", ["line", "wedge", "circle", "offsets"])
@pytest.mark.parametrize("degrees", [100, 150, 180])
def test_a_formation_keeps_its_width_in_a_sharp_turn(shape, degrees):
    world, leader, members = squad(shape, 8)
    slots = in_frame(leader, members, AHEAD)
    leader.target = HOME + 60 * AHEAD
    width = pdist(play(world, members, 3)[-1]).max()
    angle = np.radians(degrees)
    leader.target = leader.position + 24 * (np.cos(angle) * AHEAD + np.sin(angle) * RIGHT)
    track = play(world, members, 12)
    assert min(pdist(spots).max() for spots in track) > 0.75 * width
    assert abs(in_frame(leader, members, leader.facing[0])[:, None] - slots).min(axis=0).max() < 0.4


def test_an_about_turn_replays_from_any_tick():
    world, leader, members = squad("wedge", 5)
    leader.target = HOME - 9 * AHEAD
    saved = []
    for _ in range(70):
        saved.append(world.snapshot())
        leader.priority = 0
        world.step(DT)
    end = members.position
    for tick in range(0, 70, 3):
        world.restore(saved[tick])
        for _ in range(70 - tick):
            leader.priority = 0
            world.step(DT)
        np.testing.assert_array_equal(members.position, end)


@pytest.mark.parametrize("control", ["scripted", "steered"])
@pytest.mark.parametrize(("way", "pause"), [(AHEAD, 40), (RIGHT, 40), (RIGHT, 0)])
def test_a_companion_ignores_taps_and_follows_a_walk(control, way, pause):
    world = World(threads=1)
    player = world.spawn(
        HOME,
        facing=AHEAD,
        control=control,
        behaviors=[b.MatchVelocity()],
        max_speed=6,
        max_force=60,
    )
    trailing = [b.FollowLeader(), b.AvoidAgents()]
    friend = world.spawn(HOME - 2 * AHEAD, target=player, behaviors=trailing, **BODY)

    def hold(velocity, ticks):
        if control == "scripted":
            player.velocity = velocity
        else:
            player.configure(0, velocity=velocity)
        return size(np.diff(play(world, friend, ticks * DT), axis=0)).sum()

    hold((0, 0), 10)
    assert sum(hold(4 * way * (-1) ** tap, 6) + hold((0, 0), pause) for tap in range(8)) < 1
    hold(-4 * AHEAD, 180)
    hold((0, 0), 180)
    np.testing.assert_allclose(in_frame(player, friend, -AHEAD), -2, atol=0.8)


@pytest.mark.parametrize(("count", "direction"), [(2, "either"), (5, "clockwise"), (12, "either")])
def test_circlers_spread_round_their_ring(world, count, direction):
    player = world.spawn(HOME, control="scripted")
    starts = HOME + 12 * AHEAD + 1.2 * np.column_stack(np.divmod(np.arange(count), 4))
    circling = [b.Orbit(direction=direction), b.AvoidAgents()]
    agents = world.spawn(starts, target=player, behaviors=circling, **BODY)
    track = (play(world, agents, 20)[-120:] - HOME) @ [1, 1j]
    angles = np.sort(np.angle(track))
    gaps = np.diff(angles, append=angles[:, :1] + 2 * np.pi)
    np.testing.assert_allclose(gaps, 2 * np.pi / count, rtol=0.25)
    np.testing.assert_allclose(abs(track), 4, atol=0.3)
    assert size(agents.velocity).min() > 2.5


@pytest.mark.parametrize("flies", [False, True])
def test_an_immovable_agent_turns_after_its_target_and_does_nothing_else(world, flies):
    enemy = world.spawn(HOME - 5 * AHEAD, control="scripted")
    aiming = [b.Seek(), b.Face(turn_rate=90), b.Flight(enabled=flies)]
    turret = world.spawn(HOME, facing=RIGHT, target=enemy, control="immovable", behaviors=aiming)
    play(world, turret, 0.5)
    np.testing.assert_allclose(turret.facing[0] @ RIGHT, np.sqrt(0.5), atol=0.02)
    play(world, turret, 3)
    enemy.position = HOME - 40 * RIGHT
    play(world, turret, 1.2)
    np.testing.assert_allclose(turret.facing[0], -RIGHT, atol=0.02)
    np.testing.assert_array_equal(turret.position[0], HOME)
