"""Agents that decide less often."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from steering import Path, World
from steering import behaviors as b
from tests.core.helpers import DT, HOME, box, crossings, play, size, spots_of, tally
from tests.core.meshes import mesh_of, slab

INTERVALS = [0.1, 0.5, 2.0]


def decisions(world, agents, ticks, before=lambda: None):
    """Return who has decided in each tick. The first behaviour's force must always change."""
    forces = [agents.forces()[:, 0]]
    for _ in range(ticks):
        before()
        world.step(DT)
        forces.append(agents.forces()[:, 0])
    return (np.diff(forces, axis=0) != 0).any(axis=2)


def wanderers(count, interval, *more):
    world = World(seed=1)
    spots = HOME + 50 * np.column_stack([np.arange(count), np.zeros(count)])
    agents = world.spawn(spots, behaviors=[b.Wander(), b.UpdateRate(interval=interval), *more])
    play(world, agents, 1)
    return world, agents


def time_of(world, event, limit=30):
    while world.time < limit:
        world.step(DT)
        if len(getattr(world.events, event)):
            return world.time
    raise AssertionError(f"no {event}")


@pytest.mark.parametrize("more", [(), (b.Flight(),)])
def test_decisions_come_at_the_interval_and_are_spread_over_the_ticks(more):
    decided = decisions(*wanderers(120, 0.1, *more), 60)
    assert set(decided.sum(axis=0)) == {10}
    assert decided.sum(axis=1).max() <= 22


def test_each_has_its_own_interval_which_may_be_set_on_every_tick():
    world, agents = wanderers(4, 5.0)
    intervals = np.array([0, 0.05, 0.13, 0.5])
    decided = decisions(world, agents, 240, lambda: agents.configure(1, interval=intervals))
    np.testing.assert_allclose(decided.sum(axis=0), [240, 80, 31, 8], atol=1)


def test_what_a_host_does_on_every_tick_forces_no_decision():
    world, agents = wanderers(3, 0.1)

    def repeat():
        agents.place(agents.position, agents.velocity)
        agents.target = HOME
        agents.set_behaviors([b.Wander(), b.UpdateRate()])

    decisions(world, agents, 6, repeat)
    assert set(decisions(world, agents, 60, repeat).sum(axis=0)) == {10}


@pytest.mark.parametrize("rate", [b.UpdateRate(interval=0), b.UpdateRate(enabled=False)])
def test_without_an_interval_nothing_changes(rate):
    tracks = []
    for more in ([], [rate]):
        world, spots = World(), HOME + np.random.default_rng(1).uniform(-4, 4, (20, 2))
        world.add_obstacle(polygon=box(HOME + (6, 0), 1, 6))
        behaviors = [b.Navigate(), b.AvoidAgents(), b.Settle(), *more]
        tracks.append(play(world, world.spawn(spots, target=HOME + (9, 0), behaviors=behaviors), 5))
    np.testing.assert_array_equal(*tracks)


@pytest.mark.parametrize(
    "surprise",
    [
        lambda agents: setattr(agents, "target", HOME + (0, 90)),
        lambda agents: setattr(agents, "position", agents.position + (0, 30)),
        lambda agents: agents.move_together(HOME + (0, 90)),
        lambda agents: agents.apply_impulse((0, 3)),
        lambda agents: agents.apply_force((0, 30)),
        lambda agents: agents.configure(0, enabled=False),
        lambda agents: agents.set_behaviors([b.Flee(), b.UpdateRate(interval=5)]),
    ],
)
def test_a_surprise_is_answered_in_the_next_tick(surprise):
    world = World()
    behaviors = [b.Seek(), b.UpdateRate(interval=5)]
    agent = world.spawn(HOME, target=HOME + (900, 0), behaviors=behaviors)
    play(world, agent, 0.2)
    assert not decisions(world, agent, 5).any()
    surprise(agent)
    assert decisions(world, agent, 1).all()


@pytest.mark.parametrize("interval", INTERVALS)
@pytest.mark.parametrize("body", [(), (b.Car(),), (b.Tank(),), (b.Flight(),)])
def test_every_body_moves_smoothly_and_arrives_once_and_in_time(interval, body):
    def trip(*rate):
        world = World()
        counts = tally(world)
        agent = world.spawn(HOME, target=HOME + (20, 9), behaviors=[b.Arrive(), *body, *rate])
        track = play(world, agent, 14)[:, 0]
        assert counts["arrived"] == 1 and not agent.velocity.any()
        assert size(np.diff(track, 2, axis=0)).max() <= 1.5 * agent.max_force[0] * DT**2
        return (size(track - HOME - (20, 9)) > 0.5).sum() * DT

    assert trip(b.UpdateRate(interval=interval)) < trip() + 0.1 + interval / 2


