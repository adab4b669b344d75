"""With mass 1 and response 1 a force is the wanted velocity less the present one.

The distances form 3-4-5 triangles, so that each value can be checked without a computer.
"""

import numpy as np
import pytest

from steering import World
from steering.behaviors import Evade, Flee, Interpose, Pursue, Seek

HERE, VELOCITY = np.array([13.0, -7.0]), np.array([1.0, 2.0])


def wanted(kind, *others, **settings):
    """The velocity that an agent of top speed 5 wants, given others as (offset, velocity)."""
    world = World()
    aims = {
        key: world.spawn([HERE + offset], velocity=velocity, max_speed=99, solid=False)
        for key, (offset, velocity) in zip(("target", "other"), others, strict=False)
    }
    body = {"radius": 0.01, "max_speed": 5, "max_force": 1e6, "response": 1}
    agent = world.spawn([HERE], velocity=VELOCITY, behaviors=[kind(**aims, **settings)], **body)
    world.step(1e-3)
    return agent.forces()[0, 0] + VELOCITY


@pytest.mark.parametrize(
    ("kind", "others", "expected"),
    [
        (Seek, [((-6, 8), (9, 9))], (-3, 4)),
        (Flee, [((-6, 8), (9, 9))], (3, -4)),
        # t = 20 / (5 + 15) = 1 s, in which it gets to (20, 15).
        (Pursue, [((20, 0), (0, 15))], (4, 3)),
        (Evade, [((20, 0), (0, 15))], (-4, -3)),
        # It is ahead and comes head on, so it is not led.
        (Pursue, [((12, 16), (-2, -4))], (3, 4)),
        # The middle is at (20, 0), so t = 4 s, in which it gets to (20, -15).
        (Interpose, [((16, 9), (1, -5)), ((24, -9), (-1, -2.5))], (4, -3)),
    ],
)
def test_wanted_velocity(kind, others, expected):
    np.testing.assert_allclose(wanted(kind, *others), expected, atol=1e-4)


def test_flee_asks_nothing_beyond_the_panic_distance():
    threat = ((-6, 8), (0, 0))
    np.testing.assert_allclose(wanted(Flee, threat, panic_distance=10.1), (3, -4), atol=1e-4)
    np.testing.assert_allclose(wanted(Flee, threat, panic_distance=9.9), VELOCITY)
