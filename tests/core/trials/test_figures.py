"""The figures notice each fault, and the variations start fairly."""

import numpy as np
import pytest

from .figures import judge, measure
from .layouts import TRIALS, make


def pair(first, second, **limits):
    """Measure two agents of radius 1 and top speed 2, one tick a second, with a wall at x = 20."""
    scene = {
        "world": {"dt": 1},
        "obstacles": [{"polyline": [[20, -9], [20, 9]]}],
        "agents": [{"radius": 1, "max_speed": 2, "positions": [0, 0], "target": [8, 1]}],
    }
    positions = np.array([[[a, 1], [b, 1]] for a, b in zip(first, second, strict=True)], float)
    return measure(scene, positions, limits), judge(scene, positions, limits)[1]


def test_clean_run_has_the_worked_figures():
    figures, missed = pair([1, 3, 5, 7, 7], [12, 11, 10, 10, 10], gate=[[4, 0], [4, 2]])
    expected = {"arrived_by": 3, "at_rest_by": 3, "spread": 2**0.5, "passed": 0.5, "overspeed": 1}
    assert {key: figures[key] for key in expected} == pytest.approx(expected)
    assert not missed


@pytest.mark.parametrize(
    ("first", "second", "key", "value"),
    [
        ([1, 2, 3], [6, 5, 4.5], "overlap", 0.25),
        ([1, 1, 1], [17, 18, 19.3], "wall_depth", 0.3),
        ([1, 1, 1], [18, 19, 21], "wall_crossings", 1),
        ([1, 5, 5], [9, 9, 9], "overspeed", 2),
        ([1, 2, 1], [9, 8, 9], "jitter", 1),
    ],
)
def test_fault_is_measured_and_missed(first, second, key, value):
    figures, missed = pair(first, second)
    assert (figures[key], missed) == (pytest.approx(value), [key])


def test_standing_far_off_or_never_stopping_misses():
    _, missed = pair([1] * 7, range(9, 16), arrived_by=99, at_rest_by=99, roaming=4)
    assert missed == ["arrived_by", "at_rest_by", "roaming"]


@pytest.mark.parametrize("name", sorted(TRIALS.keys() - {"stacked_spawn"}))
def test_variations_start_clear_of_walls_and_of_each_other(name):
    for seed in range(8):
        scene, _, _ = make(name, seed)
        start = np.concatenate([group["positions"] for group in scene["agents"]])
        figures = measure(scene, np.array([start] * 3), {})
        assert (figures["overlap"], figures["wall_depth"]) == (0, 0)
