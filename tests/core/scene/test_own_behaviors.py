"""A user's behaviour gets the same checks, spellings and targets as ours."""

import numpy as np
import pytest

from steering import SteeringError
from steering.behaviors import CustomBehavior, _base
from steering.scene import Scene
from steering.settings import Choice, Flag, Integer, Number, Target, Vector


@pytest.fixture(autouse=True)
def seen(monkeypatch):
    """Defines the behaviour for one test, and returns the settings that it last steered with."""
    monkeypatch.setattr(_base, "_classes", dict(_base._classes))
    seen = {}

    class OrbitAt(CustomBehavior):
        needs_target = True
        target = Target()
        pull = Number(1, high=5)
        laps = Integer(1, low=1)
        hand = Choice(("left", "right_hand"))
        eager = Flag()
        lean = Vector()

        def steer(self, agents, dt):
            seen.update({name: getattr(self, name).tolist() for name in self.settings})
            return self.lean

    return seen


def scene(**settings):
    moons = {"positions": [[1, 2], [4, 2]], "behaviors": [{"type": "Orbit At", **settings}]}
    return Scene(
        {"world": {"duration": 1}, "agents": [moons, {"name": "sun", "positions": [9, 7]}]}
    )


@pytest.mark.parametrize("name", ["orbit.toml", "orbit.xml"])
def test_every_kind_of_setting_reaches_the_behaviour(seen, name):
    given = {"pull": [2, 3], "Laps": 4.0, "hand": "Right Hand", "eager": True, "lean": [0, 2]}
    scene(target="sun", **given).save(name)
    start, end = Scene.load(name).run().positions[[0, -1], :2]
    assert seen == {
        "weight": [1, 1],
        "enabled": [True, True],
        "target": [[9, 7], [9, 7]],
        "pull": [2, 3],
        "laps": [4, 4],
        "hand": ["right_hand", "right_hand"],
        "eager": [True, True],
        "lean": [[0, 2], [0, 2]],
    }
    np.testing.assert_allclose(end - start, [[0, 1], [0, 1]], atol=0.03)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({}, ".target: is missing; orbit_at needs a target"),
        ({"target": "son"}, '.target: among the scene\'s agents: unknown name "son"; did you mean'),
        ({"pul": 1}, ': unknown key "pul"; did you mean "pull"?'),
        ({"pull": 6}, ".pull: must be at most 5, got 6"),
        ({"pull": float("nan")}, ".pull: must be finite"),
        ({"pull": [1, 2, 3]}, ".pull: has 3 values for 2 agents"),
        ({"laps": 1.5}, ".laps: must be a whole number"),
        ({"hand": "lft"}, '.hand: unknown value "lft"; did you mean "left"?'),
        ({"eager": "yes"}, ".eager: must be true or false"),
        ({"lean": [1, 2, 3]}, ".lean: must be an (x, y) pair"),
    ],
)
def test_mistake_is_refused_with_its_key(settings, message):
    with pytest.raises(SteeringError) as refusal:
        scene(**settings)
    assert str(refusal.value).startswith("agents[0].behaviors[0]" + message)
