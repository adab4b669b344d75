"""Whatever a scene is allowed to say gives a finite run, and any refusal is a short line."""

import itertools

import numpy as np
import pytest

from steering import SteeringError, settings
from steering.behaviors import registry
from steering.properties import PROPERTIES
from steering.scene import Scene
from tools.reference.page import built_in

# The smallest numbers of 64 and of 32 bits, and ones whose squares are too small for them.
TINY = (5e-324, 1e-170, 1e-44, 1e-22)
NEEDS = {
    "path": [[1, 2], [4, 3], [4, 6]],
    "field": {"directions": [[[1, 0.5]]], "cell": 9},
    "other": [1, 6],
}


def extremes(declared):
    for name, setting in declared.items():
        if isinstance(setting, settings.Number):
            inside = (value for value in TINY if setting.low < value)
            yield from ({name: value} for value in (setting.low, *inside, setting.high))


def stays_finite(kind, given, body):
    needed = {key: NEEDS[key] for key in NEEDS.keys() & registry()[kind].settings.keys()}
    crowd = {
        "positions": [[1, 2], [1, 2], [1.9, 2.4], [2.6, 1.1]],
        "velocities": [[0, 0], [1, 1], [-1, 0.5], [1.5, 0]],
        "target": [6, 3],
        "behaviors": [{"type": kind, **needed, **given}, "seek"],
    }
    scene = {
        "world": {"dt": 0.05, "duration": 0.2},
        "obstacles": [{"polygon": [[3.3, 0], [5, 0], [4, 4]]}],
        "agents": [crowd | body],
    }
    return np.isfinite(Scene(scene).run().positions).all()


@pytest.mark.parametrize("kind", built_in())
def test_extreme_setting_gives_a_finite_run(kind):
    cases = itertools.chain(
        ((given, {}) for given in extremes(registry()[kind].settings)),
        (({}, body) for body in extremes(PROPERTIES)),
    )
    assert not [case for case in cases if not stays_finite(kind, *case)]


@pytest.mark.parametrize(
    "controller",
    [{"rules": {"PB": {"NM": "Z" * 5000}}}, {"turn": {"9" * 5000: [0, 1, 9]}}, {"Z" * 5000: 1}],
)
def test_long_name_does_not_flood_the_message(controller):
    with pytest.raises(SteeringError) as refusal:
        Scene({"controllers": [{"name": "wordy", **controller}]})
    assert len(str(refusal.value)) < 200
