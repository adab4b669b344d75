"""Agents under CharacterBody2Ds do as well as bare ones, and their sprites would not flicker."""

import pytest

from tests.godot.body_levels import FAMILIES, play

BOTH_WAYS = pytest.mark.parametrize("bodies", [True, False], ids=["bodies", "no bodies"])


@BOTH_WAYS
def test_a_level_of_each_family_holds_without_flickering(game, bodies):
    score = play(game, [(name, seed) for seed, name in enumerate(FAMILIES)], bodies)
    assert score.shortfalls == [], score.failed


@pytest.mark.long
@BOTH_WAYS
def test_nearly_all_levels_hold_without_flickering(game, bodies):
    score = play(game, [(name, seed) for name in FAMILIES for seed in range(1000, 1060)], bodies)
    assert score.shortfalls == [], score.failed
