"""Whichever way a flock's neighbours are summed, the forces are those of the plain formulas."""

import numpy as np
import pytest

from steering import behaviors as b
from tests.core.helpers import DT, HOME, play, size

COUNT = 600
SPEED = 2.0
RADIUS = 0.01
SOFT_GAIN = 2.0  # force for each unit of missing velocity


def expected(kind, birds, ranges, half_angles, noticed):
    """Return each agent's force, as if all had this behaviour."""
    offsets = birds.position[None] - birds.position[:, None]
    distances = size(offsets)
    np.fill_diagonal(distances, np.inf)
    cosines = np.einsum("ijk,ik->ij", offsets, birds.facing) / distances
    seen = noticed & (distances <= ranges[:, None]) & (cosines >= np.cos(half_angles)[:, None])
    counts = seen.sum(axis=1)[:, None]
    pushes = seen * (1 / distances**2 - 1 / ranges[:, None] ** 2)
    away = -np.einsum("ij,ijk->ik", pushes, offsets)
    center = np.einsum("ij,ijk->ik", seen, offsets) / np.maximum(counts, 1)
    velocity = seen @ birds.velocity / np.maximum(counts, 1)
    if kind is b.Separation:
        return away * 2 * RADIUS * SPEED / DT
    if kind is b.Alignment:
        return SOFT_GAIN * (velocity - birds.velocity) * (counts > 0)
    if kind is b.Cohesion:
        toward = center * SPEED / np.maximum(size(center), 4 * RADIUS)[:, None]
        return SOFT_GAIN * (toward - birds.velocity) * (counts > 0)
    desired = SPEED * (birds.facing + 0.25 * ranges[:, None] * away + 2 * center / ranges[:, None])
    desired += 2 * (velocity - birds.velocity) * (counts > 0)
    return SOFT_GAIN * (desired - birds.velocity)


SCENES = {
    "plain": {},
    "sparse": {"side": 150},
    "dense": {"side": 12},
    "a thin line": {"side": (400, 0.5)},
    "far from the origin": {"corner": (9e8, -9e8)},
    "ranges of all sizes": {"ranges": (0.05, 3)},
    "before the grid fits the ranges": {"ticks": 0},
    "solid": {"solid": True},
    "two layers": {"layers": 2},
    "masks that leave out their own layer": {"layers": 3, "masks": [1, 3, 6]},
    "floors": {"elevations": [0, 0, 0, 1.5, 3]},
}


@pytest.mark.parametrize("scene", SCENES.values(), ids=SCENES)
def test_forces_are_those_of_the_formulas(world, scene):
    random = np.random.default_rng(8)
    layers = 1 << random.integers(scene.get("layers", 1), size=COUNT)
    masks = random.choice(scene["masks"], COUNT) if "masks" in scene else layers
    elevations = random.choice(scene.get("elevations", [0]), COUNT)
    heights = random.choice([1, 2, 2], COUNT)
    noticed = (masks[:, None] & layers > 0) & (
        abs(elevations[:, None] - elevations) <= heights[:, None]
    )
    birds = world.spawn(
        scene.get("corner", HOME) + random.uniform(0, scene.get("side", 25), (COUNT, 2)),
        velocity=random.uniform(-1, 1, (COUNT, 2)),
        radius=RADIUS,
        max_speed=SPEED,
        max_force=1e9,
        response=0,
        solid=scene.get("solid", False),
        layer=layers,
        mask=masks,
        elevation=elevations,
        height=heights,
    )
    # Neighbours have other behaviours at the same place in their lists, and shorter lists.
    lists = [
        [b.Flocking],
        [b.Flocking],
        [b.Separation, b.Alignment, b.Cohesion],
        [b.Face, b.Cohesion, b.Flocking],
        [],
    ]
    owners = random.integers(len(lists), size=COUNT)
    wanted = np.zeros((COUNT, 3, 2))
    checks = []
    for owner, kinds in enumerate(lists):
        own = owners == owner
        birds[own].set_behaviors([kind() for kind in kinds])
        for place, kind in enumerate(kinds):
            if kind is b.Face:
                continue
            ranges = np.exp(random.uniform(*np.log(scene.get("ranges", (1.8, 2))), COUNT))
            angles = np.full(COUNT, 360.0)
            if kind is b.Flocking and owner:
                angles = random.uniform(60, 300, COUNT)
                birds[own].configure(place, view_angle=angles[own])
            if kind is b.Separation:
                angles = random.choice([180.0, 360.0], COUNT)
                birds[own].configure(place, only_in_front=angles[own] == 180)
            birds[own].configure(place, radius=ranges[own])
            checks.append((own, place, kind, ranges, np.radians(angles / 2)))
    play(world, birds, scene.get("ticks", 4) * DT)
    birds.velocity = random.uniform(-1, 1, (COUNT, 2))
    for own, place, kind, *settings in checks:
        wanted[own, place] = expected(kind, birds, *settings, noticed)[own]
    world.step(DT)
    assert np.count_nonzero(size(wanted)) > COUNT / 2
    assert (size(birds.forces() - wanted) <= 2e-4 * (1 + size(wanted))).all()


@pytest.mark.parametrize("count", [2, 40])
def test_birds_on_the_same_spot_part(world, count):
    birds = world.spawn(np.tile(HOME, (count, 1)), solid=False, behaviors=[b.Separation()])
    play(world, birds, 1)
    apart = size(birds.position[:, None] - birds.position) + np.eye(count)
    assert apart.min() > 0.05


def test_sleeper_wakes_for_a_neighbour_at_the_edge_of_its_range(world):
    # The others keep the grid's cells small, and so the sleeper's own cell empty.
    world.spawn(HOME + 50 + 3 * np.stack(np.divmod(np.arange(900), 30), axis=1), radius=0.1)
    sleeper = world.spawn(HOME, behaviors=[b.Alignment(radius=5)])
    play(world, sleeper, 1)
    world.spawn(HOME + (4.5, 0), velocity=(0, 1))
    world.step(DT)
    assert sleeper.velocity[0, 1] > 0


@pytest.mark.parametrize("others", [300, 3000, 30_000])
def test_few_who_look_far_among_many_who_do_not_see_their_whole_range(world, others):
    random = np.random.default_rng(2)
    world.spawn(HOME + random.uniform(30, 500, (others, 2)), solid=False)
    world.spawn(HOME + (24, 0), velocity=(0, 1))
    scout = world.spawn(HOME, behaviors=[b.Alignment(radius=25)])
    play(world, scout, 0.2)
    assert scout.velocity[0, 1] > 0.2


@pytest.mark.parametrize("seed", range(20))
def test_no_sizes_that_the_core_accepts_overflow_a_float(world, seed):
    random = np.random.default_rng(seed)

    def wild(low, *shape):
        return 10.0 ** random.choice([low, low / 2, 0, 4, 8.8], (60, *shape))

    kinds = [b.Flocking, b.Separation, b.Alignment, b.Cohesion]
    birds = world.spawn(
        wild(-30, 2) * random.choice([-1, 0, 1], (60, 2)),
        velocity=wild(-30, 2),
        radius=wild(-6) if seed % 2 else 1e-6,
        max_speed=wild(-9),
        max_force=1e15,
        solid=False,
        behaviors=[kind(radius=wild(-30) if seed % 4 > 1 else 0) for kind in kinds],
    )
    birds[:5].control = "scripted"
    for dt in (1e-9, DT, 1e-6, 3600, DT):
        birds[:5].place(wild(-9, 2)[:5])
        world.step(dt)
        assert np.isfinite(birds.forces()).all()
        assert np.isfinite(birds.position).all()
