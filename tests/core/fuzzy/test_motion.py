"""The rules are what steers `fuzzy_containment`."""

import numpy as np

from steering import World
from steering.behaviors import FuzzyContainment, MatchVelocity
from steering.fuzzy import FuzzyController

SLANT = np.exp(0.45j)  # the heading, from the normal of the wall at x = 40


def walk(controller):
    world = World()
    world.add_obstacle(polyline=[[40, -50], [40, 90]])
    velocity = 1.4 * np.array([SLANT.real, SLANT.imag])
    behaviors = [
        MatchVelocity(velocity=velocity, weight=0.05),
        FuzzyContainment(controller=controller),
    ]
    agent = world.spawn(
        [[34, 17]], radius=0.25, max_speed=1.4, velocity=velocity, behaviors=behaviors
    )
    track = []
    for _ in range(420):
        world.step(1 / 60)
        track.append(agent.position[0])
    return np.array(track)


def test_one_changed_rule_changes_the_motion():
    default = walk(None)
    np.testing.assert_array_equal(walk(FuzzyController()), default)
    bold = walk(FuzzyController(rules={"PB": {"NS": "PM", "PS": "PM"}}))
    np.testing.assert_array_equal(bold[:30], default[:30], "no probe reaches the wall yet")
    assert np.linalg.norm(bold - default, axis=1).max() > 0.05


def test_rules_that_never_turn_let_the_agent_come_closer():
    rules = FuzzyController().to_dict()["rules"]
    straight = FuzzyController(
        rules={near: dict.fromkeys(row, "ZE") for near, row in rules.items()}
    )
    assert walk(None)[:, 0].max() < 40 - 0.3
    assert walk(straight)[:, 0].max() > walk(None)[:, 0].max() + 0.05
