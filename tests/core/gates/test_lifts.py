"""A gate on a link, with a platform or without."""

import numpy as np
import pytest
from pytest import approx

from tests.core.helpers import size, spots_of, tally
from tests.core.meshes import UNIT, play_3d, slab, world_with

ENDS = (19.5, 25, 0), (23.5, 25, 5)
STOPS = np.array([(21.5, 25, 0), (21.5, 25, 5)])
GOAL = (30, 22, 5)


def shaft(**options):
    world = world_with(slab(5, 20, 20, 30), slab(23, 20, 38, 30, 5))
    return world, world.add_gate(world.add_link(*ENDS), **options)


def run_lift(world, gate, speed=2.0):
    def work(_world, dt):
        if gate.alive and gate.wanted_end is not None:
            way = STOPS[gate.wanted_end] - gate.platform
            gate.is_open = bool(size(way) <= speed * dt)
            gate.platform += way if gate.is_open else way * speed * dt / size(way)

    world.before_step.append(work)


def rider(world):
    return world.spawn((10, 22, 0), target=GOAL, behaviors=UNIT)


def test_an_agent_calls_the_lift_waits_clear_of_it_and_rides_in_its_middle():
    world, gate = shaft(platform=STOPS[1])
    run_lift(world, gate)
    agent, counts, seen = rider(world), tally(world), []
    for _ in range(700):
        world.step(1 / 30)
        seen.append([*spots_of(agent)[0], gate.platform[2], size(agent.velocity)[0]])
        assert not len(world.events.link_reached)
    x, y, elevation, platform, speed = np.transpose(seen)
    assert x[(platform > 0) & (elevation == 0)].max() < 18.5
    rides = (elevation > 0) & (elevation < 5)
    assert rides.sum() > 60
    assert np.array([x, y, elevation - platform, speed]).T[rides] == approx(
        np.tile((21.5, 25, 0, 0), (rides.sum(), 1))
    )
    assert (counts["arrived"], counts["stuck"], counts["unreachable"]) == (1, 0, 0)


def test_a_long_ride_does_not_use_up_the_patience_of_the_next():
    world, gate = shaft(platform=STOPS[0], patience=3)
    run_lift(world, gate, 0.6)
    both = world.spawn([(15, 22, 0), (15, 27, 0)], target=[GOAL, (30, 27, 5)], behaviors=UNIT)
    counts = tally(world)
    play_3d(world, both, 42)
    assert (counts["arrived"], counts["stuck"], counts["unreachable"]) == (2, 0, 0)


@pytest.mark.parametrize("is_open", [False, True], ids=["never comes", "never leaves"])
def test_a_broken_lift_is_reported(is_open):
    world, _ = shaft(platform=STOPS[0], is_open=is_open, patience=2)
    agent, counts = rider(world), tally(world)
    play_3d(world, agent, 25)
    assert (counts["unreachable"], counts["arrived"]) == (1, 0)
    assert agent.position[0, 0] <= 20


def test_a_rider_between_floors_is_stuck_and_goes_on_when_the_lift_does():
    world, gate = shaft(platform=STOPS[0], patience=2)
    run_lift(world, gate)
    agent, counts = rider(world), tally(world)
    while agent.elevation[0] < 2:
        world.step(1 / 30)
        assert world.time < 20
    work = world.before_step.pop()
    play_3d(world, agent, 10)
    assert counts["stuck"] == 1
    world.before_step.append(work)
    play_3d(world, agent, 10)
    assert agent.arrived.all()


@pytest.mark.parametrize("change", ["gate", "link", "rider", "teleport"])
def test_a_change_in_the_middle_of_a_ride_leaves_nobody_hanging(change):
    world, gate = shaft(platform=STOPS[0])
    run_lift(world, gate)
    both = world.spawn([(17, 25, 0), (10, 27, 0)], target=[GOAL, (30, 27, 5)], behaviors=UNIT)
    first, second, counts = both[0], both[1], tally(world)
    while first.elevation[0] < 2:
        world.step(1 / 30)
        assert world.time < 20
    if change == "teleport":
        first.position = (35, 22, 5)
    else:
        {"gate": gate, "link": world.link(gate._placed().links[0]), "rider": first}[change].remove()
    play_3d(world, second, 25)
    assert change == "rider" or first.arrived.all()
    assert counts["unreachable"] == (change == "link") != second.arrived.all()


def test_a_ferry_with_a_timetable_needs_no_calls():
    world, gate = shaft(platform=STOPS[0], is_open=True)

    def work(world, _dt):
        share = np.clip(np.sin(world.time / 2) * 2 + 0.5, 0, 1)
        gate.platform = STOPS[0] + (STOPS[1] - STOPS[0]) * share

    world.before_step.append(work)
    agent = rider(world)
    track = play_3d(world, agent, 35)[:, 0]
    assert agent.arrived.all()
    assert track[(track[:, 2] > 0.1) & (track[:, 2] < 4.9), 0] == approx(21.5)


def test_without_a_platform_the_link_is_crossed_once_the_gate_is_open():
    world, gate = shaft()
    agent, counts = rider(world), tally(world)
    assert play_3d(world, agent, 9)[..., 0].max() < 19
    gate.is_open = True
    play_3d(world, agent, 12)
    assert (counts["arrived"], counts["stuck"], counts["unreachable"]) == (1, 0, 0)


def test_cost_and_layers_choose_between_two_links():
    world, gate = shaft(platform=STOPS[0])
    world.add_link((19.5, 29, 0), (23.5, 29, 5))

    def taken():
        return round(world.find_route((10, 22, 0), GOAL)[0, 1])

    assert taken() == 25
    gate.cost = 10
    assert taken() == 29
    gate.cost, gate.navigation_layers = 0, 2
    assert taken() == 29