@pytest.mark.parametrize("interval", INTERVALS)
def test_bodies_stay_out_of_walls_and_each_other(interval):
    world, ends = World(), [HOME + (4, -50), HOME + (4, 50)]
    world.add_obstacle(polyline=ends)
    spots = HOME - 1.5 * np.mgrid[0:5, 0:5].reshape(2, -1).T
    behaviors = [b.Seek(), b.UpdateRate(interval=interval)]
    agents = world.spawn(spots, radius=0.4, target=HOME + (9, 0), behaviors=behaviors)
    track = play(world, agents, 6)
    assert 3.5 < track[..., 0].max() - HOME[0] < 3.601
    assert not crossings(track[:-1], track[1:], *ends).any()
    assert 0.92 * 0.8 < min(pdist(spots).min() for spots in track) < 0.8


@pytest.mark.parametrize("interval", INTERVALS)
def test_no_waypoint_is_lost(interval):
    world, heard = World(), []
    behaviors = [b.FollowPath(path=Path(box(HOME + 4, 8))), b.UpdateRate(interval=interval)]
    agent = world.spawn(HOME - (2, 0), behaviors=behaviors)
    world.after_step.append(lambda world, dt: heard.append(len(world.events.waypoint_reached)))
    time_of(world, "path_finished")
    assert sum(heard) == 4 and size(agent.position[0] - HOME - (0, 8)) < 1


def test_waits_keep_real_time():
    def wait(*rate):
        world = World()
        patrol = b.Patrol(path=Path([HOME, HOME + (3, 0)]), wait_time=4)
        world.spawn(HOME, behaviors=[patrol, *rate])
        return -time_of(world, "waypoint_reached") + time_of(world, "waypoint_reached")

    assert wait(b.UpdateRate(interval=0.2)) == pytest.approx(wait(), abs=0.3)


@pytest.mark.parametrize("turners", [[b.Face(turn_rate=60)], [b.Face(), b.Turning(turn_rate=60)]])
def test_face_keeps_its_turn_rate_on_every_tick(turners):
    world = World()
    behaviors = [*turners, b.UpdateRate(interval=0.25)]
    agent = world.spawn(HOME, facing=(1, 0), target=HOME + (-9, 1), behaviors=behaviors)
    angles = []
    for _ in range(120):
        world.step(DT)
        angles.append(np.degrees(np.arctan2(*agent.facing[0, ::-1])))
    np.testing.assert_allclose(np.diff(angles), 1, atol=0.01)


def test_it_does_not_fall_asleep_before_it_has_seen_a_door_open():
    world = World()
    world.add_obstacle(polygon=box(HOME, 20, 4), keep_inside=True)
    door = world.add_obstacle(polygon=box(HOME, 1, 6))
    behaviors = [b.Navigate(), b.UpdateRate(interval=2)]
    agent = world.spawn(HOME - (5, 0), target=HOME + (5, 0), behaviors=behaviors)
    play(world, agent, 15)
    door.remove()
    assert time_of(world, "arrived") < 25


@pytest.mark.parametrize("interval", INTERVALS)
def test_a_group_takes_a_link_to_another_floor(interval):
    world = World()
    world.add_navigation_mesh(mesh_of(slab(0, 0, 10, 10), slab(14, 0, 30, 10, 3)))
    world.add_link((9, 5, 0), (15, 5, 3))
    goals = [(26, 2, 3), (26, 5, 3), (26, 8, 3)]
    behaviors = [b.Navigate(), b.AvoidAgents(), b.UpdateRate(interval=interval)]
    agents = world.spawn([(2, 2), (2, 5), (2, 8)], target=goals, behaviors=behaviors)
    play(world, agents, 30)
    np.testing.assert_allclose(spots_of(agents), goals, atol=0.3)


@pytest.mark.parametrize("interval", INTERVALS)
def test_in_side_view_it_turns_at_a_ledge(interval):
    world = World()
    world.add_obstacle(polygon=box(HOME + (0, 1), 12, 1))
    behaviors = [b.SideView(patrol_speed=3, turn_at_ledges=True), b.UpdateRate(interval=interval)]
    xs = play(world, world.spawn(HOME, radius=0.5, behaviors=behaviors), 20)[:, 0, 0] - HOME[0]
    assert -6 < xs.min() < -3 and 3 < xs.max() < 6


def test_a_snapshot_between_decisions_keeps_a_pending_order():
    world, agents = wanderers(30, 0.5, b.Seek())
    agents[:10].target = HOME + (0, 90)
    other = World(threads=2)
    other.restore(world.snapshot())
    np.testing.assert_array_equal(play(world, agents, 1), play(other, other.agents(), 1))
