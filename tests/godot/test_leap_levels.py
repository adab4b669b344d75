"""Agents under CharacterBodies get through random levels with gaps and ledges."""

import pytest

from tests.core.leaps.runs import FAMILIES
from tests.godot.leap_levels import NEEDED, RATES, play


@pytest.mark.parametrize("rate", RATES)
def test_a_level_of_each_family_holds(game, rate):
    faults = play(game, [(name, 2000 + rate) for name in FAMILIES], [rate])
    assert not any(faults.values()), faults


@pytest.mark.long
def test_nearly_all_levels_hold(game):
    faults = play(game, [(name, seed) for name in FAMILIES for seed in range(2200, 2215)])
    failed = {key: each for key, each in faults.items() if each}
    assert len(failed) <= (1 - NEEDED) * len(faults), failed
