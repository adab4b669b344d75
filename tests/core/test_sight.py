"""What agents see."""

import numpy as np
import pytest
import shapely

from steering import SteeringError, World, _outlines
from steering.behaviors import Flight, Wander
from tests.core.helpers import DT, HOME, box
from tests.core.meshes import DECK, bridge, slab, world_with

AHEAD = np.array([0.6, 0.8])


def sees(world, eye, spot, *, angle=2 * np.pi, own=None, other=None):
    """Return whether a new agent at `eye` sees a new one at `spot`, within 30."""
    watcher = world.spawn(eye, facing=AHEAD, **(own or {}))
    seen = world.spawn(spot, layer=2, **(other or {}))
    before = watcher.nearest_in_sight(30, angle, mask=2)[0]
    assert before in (-1, seen.ids[0])
    watcher.remove()
    seen.remove()
    return before != -1


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("top", [None, 50])
def test_the_nearest_is_the_one_that_plain_geometry_finds(seed, top):
    random = np.random.default_rng(seed)
    world = World(seed=seed, threads=1)
    walls = [box(HOME + random.uniform(-20, 20, 2), *random.uniform(1, 6, 2)) for _ in range(15)]
    for wall in walls:
        world.add_obstacle(polygon=wall, top=top)
    solid = shapely.union_all([shapely.Polygon(wall) for wall in walls])
    spots = HOME + random.uniform(-22, 22, (160, 2))
    spots = spots[~shapely.intersects(solid.buffer(0.6), shapely.points(spots))]
    count = len(spots)
    agents = world.spawn(spots, layer=random.choice([1, 2, 2**31], count), behaviors=[Wander()])
    agents[::9].remove()
    agents = agents[agents.alive]
    for _ in range(30):
        world.step(DT)
    count = len(agents)
    distance, angle = random.uniform(1, 25, count), random.uniform(0.3, 2 * np.pi, count)
    mask = random.choice([1, 2**31, 3], count)
    at, wanted = agents.position, []
    for index, facing in enumerate(agents.facing):
        offsets = at - at[index]
        far = np.linalg.norm(offsets, axis=1)
        lines = shapely.linestrings(np.stack([np.broadcast_to(at[index], at.shape), at], axis=1))
        seen = (far > 0) & (far <= distance[index]) & (agents.layer & mask[index] != 0)
        seen &= (offsets @ facing >= far * np.cos(angle[index] / 2)) & ~solid.intersects(lines)
        wanted.append(agents.ids[np.where(seen, far, np.inf).argmin()] if seen.any() else -1)
    assert 0.1 < np.mean(np.array(wanted) == -1) < 0.9
    assert agents.nearest_in_sight(distance, angle, mask).tolist() == wanted


def test_the_default_cone_is_120_degrees_wide():
    for degrees, is_seen in {59: True, -59: True, 61: False, -61: False}.items():
        world = World()
        turn = np.arctan2(*AHEAD[::-1]) + np.radians(degrees)
        pair = world.spawn([HOME, HOME + 5 * np.array([np.cos(turn), np.sin(turn)])], facing=AHEAD)
        assert (pair[0].nearest_in_sight(6)[0] == pair.ids[1]) == is_seen


def test_a_wall_hides_only_from_those_whom_it_stops_and_while_it_is_there():
    world = World()
    wall = world.add_obstacle(circle=(HOME + 4 * AHEAD, 1), layer=4)
    ends = HOME, HOME + 8 * AHEAD
    assert sees(world, *ends)
    assert not sees(world, *ends, own={"mask": 4})
    wall.enabled = False
    assert sees(world, *ends, own={"mask": 4})


@pytest.mark.parametrize(
    ("top", "height", "is_seen"), [(1, 2, True), (1, 0.6, False), (2, 2, False)]
)
def test_a_low_wall_hides_only_one_who_crouches(top, height, is_seen):
    world = World()
    world.add_obstacle(polygon=box(HOME + 7 * AHEAD, 0.8), bottom=0, top=top)
    assert sees(world, HOME, HOME + 8 * AHEAD, other={"height": height}) == is_seen


@pytest.mark.parametrize("top", [None, 4])
@pytest.mark.parametrize("is_round", [False, True])
def test_a_building_sees_and_is_seen_through_its_own_walls_only(top, is_round):
    world, fixed = World(), {"control": "immovable"}
    far = HOME + 12 * AHEAD
    for spot in (HOME, far):
        shape = {"circle": (spot, 2)} if is_round else {"polygon": box(spot, 3)}
        world.add_obstacle(**shape, top=top)
    assert sees(world, HOME, far, own=fixed, other=fixed)
    assert sees(world, HOME + 8 * AHEAD, far, other=fixed)
    assert sees(world, HOME, HOME + 8 * AHEAD, own=fixed)
    assert not sees(world, HOME - 4 * AHEAD, far, other=fixed)
    assert not sees(world, HOME, far + 4 * AHEAD, own=fixed)
    world.add_obstacle(polygon=box(HOME + 6 * AHEAD, 1), top=top)
    assert not sees(world, HOME, far, own=fixed, other=fixed)


