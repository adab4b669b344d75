"""A quick sample of the levels that `python -m tests.godot.levels` plays."""

import pytest

from tests.godot.levels import flat
from tests.godot.levels.runs import FLAT, SPATIAL, play
from tests.long import long, long_after


@pytest.mark.parametrize("seed", long_after(1, range(2)))
@pytest.mark.parametrize("name", SPATIAL)
def test_3d_levels_hold_on_default_settings(game, name, seed):
    assert play(game, name, [seed]) == [[]]


@pytest.mark.parametrize("names", [[*FLAT][:2], long([*FLAT][2:])], ids=["two", "the rest"])
def test_2d_levels_hold_on_a_baked_region(game, names):
    faults = flat.play(game, [(name, 0) for name in names])
    assert dict(zip(names, faults, strict=True)) == {name: [] for name in names}
