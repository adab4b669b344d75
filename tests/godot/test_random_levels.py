"""A quick sample of the levels that `python -m tests.godot.levels` plays."""

import pytest

from tests.godot.levels import flat
from tests.godot.levels.runs import FLAT, SPATIAL, play


@pytest.mark.parametrize("name", SPATIAL)
def test_3d_levels_hold_on_default_settings(game, name):
    assert play(game, name, range(2)) == [[], []]


def test_2d_levels_hold_on_a_baked_region(game):
    faults = flat.play(game, [(name, 0) for name in FLAT])
    assert dict(zip(FLAT, faults, strict=True)) == {name: [] for name in FLAT}
