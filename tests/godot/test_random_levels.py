"""A quick sample of the levels that `python -m tests.godot.levels` plays."""

import pytest

from tests.godot.levels import flat, gates, indoors
from tests.godot.levels.__main__ import NEEDED
from tests.godot.levels.runs import FLAT, HOUSES, SPATIAL, on_jolt, play
from tests.long import long, long_after


@pytest.mark.parametrize("seed", long_after(1, range(2)))
@pytest.mark.parametrize("name", SPATIAL)
def test_3d_levels_hold_on_default_settings(game, name, seed):
    assert play(game, name, [seed]) == [[]]


@pytest.mark.parametrize("names", [[*FLAT][:2], long([*FLAT][2:])], ids=["two", "the rest"])
def test_2d_levels_hold_on_a_baked_region(game, names):
    faults = flat.play(game, [(name, 0) for name in names])
    assert dict(zip(names, faults, strict=True)) == {name: [] for name in names}


@pytest.mark.parametrize(
    ("names", "seed"),
    [(["doors_2d", "lifts_3d"], 1), long([*gates.FAMILIES], 2), long([*gates.FAMILIES], 3)],
    ids=["two", "all", "all, with regions"],
)
def test_levels_with_doors_and_lifts_hold(game, names, seed):
    faults = gates.play(game, [(name, seed) for name in names])
    assert dict(zip(names, faults, strict=True)) == {name: [] for name in names}


@pytest.mark.parametrize(
    "names", [["air_houses", "air_caves"], long([*indoors.FAMILIES][2:])], ids=["two", "the rest"]
)
def test_flyers_under_bodies_find_their_way_indoors(game, names):
    faults = indoors.play(game, [(name, 1) for name in names])
    assert dict(zip(names, faults, strict=True)) == {name: [] for name in names}


def test_bodies_go_both_ways_through_a_house_in_hills(game):
    assert play(game, "houses", [0]) == [[]]


@pytest.mark.long
@pytest.mark.parametrize("name", HOUSES)
def test_nearly_all_houses_hold(game, name):
    faults = play(game, name, range(1, 41))
    assert faults.count([]) >= NEEDED * len(faults), faults


@pytest.mark.long
def test_interiors_hold_on_jolt_too(game):
    with on_jolt(game):
        faults = game.run_script("res://runner.gd", "interiors").result["faults"]
    assert faults and not any(faults.values()), faults
