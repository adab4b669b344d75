"""A quick sample of the random levels for flyers, and proof that their judge finds faults."""

from dataclasses import replace

import numpy as np
import pytest

from .families import FAMILIES
from .runs import judge, play, simulate
from .sky import Ball, Hills, Sky

PAIR = Sky([], np.array([[0.0, 0, 0], [0, 5, 0]]), ("arrive",), np.array([[9.0, 0, 9], [9, 5, 9]]))


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("name", FAMILIES)
def test_sky_holds_on_default_settings(name, seed):
    command = f"python -m tests.core.skies {name} --first {seed} --count 1 --plots build/skies"
    assert play(name, seed) == [], f"to see it, run `{command}`"


@pytest.mark.parametrize(
    ("fault", "changes"),
    [
        ("in_wall", {"shapes": [Ball(np.array([4.5, 0, 4.5]), 1)]}),
        ("too_steep", {"max_climb": 30}),
        ("too_slow", {"min_speed": 0.5}),
        ("jam", {"goals": PAIR.goals + 3}),
        ("false_arrival", {"goals": PAIR.goals + 3}),
    ],
)
def test_judge_finds_a_broken_rule(fault, changes):
    flown = simulate(PAIR)
    assert judge(PAIR, *flown) == []
    assert fault in judge(replace(PAIR, **changes), *flown)


@pytest.mark.parametrize("seed", [30011, 30037, 30054])
def test_a_flyer_does_not_dither_between_two_outlines(seed):
    assert play("boxes", seed) == []


def test_judge_measures_to_a_ridge_and_not_to_the_plane_of_its_slope():
    ridge = Hills(np.array([[0.0, 4, 0]] * 2), 2, np.zeros(2))
    gaps = ridge.gaps(np.array([(1.99, 1, 4.5), (1, 1, 2.5), (1, 1, 1.5)]))
    assert gaps == pytest.approx([0.5, 0.5 / 5**0.5, -0.5 / 5**0.5], abs=1e-3)


def test_judge_finds_overlap_and_jitter():
    track, arrived = simulate(PAIR)
    track[20, 1] = track[20, 0]
    track[-40::2, 0, 2] += 0.05
    assert judge(PAIR, track, arrived) == ["overlap", "restless"]
