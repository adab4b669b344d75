"""What the tests of everyday game situations share. Lengths are in metres. Bodies are 1 wide."""

import numpy as np
import pytest

from steering.behaviors import AvoidAgents, Navigate, Settle
from tests.core.helpers import DT

GODOT_3D = {"max_speed": 5, "max_force": 20}  # the defaults of SteeringAgent3D
RTS_UNIT = (Navigate(), AvoidAgents(), Settle())

five_seeds = pytest.mark.parametrize("seed", range(5))


def spawn_units(world, positions, behaviors=RTS_UNIT, **more):
    """Add agents as a 3D game would, by default with the RTS Unit preset."""
    return world.spawn(positions, behaviors=behaviors, **GODOT_3D | more)


def add_wall(world, x0, y0, x1, y1, **more):
    return world.add_obstacle(polygon=[(x0, y0), (x1, y0), (x1, y1), (x0, y1)], **more)


def add_room(world, *corners):
    return add_wall(world, *corners, keep_inside=True)


def block(columns, rows, spacing, center, seed):
    """Return points in slightly uneven ranks."""
    points = np.mgrid[0:columns, 0:rows].reshape(2, -1).T * spacing
    noise = np.random.default_rng(seed).uniform(-0.08, 0.08, points.shape)
    return points - points.mean(axis=0) + center + noise


def run(world, seconds):
    for _ in range(round(seconds / DT)):
        world.step(DT)
