"""Flyers: their motion, each behaviour in the air, and how they meet walkers and the level."""

import numpy as np
import pytest

from steering import FlightWarning, Path, SteeringError, World
from steering import behaviors as b
from steering.behaviors import CustomBehavior
from tests.core.helpers import DT, HOME, box, size, spots_of

SKY = np.append(HOME, 20)
BIRD = {"radius": 0.5, "max_speed": 5, "max_force": 20}


def flyer(world, spot, *behaviors, flight=None, **more):
    return world.spawn(SKY + spot, behaviors=[*behaviors, flight or b.Flight()], **BIRD | more)


def fly(world, agents, seconds):
    """Return where they are at each tick, counted from SKY."""
    track = [spots_of(agents)]
    for _ in range(round(seconds / DT)):
        world.step(DT)
        track.append(spots_of(agents))
    return np.array(track) - SKY


def velocities(agents):
    return np.column_stack([agents.velocity, agents.climb])


@pytest.fixture
def world():
    return World(seed=3)


@pytest.mark.parametrize("way", [(0, 0, 9), (0, 0, -9), (4, -6, 5)])
@pytest.mark.parametrize("kind", [b.Arrive, lambda: b.Seek(stop_at_target=True)])
def test_it_arrives_in_a_straight_line_and_levels_out(world, kind, way):
    bird = flyer(world, 0, kind(), target=SKY + way)
    track = fly(world, bird, 9)[:, 0]
    assert size(np.cross(track, way / size(way))).max() < 1e-6
    assert bird.arrived.all()
    assert size(track[-1] - way) < 0.25
    assert np.abs([bird.pitch, bird.bank, bird.climb]).max() < 0.02


def test_it_pitches_along_its_way_and_banks_no_more_than_it_may(world):
    bird = flyer(world, 0, b.Seek(), target=SKY + (100, 0, 100), flight=b.Flight(max_bank=30))
    fly(world, bird, 2)
    assert bird.pitch == pytest.approx(np.pi / 4, abs=0.01)
    banks = []
    for side in (-1, 1, -1):
        bird.target = SKY + (0, 1000 * side, 0)
        bird.velocity = (5, 0, 0)
        fly(world, bird, 0.3)
        banks.append(np.degrees(bird.bank[0]))
    assert banks[0] * banks[1] < 0 < banks[0] * banks[2]
    assert 10 < np.abs(banks).max() <= 30.001


@pytest.mark.parametrize("rise", [25, -25])
def test_a_plane_circles_to_a_steep_target_and_never_stalls(world, rise):
    plane = b.Flight(max_climb=20, max_dive=35, min_speed=3)
    bird = flyer(world, 0, b.Arrive(), target=SKY + (0, 0, rise), flight=plane, velocity=(3, 0, 0))
    track = fly(world, bird, 30)[:, 0]
    moves = np.diff(track, axis=0)
    slopes = np.degrees(np.arcsin(moves[:, 2] / size(moves)))
    assert -35.5 < slopes.min() < slopes.max() < 20.5
    assert size(moves).min() > 0.98 * 3 * DT
    assert size(track - (0, 0, rise)).min() < 1


def test_match_velocity_climbs(world):
    bird = flyer(world, 0, b.MatchVelocity(velocity=(1, 0), climb=2))
    fly(world, bird, 3)
    np.testing.assert_allclose(velocities(bird), [(1, 0, 2)], atol=0.01)


def test_face_looks_up_at_its_target(world):
    bird = flyer(world, 0, b.Face(), target=SKY + (0, 5, 5))
    assert not fly(world, bird, 3).any()
    np.testing.assert_allclose([*bird.facing[0], *bird.pitch], (0, 1, np.pi / 4), atol=0.01)


def test_wander_uses_all_three_dimensions(world):
    birds = flyer(world, np.zeros((50, 3)), b.Wander(), solid=False)
    spread = fly(world, birds, 20)[-1].std(axis=0)
    assert spread[2] > 0.2 * spread.max() > 1


def test_orbit_circles_at_its_height(world):
    bird = flyer(world, (9, 0, -5), b.Orbit(distance=4, height=3), target=SKY)
    late = fly(world, bird, 20)[-400:, 0]
    np.testing.assert_allclose(size(late[:, :2]), 4, atol=0.2)
    np.testing.assert_allclose(late[:, 2], 3, atol=0.1)
    assert np.ptp(late[:, 0]) > 7


