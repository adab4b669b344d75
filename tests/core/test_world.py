"""Spawning, removing, handles, hooks and refused values."""

import subprocess
import sys

import numpy as np
import pytest

from steering import Path, StaleHandleError, SteeringError, TileGrid, World, limits
from steering.behaviors import Arrive, AvoidAgents, Flee, FollowPath, Seek, Wander
from steering.properties import PROPERTIES
from tests.core.helpers import DT, HOME, box, play, size, tally


def test_handles_survive_other_removals_and_stale_ones_raise():
    world = World()
    agents = world.spawn(HOME + [[0, 0], [5, 0], [10, 0]], radius=[0.1, 0.2, 0.3])
    agents[1].remove()
    newcomer = world.spawn(HOME, radius=0.9)
    assert agents.alive.tolist() == [True, False, True]
    assert agents[[0, 2]].radius.tolist() == [0.1, 0.3]
    assert newcomer.ids[0] not in agents.ids
    assert len(world) == 3
    with pytest.raises(StaleHandleError, match="agent 1 of these 3 has been removed"):
        agents.position  # noqa: B018
    assert not world.agents([-5, 2**40 + 77, 0]).alive.any()


def test_growth_keeps_everyone_and_their_settings():
    world = World()
    first = world.spawn(HOME, target=HOME + 3, behaviors=[Arrive()])
    for step in range(40):
        world.spawn(np.full((30, 2), 100.0 + step), solid=False, behaviors=[Arrive(), Wander()])
        world.step(0.2)
    assert first.arrived.all()


def test_removed_target_is_lost_even_when_its_slot_is_reused():
    world = World()
    prey = world.spawn(HOME + 50)
    hunter = world.spawn(HOME, target=prey, behaviors=[Seek()])
    play(world, hunter, 1)
    prey.remove()
    world.spawn(HOME - 50)
    play(world, hunter, 1)
    assert not hunter.has_target.any()
    assert size(hunter.velocity) == 0


def test_hooks_run_round_the_tick_and_may_change_the_world():
    world, seen = World(), []
    agent = world.spawn(HOME, velocity=(1, 0))
    world.before_step.append(lambda world, dt: seen.append((agent.position[0, 0], dt)))
    world.after_step.append(
        lambda world, dt: seen.append((agent.position[0, 0], len(world.spawn(HOME + 9))))
    )
    world.step(0.5)
    assert seen == [(31, 0.5), (31.5, 1)]


def test_zero_dt_changes_nothing():
    world = World()
    world.spawn([HOME, HOME], velocity=(1, 1), behaviors=[Wander()])
    before = world.snapshot()
    world.step(0)
    assert world.snapshot() == before


@pytest.mark.parametrize("name", PROPERTIES)
def test_properties_read_back_as_given(name):
    given = {
        "solid": [True, False],
        "control": ["scripted", "immovable"],
        "mind": ["priority", "simple"],
        "layer": [2**32 - 1, 4],
        "priority": [-3, 9],
    }.get(name, [3, 7])
    agents = World().spawn([HOME, HOME + 1], **{name: given})
    assert getattr(agents, name).tolist() == given


def test_each_agent_has_its_own_settings_and_target():
    world = World()
    starts = HOME + [[0, 0], [0, 20]]
    agents = world.spawn(
        starts, behaviors=[Arrive(target=starts + [[6, 1], [-6, 1]], tolerance=[0, 3])]
    )
    ends = play(world, agents, 8)[-1]
    assert size(ends[0] - starts[0] - (6, 1)) < 0.03
    assert 2.7 < size(ends[1] - starts[1] - (-6, 1)) < 3


def test_arrived_fires_once_for_each_target():
    world = World()
    events = tally(world)
    agent = world.spawn(HOME, target=HOME + 2, behaviors=[Arrive()])
    play(world, agent, 6)
    agent.target = HOME + 2
    agent.apply_force((300, 0))
    play(world, agent, 3)
    assert events["arrived"] == 1
    agent.target = HOME + 2.1
    assert not agent.arrived.any()
    play(world, agent, 3)
    assert events["arrived"] == 2


def test_stuck_fires_once_behind_a_wall():
    world = World()
    events = tally(world)
    world.add_obstacle(polyline=HOME + [[2, -9], [2, 9]])
    play(world, world.spawn(HOME, target=HOME + (5, 0), behaviors=[Seek()]), 12)
    assert events == {"arrived": 0, "path_finished": 0, "stuck": 1, "unreachable": 0}


def test_configure_and_an_equal_list_keep_a_behaviours_memory():
    def walk(meddle):
        world = World(seed=3)
        behaviors = [FollowPath(path=Path(box(HOME, 6), closed=True), mode="waypoints"), Wander()]
        agent = world.spawn(HOME, behaviors=behaviors)
        play(world, agent, 5)
        meddle(agent, behaviors)
        return play(world, agent, 3)

    plain = walk(lambda agent, behaviors: None)
    np.testing.assert_array_equal(
        plain, walk(lambda agent, behaviors: agent.set_behaviors(behaviors))
    )
    np.testing.assert_array_equal(plain, walk(lambda agent, _: agent.configure(1, weight=1)))
    assert size(plain - walk(lambda agent, _: agent.configure(0, enabled=False)))[-1] > 1


