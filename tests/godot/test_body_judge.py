"""What `python -m tests.godot.body_levels` counts, and that it notices a level that goes wrong."""

import numpy as np
import pytest

from tests.core.levels import families
from tests.core.levels.level import Group, Layout
from tests.core.levels.shapes import centered, rectangle
from tests.godot import body_levels
from tests.godot.body_levels import Score, read_options, report
from tests.godot.flickers import Flickers, count_flickers

MINUTE = 3600  # ticks


def spells(*pairs):
    """One agent's column, from values and the ticks for which each lasts."""
    return np.concatenate([np.full((ticks, 1), value, float) for value, ticks in pairs])


@pytest.mark.parametrize(
    ("speeds", "flickers"),
    [
        pytest.param(spells((1, 20), (0.04, 7), (1, 20)), 1, id="a short halt"),
        pytest.param(spells((1, 20), (0.04, 8), (1, 20)), 0, id="a stop"),
        pytest.param(spells((1, 20), (0.06, 1), (1, 20)), 0, id="a slow step"),
        pytest.param(spells((0, 20), (1, 1), (0, 1), (1, 1), (0, 20)), 3, id="trembling"),
        pytest.param(spells((0, 2), (1, 20), (0, 2)), 0, id="the start and the end"),
        pytest.param(spells((0, 20), (1, 2), (np.nan, 20)), 0, id="a removal"),
    ],
)
def test_a_flicker_of_the_walk_is_a_change_that_is_undone_at_once(speeds, flickers):
    counted = count_flickers(speeds, 0 * speeds)
    assert (counted.walk, counted.direction) == (flickers, 0)


@pytest.mark.parametrize(
    ("degrees", "flickers"),
    [
        pytest.param(spells((22, 20), (23, 7), (22, 20)), 1, id="over a border and back"),
        pytest.param(spells((23, 20), (67, 7), (23, 20)), 0, id="within one direction"),
        pytest.param(spells((0, 20), (45, 1), (90, 20)), 0, id="a quick turn"),
        pytest.param(spells((179, 20), (-179, 1), (179, 20)), 0, id="where angles wrap"),
    ],
)
def test_a_flicker_of_the_direction_goes_back_to_where_it_was(degrees, flickers):
    counted = count_flickers(np.ones_like(degrees), np.radians(degrees))
    assert (counted.walk, counted.direction) == (0, flickers)


def test_standing_does_not_thin_out_the_flickers():
    walker = spells((1, MINUTE // 4), (0, 1), (1, MINUTE // 4), (0, MINUTE))
    speeds = np.hstack([walker, 0 * walker])
    assert count_flickers(speeds, 0 * speeds).rates == (2, 0)


@pytest.mark.parametrize(
    ("failed", "walk", "direction", "missed"),
    [(1, 7, 7, []), (2, 7, 7, ["98 of 100"]), (0, 8, 9, ["8.0 walk or", "9.0 direct"])],
)
def test_each_bound_is_kept(failed, walk, direction, missed):
    faults = {("maze", seed): ["jam"] for seed in range(failed)}
    shortfalls = Score(100, faults, Flickers(walk, direction, MINUTE)).shortfalls
    assert len(shortfalls) == len(missed)
    assert all(map(str.startswith, shortfalls, missed))


def stroll(walls=()):
    walker = Group(np.array([(-3.0, 1.0)]), families.RTS_UNIT, goal=np.array([4.0, 2.0]))
    return Layout(centered(8), list(walls), [walker], longest_walk=8)


def test_the_table_names_a_level_that_fails(game, monkeypatch, capsys, tmp_path):
    monkeypatch.setitem(families.FAMILIES, "open", lambda _: stroll())
    monkeypatch.setitem(families.FAMILIES, "shut", lambda _: stroll([rectangle(0, -8, 1, 8)]))
    monkeypatch.setattr(body_levels, "FAMILIES", ("open", "shut"))
    options = read_options(["--first", "3", "--count", "1", "--only", "bodies"])
    options.plots = tmp_path
    assert report(game, options) == 1
    assert [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()[1:]] == [
        "open 1 of 1 (100.0%) 0.0 0.0",
        "shut 0 of 1 (0.0%) 0.0 0.0 3 jam false_unreachable",
        "CharacterBody2D 1 of 2 (50.0%) 0.0 0.0",
        "Flickers are for a minute that one agent walks.",
        "CharacterBody2D: 1 of 2 levels are under 99%",
    ]
    assert [path.name for path in tmp_path.iterdir()] == ["shut-3-bodies-jam-false_unreachable.png"]