def test_followers_and_a_formation_climb_with_their_leader(world):
    leader = flyer(world, 0, b.MatchVelocity(velocity=(2, 0), climb=1))
    wing = flyer(world, np.array([(-4, 3, -6), (-4, -3, 6)]), b.Formation(), target=leader)
    tail = flyer(world, (-9, 0, -9), b.FollowLeader(), b.AvoidAgents(), target=leader)
    fly(world, world.agents(), 15)
    for others in (wing, tail):
        np.testing.assert_allclose(velocities(others), [(2, 0, 1)] * len(others), atol=0.05)
        offsets = spots_of(others) - spots_of(leader)
        assert (offsets @ (2, 0, 1) <= 0.1).all()
        assert (size(offsets) < 5).all()


def test_it_follows_a_path_that_goes_straight_up(world):
    points = np.array([(0, 0, 0), (8, 0, 0), (8, 0, 9), (0, 6, 12)])
    bird = flyer(world, 0, b.FollowPath(path=Path(SKY + points)))
    track = fly(world, bird, 12)
    assert size(track - points).min(axis=0).max() < 1.5
    assert size(track[-1] - points[-1]) < 0.25


@pytest.mark.parametrize("axis", range(3))
def test_two_that_meet_head_on_pass_without_touching(world, axis):
    ends = np.outer([-8, 8], np.eye(3)[axis])
    birds = flyer(world, ends, b.Arrive(), b.AvoidAgents(), target=SKY - ends)
    track = fly(world, birds, 9)
    assert size(track[:, 0] - track[:, 1]).min() > 0.999
    assert birds.arrived.all()


def test_contacts_part_a_heap_of_flyers(world):
    birds = flyer(world, np.random.default_rng(0).normal(size=(60, 3)) * 0.3)
    end = fly(world, birds, 4)[-1]
    assert np.sort(size(end[:, None] - end), axis=1)[:, 1].min() > 0.95
    assert np.ptp(end[:, 2]) > 2


@pytest.mark.parametrize("kind", [b.Containment, b.FuzzyContainment])
@pytest.mark.parametrize("heading", [(1, 0, 0), (0, 0, 1), (0.3, 0.2, -1)])
def test_containment_turns_before_the_wall_of_a_sphere(world, kind, heading):
    world.add_obstacle(sphere=(SKY, 15), keep_inside=True)
    bird = flyer(world, 0, b.Flocking(), kind(), velocity=np.multiply(heading, 4))
    track = fly(world, bird, 20)[:, 0]
    assert 8 < size(track).max() < 14.45
    assert size(np.diff(track, axis=0)).sum() > 50


@pytest.mark.parametrize(
    "shape",
    [
        {"sphere": (SKY, 3)},
        {"polygon": box(HOME, 6), "bottom": 17, "top": 23},
        {"circle": (HOME, 3), "top": 23},
        {"terrain": (np.full((3, 3), 23), 9, HOME - 9)},
    ],
)
def test_one_that_starts_in_a_solid_comes_out(world, shape):
    world.add_obstacle(**shape)
    end = fly(world, flyer(world, (0.1, 0.2, 2)), 2)[-1, 0]
    assert 3.49 < end[2] < 4.5


def test_no_speed_takes_it_through_a_sheet(world):
    world.add_obstacle(triangles=[SKY + [(-900, -900, 0), (900, -900, 0), (0, 900, 0)]])
    bird = flyer(world, (0, 0, 5), b.Seek(), target=SKY - (0, 0, 1e4), max_speed=1e4, max_force=1e7)
    assert fly(world, bird, 1)[..., 2].min() > 0.49


def test_it_flies_over_a_wall_that_stops_a_walker(world):
    world.add_obstacle(polyline=HOME + [(5, -500), (5, 500)], top=22)
    behaviors = b.Arrive(), b.ObstacleAvoidance()
    bird = flyer(world, (0, 0, 0.5), *behaviors, target=SKY + (12, 0, 0.5))
    dog = world.spawn(SKY + (0, 9, 0), target=SKY + (12, 9, 0), behaviors=behaviors, **BIRD)
    fly(world, bird, 10)
    assert (bird.arrived[0], dog.arrived[0]) == (True, False)


def test_a_walker_flees_a_hawk_that_dives_at_it(world):
    hare = world.spawn(SKY, **BIRD | {"max_speed": 2})
    hawk = flyer(world, (1, 0, 25), b.Pursue(), target=hare)
    hare.set_behaviors([b.Evade(target=hawk, panic_distance=6)])
    track = fly(world, world.agents(), 10)
    gaps = size(track[:, 1] - track[:, 0] - (0, 0, 0.5))
    assert not track[gaps > 8, 0].any()
    assert size(track[-1, 0]) > 3
    assert not track[:, 0, 2].any()
    assert 0.9 < gaps.min() < 1.1