def test_paths_that_nobody_follows_are_let_go():
    world = World()
    agent = world.spawn(HOME, behaviors=[FollowPath()])
    for step in range(200):
        agent.configure(0, path=Path([HOME, HOME + step + 1]))
    assert len(world._state.assets.tables) < 20
    assert size(play(world, agent, 2)[-1] - HOME) > 3


NAN, INF = float("nan"), float("inf")
MISTAKES = [
    (lambda w, a: w.spawn((NAN, 0)), "positions: must be finite"),
    (lambda w, a: w.spawn([1, 2, 3, 4]), r"positions: must be an \(x, y\) pair"),
    (lambda w, a: w.spawn(HOME, radius=-1), "radius: must be at least"),
    (lambda w, a: w.spawn(HOME, max_sped=1), 'did you mean "max_speed"'),
    (lambda w, a: w.spawn(HOME, radius=[1, 2]), "radius: has 2 values for 1 agents"),
    (lambda w, a: w.spawn(HOME, behaviors=[Seek]), r"behaviors\[0\]: must be a behaviour"),
    (lambda w, a: w.spawn(HOME, behaviors=[Seek()] * 17), "the limit is 16"),
    (lambda w, a: w.spawn(HOME, behaviors=[Flee(), Seek(weight=[1, 2])]), r"behaviors\[1\].weight"),
    (lambda w, a: w.spawn(HOME, target=World().spawn(HOME)), "another world"),
    (lambda w, a: w.spawn(np.broadcast_to(HOME, (limits.MAX_AGENTS, 2))), "the limit is 2,000,000"),
    (lambda w, a: setattr(a, "velocity", (INF, 0)), "velocity: must be finite"),
    (lambda w, a: setattr(a, "facing", (0, 0)), "facing: must not be"),
    (lambda w, a: setattr(a, "control", "player"), "control: unknown value"),
    (lambda w, a: setattr(a, "target", "door"), "target: must be"),
    (lambda w, a: a.configure(0, horizon=0), "horizon: must be at least"),
    (lambda w, a: a.configure(0, radius=1, horizn=1), 'did you mean "horizon"'),
    (lambda w, a: a.configure(1, weight=1), "no behaviour at place 1"),
    (lambda w, a: a[[0, 0]].remove(), "listed twice"),
    (lambda w, a: w.step(-1), "dt: must be at least 0"),
    (lambda w, a: w.step(NAN), "dt: must be finite"),
    (lambda w, a: w.add_obstacle(polygon=[HOME, HOME, HOME + 1]), "needs 3 different points"),
    (lambda w, a: w.add_obstacle(polyline=box(HOME, 1), keep_inside=True), "needs a closed shape"),
    (lambda w, a: w.add_obstacle(circle=(HOME, 0)), "circle.radius: must be at least"),
    (lambda w, a: w.add_obstacle(), "exactly one of"),
    (
        lambda w, a: w.add_obstacle(circle=(HOME, 1), bottom=2, top=1),
        "top: must be at least bottom",
    ),
    (lambda w, a: w.add_obstacle(tiles=TileGrid([[1]])), "no free tile"),
    (lambda w, a: setattr(w.obstacles()[0], "position", (NAN, 0)), "position: must be finite"),
    (lambda w, a: setattr(w, "threads", 1.5), "threads: must be a whole number"),
]


@pytest.mark.parametrize(("mistake", "message"), MISTAKES)
def test_mistake_is_named_and_changes_nothing(mistake, message):
    world = World()
    world.add_obstacle(circle=(HOME + 9, 1))
    agents = world.spawn([HOME, HOME + 2], behaviors=[AvoidAgents()])
    world.step(DT)
    before = world.snapshot()
    with pytest.raises(SteeringError, match=message):
        mistake(world, agents)
    assert world.snapshot() == before


def test_behaviour_is_immutable_and_prints_what_was_set():
    behavior = Arrive(weight=2, deceleration="fast")
    assert repr(behavior) == "Arrive(weight=2.0, deceleration='fast')"
    with pytest.raises(AttributeError, match="configure"):
        behavior.weight = 3


@pytest.mark.skipif(sys.platform == "win32", reason="it refuses a stack that is too large at once")
def test_a_thread_that_cannot_start_leaks_nothing():
    program = """
import threading, tracemalloc
import numpy as np
from steering import World

world = World(threads=2)
world.spawn(np.random.default_rng(0).uniform(0, 999, (1000, 2)), velocity=(1, 0))
threading.stack_size(2**60)
world.step(0.01)
tracemalloc.start()
for _ in range(300):
    world.step(0.01)
print(len(tracemalloc.take_snapshot().traces))
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    assert int(done.stdout) < 200
