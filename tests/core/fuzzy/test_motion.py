"""The rules are what steers `fuzzy_containment`."""

import numpy as np
import pytest

from steering import World
from steering.behaviors import FuzzyContainment
from steering.fuzzy import FuzzyController
from tests.core.behaviors.wall_courses import OBSTACLES, clearance, table
from tests.core.levels.level import SCALES

WARY = FuzzyController(rules={"PM": {"NS": "PM", "PS": "PM"}})
RADIUS, PROBE, WALL_X = 0.25, 4, 40


def approach(controller, distance, degrees):
    """An agent whose front probe meets a wall at this share of its length and this angle."""
    world = World()
    world.add_obstacle(polyline=[[WALL_X, -50], [WALL_X, 90]])
    heading = np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])
    start = (WALL_X, 17) - heading * (RADIUS + distance * (PROBE - RADIUS))
    fuzzy = FuzzyContainment(controller=controller, front_distance=PROBE, side_x=0.3, side_y=0.3)
    body = {"radius": RADIUS, "max_speed": 1.4, "max_force": 1}
    return world, world.spawn([start], velocity=1.4 * heading, behaviors=[fuzzy], **body)


@pytest.mark.parametrize("controller", [FuzzyController(), WARY], ids=["default", "wary"])
@pytest.mark.parametrize(("distance", "degrees"), [(0.6, 36), (0.6, -36), (0.3, 12), (0.9, -60)])
def test_force_turns_from_the_wall_as_scikit_fuzzy_says(controller, distance, degrees):
    world, agent = approach(controller, distance, degrees)
    world.step(1 / 60)
    force = complex(*agent.forces()[0, 0])
    turn = (np.angle(force, deg=True) - degrees) * np.sign(degrees)
    assert turn == pytest.approx(controller.infer(distance, degrees), abs=1)
    assert abs(force) == pytest.approx(1)


def test_warier_rule_turns_the_agent_away_sooner():
    def turned_in_half_a_second(controller):
        world, agent = approach(controller, 0.55, 20)
        for _ in range(30):
            world.step(1 / 60)
        return np.angle(complex(*agent.velocity[0]), deg=True) - 20

    default = turned_in_half_a_second(None)
    assert default == turned_in_half_a_second(FuzzyController())
    # The force across the heading is the sine of the turn: 75 degrees against about 50.
    assert turned_in_half_a_second(WARY) > 1.15 * default > 0


@pytest.mark.parametrize("obstacle", OBSTACLES)
@pytest.mark.parametrize("scale", SCALES, ids=str)
def test_rules_set_the_clearance_on_the_way_to_a_target(obstacle, scale):
    cautious, default, bold = (
        clearance(FuzzyContainment(controller=controller), obstacle, scale)
        for controller in (table("PM", "PM", "PM"), None, table("PS", "ZE", "ZE"))
    )
    assert cautious > default > bold > 0.5
    assert cautious - bold > 2  # radii, so a body's width