def test_flight_can_be_switched_on_and_off(world):
    bird = flyer(world, 0, b.Seek(), target=SKY + (99, 0, 99), flight=b.Flight(enabled=False))
    heights = []
    for flies in (False, True, False):
        bird.configure(1, enabled=flies)
        assert bird.flies[0] == flies
        heights.append(fly(world, bird, 1)[-1, 0, 2])
    assert heights[0] == 0
    assert heights[1] == heights[2] > 2


def test_a_world_whose_flight_was_never_on_can_be_restored(world):
    bird = flyer(world, 0, b.Seek(), target=SKY + 9, flight=b.Flight(enabled=False))
    bird.configure(1, weight=2)
    world.restore(world.snapshot())
    bird.configure(1, enabled=True)
    assert fly(world, bird, 1)[-1, 0, 2] > 1


@pytest.mark.parametrize("kind", [b.Car, b.Tank, b.SideView, b.Hide, b.Queue, b.Sidestep])
def test_what_has_no_meaning_in_the_air_warns_and_does_nothing(world, kind):
    with pytest.warns(FlightWarning, match=f"{kind.type} does nothing in the air"):
        odd = flyer(world, 0, b.Arrive(), kind(), target=SKY + 5)
    other = World()
    plain = flyer(other, 0, b.Arrive(), target=SKY + 5)
    np.testing.assert_array_equal(fly(world, odd, 1), fly(other, plain, 1))


def test_own_behaviours_lift_only_flyers(world):
    class Thermal(CustomBehavior):
        def steer(self, agents, dt):
            return (1, 0, 2)

    flyer(world, 0, Thermal())
    world.spawn(SKY + 9, behaviors=[Thermal()], **BIRD)
    fly(world, world.agents(), 0.5)
    np.testing.assert_allclose(velocities(world.agents()), [(0.5, 0, 1), (0.5, 0, 0)], atol=0.02)


@pytest.mark.parametrize(
    ("shape", "cause"),
    [
        ({"sphere": ((0, 0), 1)}, "sphere.center: must be"),
        ({"triangles": [[0, 1, 2]]}, "3 corners"),
        ({"terrain": ([[1, 2]], 1, (0, 0))}, "at least 2 rows"),
        ({"terrain": ([[1, 2], [3, np.inf]], 1, (0, 0))}, "terrain"),
        ({"triangles": np.zeros((1, 3, 3)), "keep_inside": True}, "does not apply"),
    ],
)
def test_bad_shapes_are_refused(world, shape, cause):
    with pytest.raises(SteeringError, match=cause):
        world.add_obstacle(**shape)
    assert not world.obstacles()


@pytest.mark.parametrize("seed", range(12))
def test_neighbours_are_those_that_brute_force_finds(world, seed):
    random = np.random.default_rng(seed)
    count = random.choice([40, 400, 760])  # among more than 768, a search may narrow
    spots = random.normal(size=(count, 3)) * random.choice([0.1, 6, 30], 3)
    spots[: count // 10] *= 0.05
    spots[-1] += random.choice([0, 1e5])
    ranges = random.uniform(0.5, 9, count if seed % 2 else 1)
    layers, masks = random.integers(1, 4, (2, count))
    given = random.uniform(-2, 2, (count, 3))
    birds = flyer(
        world,
        spots,
        b.Alignment(radius=ranges if seed % 2 else ranges[0]),
        velocity=given,
        **{"solid": False, "layer": layers, "mask": masks, "max_force": 1e5, "response": 1},
    )
    gaps = size(spots[:, None] - spots)
    for index in random.integers(count, size=9):
        found = world.agents_within(SKY + spots[index], 4)
        assert set(found.ids) == set(birds.ids[gaps[index] <= 4])
    world.step(1e-9)
    seen = (gaps < ranges[:, None]) & (masks[:, None] & layers != 0) & ~np.eye(count, dtype=bool)
    wanted = (seen @ given / np.maximum(seen.sum(axis=1), 1)[:, None] - given) * seen.any(1)[
        :, None
    ]
    clear = (np.abs(gaps - ranges[:, None]) > 1e-4).all(axis=1)
    forces = np.array([entries[0]["force"] for entries in birds.explain()])
    assert seen[clear].any(axis=1).sum() > 3
    np.testing.assert_allclose(forces[clear], wanted[clear], atol=1e-4)