def test_walkers_and_flyers_see_each_other_over_a_wall_but_not_under_a_roof():
    world, flyer = World(), {"behaviors": [Flight()]}
    world.add_obstacle(polygon=box(HOME + 4 * AHEAD, 1), bottom=0, top=3)
    low, high = (*(HOME + 8 * AHEAD), 2), (*(HOME + 8 * AHEAD), 9)
    assert sees(world, HOME, high, other=flyer) and sees(world, high, HOME, own=flyer)
    assert not sees(world, HOME, low, other=flyer) and not sees(world, low, HOME, own=flyer)
    assert not sees(world, HOME, high, other=flyer, angle=1)
    world.add_obstacle(polygon=box(HOME, 40), bottom=5, top=5.2)
    assert not sees(world, HOME, high, other=flyer) and not sees(world, high, HOME, own=flyer)


def test_a_flyer_looks_where_it_dives():
    world = World()
    hawk = world.spawn((*HOME, 20), facing=(0.1, 0, -1), behaviors=[Flight()])
    mouse = world.spawn(HOME)
    assert hawk.nearest_in_sight(25, 0.5) == mouse.ids
    hawk.facing = (1, 0, 0)
    assert hawk.nearest_in_sight(25, 0.5) == -1


def test_a_hill_hides_and_a_valley_does_not():
    for middle, is_seen in {3: False, -3: True}.items():
        world = World()
        world.add_obstacle(terrain=([[0, middle, 0]] * 3, 8, HOME))
        assert sees(world, HOME + np.array([0, 5]), HOME + np.array([16, 7])) == is_seen


def test_with_no_floors_known_another_storey_is_hidden():
    assert sees(World(), HOME, (*(HOME + 5), 1.5))
    assert not sees(World(), HOME, (*(HOME + 5), 3))


def test_a_mesh_hides_by_its_borders_its_floors_and_its_crests():
    world, flyer = world_with(*bridge()), {"behaviors": [Flight()]}
    assert sees(world, (-9, 1, 0), (9, 2, 0))
    assert sees(world, (0, -5, DECK), (0.5, 9, DECK))
    assert sees(world, (-18, 15, 0), (-2, 15, DECK - 0.3))
    assert not sees(world, (0.2, -5, 0), (0, 3, DECK))
    assert not sees(world, (-3, 8, 0), (-16, 15, 0))
    assert sees(world, (6, 0, 0), (9, 1, 9), other=flyer)
    assert not sees(world, (0, 0, 0), (0.5, 1, 9), other=flyer)
    assert not sees(world, (0.5, 1, 9), (0, 0, 0), own=flyer)
    hill = world_with(slab(0, 0, 10, 9, 0, 3), slab(10, 0, 20, 9, 3, 0))
    assert not sees(hill, (1, 2, 0.3), (19, 5, 0.3))
    assert sees(hill, (9, 2, 2.7), (19, 5, 0.3))


def test_a_player_who_hugs_a_wall_is_seen_beside_the_mesh_but_not_far_beyond_it():
    world, player = world_with(slab(3, 4, 20, 12)), {"control": "scripted"}
    assert sees(world, (5, 6), (15, 12.4), other=player)
    assert not sees(world, (5, 6), (15, 17), other=player)


def test_looking_changes_nothing():
    def played(looks):
        world = World(seed=3)
        world.add_obstacle(polygon=box(HOME + 3, 2), top=3)
        agents = world.spawn(HOME + np.arange(20).reshape(10, 2) * -1, behaviors=[Wander()])
        for _ in range(20):
            world.step(DT)
            assert not looks or (agents.nearest_in_sight(9) != -1).any()
        return agents.position.tolist()

    assert played(True) == played(False)


@pytest.mark.parametrize(
    ("values", "key"),
    [
        ({"distance": -1}, "distance"),
        ({"distance": np.nan}, "distance"),
        ({"distance": [1, 2, 3]}, "distance"),
        ({"distance": 1, "angle": 120}, "angle"),
        ({"distance": 1, "mask": -1}, "mask"),
    ],
)
def test_bad_values_are_refused(values, key):
    with pytest.raises(SteeringError, match=key):
        World().spawn([HOME, HOME + 2]).nearest_in_sight(**values)


def test_nobody_and_no_distance_see_nothing():
    world = World()
    assert not len(world.agents().nearest_in_sight(5))
    assert world.spawn([HOME, HOME + 1]).nearest_in_sight(0).tolist() == [-1, -1]


def test_a_solid_hides_only_until_it_is_lifted_out_of_the_way():
    world = World()
    sheet = np.array([[(5, -20, -1), (5, 20, -1), (5, 0, 9)]], float)
    gate = _outlines.add_solid(world, {"open": sheet}, 1, False)
    seen = []
    for rise in (0, 0.1, 0.2, 4, 0):
        _outlines.place([gate], (0, 0, rise, 0))
        world.step(DT)
        twin = World()
        twin.restore(world.snapshot())
        seen.append(bool(sees(twin, (0, 0), (10, 0))))
    assert seen == [False, False, False, True, False]
