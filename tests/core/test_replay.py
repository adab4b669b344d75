"""The same bits: again, with threads, and after a snapshot."""

import json
import pathlib
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from steering import StaleHandleError, SteeringError, World
from steering._storage import archive
from steering.behaviors import Wander, registry
from tests.core.busy_world import air_lists, busy_sky, busy_world
from tests.core.helpers import HOME, box, play, size, spots_of
from tests.long import long, long_after

FIXTURES = pathlib.Path(__file__).parent / "fixtures"
in_both = pytest.mark.parametrize("make", [busy_world, busy_sky])


def carry_on(world):
    """Play on with changes that depend on ids, free slots and the walls' history."""
    track = [play(world, world.agents(), 1, 0.05)]
    world.agents()[3::7].remove()
    world.spawn(HOME + [[3, 3], [3, 3]], behaviors=[Wander()])
    world.obstacles()[-1].position = HOME + 12
    world.add_obstacle(polygon=box(HOME + 33, 2))
    track.append(play(world, world.agents(), 2, 0.05))
    return np.concatenate(
        [part.ravel() for part in track] + [world.agents().elevation, world.agents().ids]
    )


def test_busy_world_has_every_built_in_behaviour():
    built_in = {cls for cls in registry().values() if cls.__module__.startswith("steering.")}
    assert {type(each) for behaviors in air_lists() for each in behaviors} == built_in


@pytest.mark.parametrize(
    ("make", "each"), [long(busy_world, 400), (busy_world, 100), (busy_sky, 100)]
)
def test_any_number_of_threads_gives_the_same_bits_even_side_by_side(make, each):
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(carry_on, [make(each, threads) for threads in (1, 2, 3, 8)]))
    for run in runs[1:]:
        np.testing.assert_array_equal(run, runs[0])


@pytest.mark.parametrize("ticks", [0, 1, 45])
@in_both
def test_restored_world_replays_the_same_bits(make, ticks):
    world = make(40)
    play(world, world.agents(), ticks * 0.05, 0.05)
    data = world.snapshot()
    first = carry_on(world)
    for other in (world, World(seed=99)):
        other.restore(data)
        assert other.snapshot() == data
        np.testing.assert_array_equal(carry_on(other), first)


@in_both
def test_queries_do_not_change_the_course_of_a_world(make):
    world = make(20)
    world.after_step.append(
        lambda world, dt: (world.agents()[::9].explain(), world.agents_within(HOME, 9))
    )
    np.testing.assert_array_equal(carry_on(world), carry_on(make(20)))


def test_handles_follow_a_restore():
    world = World()
    old, wall = world.spawn(HOME), world.add_obstacle(circle=(HOME + 5, 1))
    data = world.snapshot()
    new = world.spawn(np.zeros((99, 2)))
    old.remove()
    wall.remove()
    world.restore(data)
    np.testing.assert_array_equal(old.position, [HOME])
    assert wall.enabled
    with pytest.raises(StaleHandleError):
        new.remove()


def test_damaged_snapshot_is_refused_and_changes_nothing():
    world = busy_world(2)
    data = world.snapshot()
    world.step(0.1)
    before = world.snapshot()
    random = np.random.default_rng(0)
    flipped = [
        data[:at] + bytes([data[at] ^ 16]) + data[at + 1 :]
        for at in random.integers(len(data), size=50)
    ]
    for bad in [b"", "text", data[:40], data[:-1], data + b"\0", *flipped]:
        with pytest.raises(SteeringError, match="snapshot: "):
            world.restore(bad)
    with pytest.raises(SteeringError, match=r"has format 6.*upgrade"):
        world.restore(data[:8] + b"\6" + data[9:])
    assert world.snapshot() == before


@pytest.mark.parametrize("seed", long_after(1, range(4)))
@in_both
def test_forged_snapshot_is_refused_or_runs_safely(make, seed):
    """The checksum is made to match, so only the checks of the contents stand in the way."""
    random = np.random.default_rng(seed)
    world = make(2)
    play(world, world.agents(), 0.5, 0.05)
    facts, arrays = archive.unpack(world.snapshot())
    names = [name for name in arrays if name.split()[0] in ("agents", "rows", "asset", "flyers")]
    refused = 0
    for _ in range(150):
        name = random.choice(names)
        words = np.frombuffer(arrays[name].tobytes(), np.int32).copy()
        words[random.integers(len(words), size=2)] = random.choice(
            [-1, -2, 7, 40, 2**31 - 1, 2**30, 2**24]
        )
        forged = arrays | {name: words.view(arrays[name].dtype).reshape(arrays[name].shape)}
        try:
            world.restore(archive.pack(facts, forged))
        except SteeringError:
            refused += 1
        else:
            assert np.isfinite(play(world, world.agents(), 0.2, 0.05)).all()
    assert 10 < refused < 140


def test_format_1_snapshot_opens_whole():
    expected = json.loads((FIXTURES / "format_1.json").read_text())
    world = World()
    world.restore((FIXTURES / "format_1.snapshot").read_bytes())
    agents = world.agents()
    assert (world.seed, world.ticks, len(world.obstacles())) == (11, expected["ticks"], 4)
    assert [[entry["type"] for entry in entries] for entries in agents.explain()] == expected[
        "behaviors"
    ]
    for name in ("ids", "position", "velocity", "radius", "target"):
        np.testing.assert_array_equal(getattr(agents, name), np.array(expected[name], float))
    assert np.median(size(play(world, agents, 0.25, 0.05)[-1] - expected["soon"])) < 0.05


@pytest.mark.parametrize("version", [4, 5])
def test_snapshot_with_flyers_opens_whole(version):
    expected = json.loads((FIXTURES / f"format_{version}.json").read_text())
    world = World()
    world.restore((FIXTURES / f"format_{version}.snapshot").read_bytes())
    agents = world.agents()
    assert (world.ticks, len(world.obstacles())) == (expected["ticks"], expected["obstacles"])
    for name in ("flies", "position", "elevation", "velocity", "climb", "bank"):
        np.testing.assert_array_equal(getattr(agents, name), expected[name])
    # The pitch is not stored. It is an arcsine, whose last bit the maths library decides.
    np.testing.assert_array_max_ulp(agents.pitch, expected["pitch"], int(sys.platform != "linux"))
    play(world, agents, 0.25, 0.05)
    assert np.median(size(spots_of(agents) - expected["soon"])) < 0.05


def test_a_jam_of_format_4_goes_on_as_it_did():
    """That format has the states of arrival and jams as bits of one word."""
    world = World()
    world.restore((FIXTURES / "format_4_jam.snapshot").read_bytes())
    assert len(set(world._state.agents["jam"].tolist())) >= 3
    expected = json.loads((FIXTURES / "format_4_jam.json").read_text())
    np.testing.assert_allclose(play(world, world.agents(), 0.5)[-1], expected, atol=1e-6)
