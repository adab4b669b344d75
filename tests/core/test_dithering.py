"""What a sprite would show of a walker: no flicker between walk and idle, and no sudden turn."""

import numpy as np
import pytest
from pytest import approx

from steering import World
from steering import behaviors as b
from tests.core.helpers import DT, HOME, size
from tests.core.situations import add_room, add_wall, block, five_seeds, run, spawn_units


def record(world, agents, seconds, dt=DT):
    """Return the speeds as shares of top speed, and the turns in degrees, by tick and agent."""
    speeds, facings = [], [agents.facing @ (1, 1j)]
    for _ in range(round(seconds / dt)):
        world.step(dt)
        speeds.append(size(agents.velocity) / agents.max_speed)
        facings.append(agents.facing @ (1, 1j))
    return np.array(speeds), np.angle(np.divide(facings[1:], facings[:-1]), deg=True)


def crowd_at_a_door(seed):
    world = World(seed=seed, threads=1)
    add_room(world, -14, -8, 16, 8)
    add_wall(world, 0, -8, 2, -0.7)
    add_wall(world, 0, 0.7, 2, 8)
    return world, spawn_units(world, block(5, 5, 1.2, (-6, 0), seed), target=(9, 0))


@five_seeds
def test_a_crowd_at_a_door_does_not_stop_and_start_every_few_ticks(seed):
    world, squad = crowd_at_a_door(seed)
    speeds, _ = record(world, squad, 25)
    walks = speeds > 0.05
    stops = starts = 0
    for own in walks.T:
        changes = np.flatnonzero(np.diff(own))
        brief = own[changes[:-1] + 1][np.diff(changes) < 8]
        stops, starts = stops + (~brief).sum(), starts + brief.sum()
    assert squad.arrived.all()
    assert stops <= 2
    # One who sets off may be stopped again at once, but only a few times in the whole jam.
    assert starts < 3 * len(squad)


@pytest.mark.parametrize("dt", [1 / 30, 1 / 60, 1 / 120])
def test_no_facing_flips_in_a_crowd(dt):
    world, squad = crowd_at_a_door(1)
    _, turns = record(world, squad, 12, dt)
    assert abs(turns).max() < 1080 * dt * (1 + 1e-3)
    lone = spawn_units(world, [(-9, 0)], facing=(1, 0), target=(-13, 0.1))
    assert abs(record(world, lone, 1, dt)[1]).max() == approx(1080 * dt, rel=1e-3)


def test_a_heap_obeys_a_new_order_at_once():
    world = World(threads=1)
    squad = spawn_units(world, block(4, 4, 1.3, HOME, 0), target=HOME + 5)
    run(world, 15)
    assert not squad.velocity.any()
    squad.target = HOME + 40
    speeds, _ = record(world, squad, 4 * DT)
    assert np.median(speeds[-1]) > 0.2


def test_a_heap_makes_way_at_once_for_a_player():
    world = World(threads=1)
    squad = spawn_units(world, block(4, 4, 1.3, HOME, 0), target=HOME)
    run(world, 15)
    player = world.spawn([HOME - (5, 0.2)], velocity=(2, 0), control="scripted")
    gaps = []
    for _ in range(300):
        world.step(DT)
        gaps.append(size(squad.position - player.position).min())
    assert min(gaps) > 0.9


@pytest.mark.parametrize("rate", [45, 360, 5000])
def test_turning_limits_the_facing_and_leaves_the_way_alone(rate):
    world = World(threads=1)
    start = {"facing": (1, 0), "target": HOME - (40, 1), "solid": False}
    plain = spawn_units(world, [HOME], [b.Arrive()], **start)
    limited = spawn_units(world, [HOME], [b.Arrive(), b.Turning(turn_rate=rate)], **start)
    _, turns = record(world, limited, 5)
    assert abs(turns).max() == approx(rate * DT, rel=1e-5)
    assert limited.facing == approx(plain.facing)
    assert (limited.position == plain.position).all()


def test_turning_slows_face_too():
    world = World(threads=1)
    behaviors = [b.Turning(turn_rate=90), b.Face()]
    guard = spawn_units(world, [HOME], behaviors, facing=(1, 0), target=HOME + np.array([0, 9]))
    _, turns = record(world, guard, 0.5)
    assert turns == approx(90 * DT, rel=1e-5)


def test_turning_leaves_a_tank_its_own_rate():
    def drive(*more):
        world = World(threads=1)
        tank = spawn_units(world, [HOME], [b.Arrive(), b.Tank(), *more], target=HOME + 9)
        return record(world, tank, 2)[1]

    assert (drive(b.Turning(turn_rate=10)) == drive()).all()
