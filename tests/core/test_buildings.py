"""A target with an outline is reached at its nearest free wall."""

import numpy as np
import pytest
import shapely

from steering import World, _commanding
from steering import behaviors as b
from tests.core.helpers import play
from tests.core.meshes import free_ground, triangulated


def workers_at_a_hall(seed, on_mesh):
    rng = np.random.default_rng(seed)
    half, turn = rng.uniform((3, 1.5), (5, 3)), np.exp(1j * rng.uniform(0, np.pi))
    corners = (half * [(-1, -1), (1, -1), (1, 1), (-1, 1)]) @ (1, 1j) * turn
    outline = np.column_stack([corners.real, corners.imag])
    world = World(threads=1)
    if on_mesh:
        bounds = [(-30, -30), (30, -30), (30, 30), (-30, 30)]
        world.add_navigation_mesh(triangulated(free_ground(bounds, [outline], 0.5)))
    else:
        world.add_obstacle(polygon=outline)
    hall = world.spawn((0, 0), control="scripted", solid=False, layer=0, mask=0)
    _commanding.set_outline(hall, [("polygon", outline)], 0)
    starts = np.mgrid[:4, 10:14].reshape(2, -1).T * 1.25 + rng.uniform(-5, 5, 2)
    workers = world.spawn(
        starts[: rng.integers(6, 17)],
        max_speed=6,
        max_force=25,
        target=hall,
        behaviors=[b.Navigate(), b.AvoidAgents(), b.Settle()],
    )
    return world, workers, shapely.Polygon(outline)


@pytest.mark.parametrize("seed", range(6))
def test_all_workers_get_a_place_at_the_wall_and_rest(seed):
    world, workers, hall = workers_at_a_hall(seed, on_mesh=seed % 2)
    play(world, workers, 15)
    assert workers.arrived.all() and not workers.velocity.any()
    assert shapely.distance(hall, shapely.points(workers.position)).max() < 0.5 + 0.3


def test_a_snapshot_keeps_the_outline_and_the_places():
    world, workers, _ = workers_at_a_hall(0, on_mesh=False)
    play(world, workers, 2)
    copy = World(threads=2)
    copy.restore(world.snapshot())
    play(world, workers, 3)
    play(copy, copy.agents(), 3)
    assert np.array_equal(copy.agents(workers.ids).position, workers.position)
