"""What `arrived` means, how soon it comes, and what ends it."""

import numpy as np
import pytest

from steering import World
from steering import behaviors as b
from tests.core.helpers import DT, HOME, play, size, tally
from tests.core.levels.level import SCALES
from tests.core.situations import RTS_UNIT, block, spawn_units

AHEAD = np.array([0.6, 0.8])


@pytest.mark.parametrize("dt", [1 / 30, 1 / 60])
@pytest.mark.parametrize(("radius", "speed", "force"), SCALES)
@pytest.mark.parametrize(
    "behavior", [b.Arrive(), b.Arrive(deceleration="slow"), b.Navigate()], ids=repr
)
def test_last_half_radius_takes_at_most_a_quarter_of_a_second(behavior, radius, speed, force, dt):
    world = World()
    goals = HOME + np.outer([1.1, 2, 6.25, 30], AHEAD) * radius
    body = {"radius": radius, "max_speed": speed, "max_force": force, "solid": False}
    agents = world.spawn([HOME] * 4, target=goals, behaviors=[behavior], **body)
    late, farthest = np.zeros(4), -np.inf
    while world.time < 12:
        world.step(dt)
        late += dt * (~agents.arrived & (size(agents.position - goals) < 0.5 * radius))
        farthest = max(farthest, ((agents.position - goals) @ AHEAD).max())
    assert agents.arrived.all()
    assert late.max() <= 0.25
    assert farthest < 0.05 * radius


@pytest.mark.parametrize("behaviors", [RTS_UNIT, [b.Arrive()]], ids=["settling", "plain"])
def test_agent_that_is_carried_off_has_not_arrived_until_it_is_back(behaviors):
    world = World()
    events = tally(world)
    agent = spawn_units(world, HOME, behaviors, target=HOME + AHEAD)
    play(world, agent, 2)
    agent.place(HOME + (4, -3))
    world.step(DT)
    assert not agent.arrived[0]
    play(world, agent, 4)
    assert agent.arrived[0]
    assert size(agent.position - HOME - AHEAD) < 0.05
    assert events["arrived"] == 2


def test_nudged_agent_has_still_arrived_and_goes_back_quietly():
    world = World()
    events = tally(world)
    agent = spawn_units(world, HOME, target=HOME + AHEAD)
    play(world, agent, 2)
    agent.place(HOME + AHEAD + (0.5, -0.3))
    flags = []
    world.after_step.append(lambda *_: flags.append(agent.arrived[0]))
    play(world, agent, 2)
    assert size(agent.position - HOME - AHEAD) < 0.05
    assert events["arrived"] == 1
    assert all(flags)


@pytest.mark.parametrize("seed", range(4))
def test_last_arrival_finds_the_whole_group_arrived(seed):
    """A game can wait for its army by asking everyone whenever one of them arrives."""
    world, complete = World(), []
    army = spawn_units(world, HOME + block(6, 5, 1.3, (-12, 3), seed), target=HOME)
    world.after_step.append(
        lambda *_: complete.append(bool(world.events.arrived) and army.arrived.all())
    )
    play(world, army, 12)
    assert any(complete)


def test_agent_that_fled_arrives_anew():
    world = World()
    events = tally(world)
    agent = spawn_units(world, HOME, target=HOME + AHEAD)
    play(world, agent, 2)
    agent.set_behaviors([b.Flee()])
    play(world, agent, 2)
    assert not agent.arrived[0]
    agent.set_behaviors(RTS_UNIT)
    play(world, agent, 4)
    assert events["arrived"] == 2


@pytest.mark.parametrize("seed", range(4))
def test_guard_without_a_target_steps_aside_and_goes_back(seed):
    world = World()
    guard = spawn_units(world, HOME + (0, 0.3 * seed - 0.5))
    post = guard.position
    spawn_units(world, HOME + block(4, 4, 1.3, (-10, 0), seed), target=HOME + (20, 0))
    track = play(world, guard, 20)
    assert size(track - post).max() < 8  # the column goes on for 20 m
    assert size(guard.position - post) < 0.5
    assert not guard.velocity.any()


@pytest.mark.parametrize("other", [{"control": "immovable"}, {"behaviors": RTS_UNIT}], ids=str)
def test_goal_on_which_someone_stands_is_taken(other):
    world = World()
    world.spawn(HOME + 0.1, **other)
    agent = spawn_units(world, HOME - 7 * AHEAD, target=HOME)
    play(world, agent, 6)
    assert agent.arrived[0]
    assert size(agent.position - HOME) < 1.5
    assert not agent.velocity.any()


@pytest.mark.parametrize(("give_up", "arrives"), [("target_taken", False), ("anywhere", True)])
def test_only_a_setting_lets_an_agent_give_up_short_of_a_free_goal(give_up, arrives):
    world = World()
    for side in (-0.8, 0.8):
        world.add_obstacle(polyline=HOME + [(-9, side), (9, side)])
    world.spawn(HOME, control="scripted")
    behaviors = [b.Arrive(), b.AvoidAgents(), b.Settle(give_up=give_up)]
    agent = spawn_units(world, HOME - (6, 0), behaviors, target=HOME + (5, 0))
    play(world, agent, 10)
    assert agent.arrived[0] == arrives


def test_second_row_moves_up_when_the_first_falls():
    world = World()
    tower = world.spawn(HOME, control="immovable")
    attackers = spawn_units(world, HOME + block(4, 3, 1.3, (-8, 2), 0), target=tower)
    play(world, attackers, 10)
    in_front = size(attackers.position - HOME) < 1.25
    assert in_front.sum() >= 5
    attackers[in_front].remove()
    play(world, attackers[~in_front], 5)
    assert (size(attackers[~in_front].position - HOME) < 1.25).sum() >= 5


def test_two_who_are_after_each_other_meet_and_rest():
    world = World()
    pair = spawn_units(world, [HOME, HOME + 9 * AHEAD], max_speed=[5, 2])
    pair.target = pair[::-1]
    play(world, pair, 6)
    assert pair.arrived.all()
    assert not pair.velocity.any()


@pytest.mark.parametrize("drive", [b.Navigate(), b.Arrive()], ids=repr)
def test_group_keeps_up_calmly_with_a_point_that_game_code_moves(drive):
    world = World()
    group = spawn_units(world, HOME + block(3, 3, 1.3, (-4, 0), 0), [drive, *RTS_UNIT[1:]])
    world.before_step.append(lambda *_: setattr(group, "target", HOME + 2 * AHEAD * world.time))
    track = play(world, group, 14)
    assert size(group.position - group.target).min() < 0.5
    assert size(np.diff(track[-240:], axis=0) / DT - 2 * AHEAD).max() < 0.2


@pytest.mark.parametrize("drive", [b.Arrive(), b.Pursue(approach="arrive")], ids=repr)
def test_slower_target_is_caught(drive):
    world = World()
    player = world.spawn(HOME, velocity=4 * AHEAD, control="scripted")
    guard = spawn_units(world, HOME + (-4, 1), [drive], target=player)
    play(world, guard, 10)
    assert guard.arrived[0]
