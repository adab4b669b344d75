"""A quick sample of the random levels in the real engine."""

import pytest

from tests.godot.levels.runs import FAMILIES, SPATIAL, play


@pytest.mark.parametrize("name", FAMILIES)
def test_levels_hold_on_default_settings(game, name):
    seeds = range(2 if name in SPATIAL else 1)
    command = f"python -m tests.godot.levels {name} --count {len(seeds)}"
    assert play(game, name, seeds) == [[]] * len(seeds), f"to repeat it, run `{command}`"
