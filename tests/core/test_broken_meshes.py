"""A mesh is checked when it is made."""

import numpy as np
import pytest

from steering import NavigationMesh, SteeringError, World
from tests.core.meshes import (
    UNIT,
    play_3d,
)

SQUARE = [(0, 0), (4, 0), (4, 4), (0, 4)]


@pytest.mark.parametrize(
    ("vertices", "polygons", "cause"),
    [
        ([*SQUARE[:3], (np.nan, 4)], [[0, 1, 2, 3]], "vertices: must be finite"),
        (SQUARE, [[0, 1, 4]], "polygon 0 names vertex 4, but there are 4"),
        (SQUARE, [[0, 1, 2], [0, -1, 2]], "polygon 1 names vertex -1"),
        (SQUARE, [[0, 1]], "polygon 0 needs 3 vertices"),
        (SQUARE, [[0, 1, 2.5]], "lists? of indices"),
        (SQUARE, [], "has 0 polygons"),
        (SQUARE, 3, "must be a list of polygons"),
        ([*SQUARE, (2, 1e-9)], [[0, 2, 3], [0, 4, 1]], "polygon 1 is a sliver"),
        ([*SQUARE, (2, 1)], [[0, 1, 2, 4, 3]], "polygon 0 is not convex"),
        (SQUARE, [[0, 1, 2], [0, 1, 3]], "polygons [01] and [01] overlap"),
    ],
)
def test_a_broken_mesh_is_refused_with_its_cause(vertices, polygons, cause):
    with pytest.raises(SteeringError, match=cause):
        NavigationMesh(vertices, polygons)


def test_a_mended_mesh_says_what_was_wrong_and_can_be_walked():
    mesh = NavigationMesh([*SQUARE, (2, 0)], [[3, 2, 1, 0], [0, 4, 1], [0, 1, 2]], mend=True)
    assert ["sliver" in mesh.problems[0], "overlap" in mesh.problems[1]] == [True, True]
    world = World()
    world.add_navigation_mesh(mesh)
    agent = world.spawn((1, 3), target=(3.5, 3.8), behaviors=UNIT)
    play_3d(world, agent, 4)
    assert agent.arrived.all()
