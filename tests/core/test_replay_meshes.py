"""The same bits on meshes: with threads, after questions, and after a snapshot at any moment."""

import json
import pathlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from steering import SteeringError, World
from steering._storage import archive
from tests.core.busy_world import LIFT, busy_mesh_world
from tests.core.helpers import HOME, box, size
from tests.core.meshes import UNIT, mesh_of, play_3d, slab

FIXTURES = pathlib.Path(__file__).parent / "fixtures"
DT = 0.05
RIDE = 30  # the tick at which the lift stops


def ride(world, ticks):
    """Play while the lift rises. Returns each tick's state and events, in one row."""
    seen = []
    for _ in range(ticks):
        world.region(LIFT).elevation = DT * min(world.ticks + 1, RIDE)
        seen += [play_3d(world, world.agents(), DT, DT).ravel(), world.events.link_reached.ids]
    return np.concatenate([[], *seen])


def carry_on(world, ticks=25):
    """Play on with changes that renumber the polygons and take agents off their links."""
    seen = [ride(world, 10)]
    agents = world.agents()
    taken = agents[agents.link != 0]
    taken.control = "scripted"
    seen.append(ride(world, 3))
    taken.control = "steered"
    world.region(3).enabled = False
    world.add_navigation_mesh(mesh_of(slab(0, -9, 40, 0))).position = HOME
    agents[3::7].remove()
    world.spawn(HOME + [[3, -3], [3, -3]], target=(*HOME + 21, 4), behaviors=UNIT)
    return np.concatenate([*seen, ride(world, ticks), world.agents().link, world.agents().ids])


def test_any_number_of_threads_gives_the_same_bits_even_side_by_side():
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(lambda threads: carry_on(busy_mesh_world(185, threads), 6), [1, 2, 8]))
    for run in runs[1:]:
        np.testing.assert_array_equal(run, runs[0])


@pytest.mark.parametrize(
    ("ticks", "control"), [(0, None), (20, "steered"), (20, "scripted"), (33, None)]
)
def test_restored_world_replays_the_same_bits(ticks, control):
    world = busy_mesh_world(12)
    ride(world, ticks)
    if control:
        leader, riders = world.agents()[0], world.agents()[1:3]
        assert leader.link != 0 and 0 < leader.elevation < 4, "in the middle of a crossing"
        assert riders.elevation == pytest.approx(world.region(LIFT).elevation), "and of a ride"
        leader.control = control
    data = world.snapshot()
    first = carry_on(world)
    for other in (world, World(seed=99)):
        other.restore(data)
        assert other.snapshot() == data
        np.testing.assert_array_equal(carry_on(other), first)


def test_questions_do_not_change_the_course_of_a_world():
    def ask(world, dt):
        some, far = world.agents()[world.ticks % 9 :: 9], (*HOME + (50, 21), 4)
        assert len(some.routes(elevations=True)) == len(some.remaining_distance)
        assert world.find_route(HOME + (14, 13), far) is not None
        some[:3].can_reach(far, blocked_by=box(HOME + (14, 14), 3))
        some[:3].explain()

    world, unasked = busy_mesh_world(6), busy_mesh_world(6)
    world.before_step.append(ask)
    world.after_step.append(ask)
    np.testing.assert_array_equal(carry_on(world, 15), carry_on(unasked, 15))


def forged_words(random, arrays, names):
    name = random.choice(names)
    words = np.frombuffer(arrays[name].tobytes(), np.int32).copy()
    values = [-1, -2, 0, 3, 7, 40, 2**31 - 1, 2**30, 2**24]
    words[random.integers(len(words), size=3)] = random.choice(values)
    return arrays | {name: words.view(arrays[name].dtype).reshape(arrays[name].shape)}


def forged_regions(random, data):
    facts, arrays = archive.unpack(data.tobytes())
    if random.random() < 0.4:
        arrays = forged_words(random, arrays, list(arrays))
    else:
        table = random.choice([facts, *(place for _, place in facts["meshes"] + facts["links"])])
        values = [-1, 0, 1, 2**31, 1e9, 1e300, True, None, "1", [], [1e9, 0, -1e9]]
        table[random.choice(list(table))] = values[random.integers(len(values))]
    return np.frombuffer(archive.pack(facts, arrays), np.uint8)


@pytest.mark.parametrize("part", ["footings", "floors", "agents", "regions"])
def test_forged_snapshot_is_refused_or_runs_safely(part, seed=0, tries=25):
    """The checksum is made to match, so only the checks of the contents stand in the way."""
    random = np.random.default_rng(seed)
    world = busy_mesh_world(1)
    ride(world, 20)
    facts, arrays = archive.unpack(world.snapshot())
    names = [name for name in arrays if name.split()[0] == part]
    refused = 0
    for _ in range(tries):
        if part == "regions":
            forged = arrays | {part: forged_regions(random, arrays[part])}
        else:
            forged = forged_words(random, arrays, names)
        before = world.snapshot()
        try:
            world.restore(archive.pack(facts, forged))
        except SteeringError:
            refused += 1
            assert world.snapshot() == before
        else:
            world.agents()[:4].routes()
            assert np.isfinite(play_3d(world, world.agents(), 0.2, DT)).all()
    assert 0 < refused < tries


def test_format_2_snapshot_opens_whole():
    expected = json.loads((FIXTURES / "format_2.json").read_text())
    world = World()
    world.restore((FIXTURES / "format_2.snapshot").read_bytes())
    agents = world.agents()
    assert (world.seed, world.ticks, len(world.obstacles())) == (12, expected["ticks"], 2)
    for name, values in expected["agents"].items():
        np.testing.assert_array_equal(getattr(agents, name), values)
    assert agents.link.any()
    assert [world.region(2).enter_cost, world.region(3).navigation_layers] == [2, 2]
    assert [world.region(LIFT).elevation, world.cost_area(1).cost] == [expected["lift"], 5]
    assert world.link(6).enabled and world.link(7).enabled
    misses = size(play_3d(world, agents, 0.25, DT)[-1] - expected["soon"])
    assert np.median(misses) < 0.05 and misses[0] < 0.05
