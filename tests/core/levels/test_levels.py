"""A quick sample of the random levels, and the command for long runs."""

import numpy as np
import pytest

from tests.long import one_seed_each

from .__main__ import main
from .families import FAMILIES, RTS_UNIT, make
from .judge import wall_distances
from .level import SCALES, Group, Layout
from .runs import play
from .shapes import centered

SEEDS = range(2 * len(SCALES))


@pytest.mark.parametrize(("name", "seed"), one_seed_each(FAMILIES, SEEDS))
def test_level_holds_on_default_settings(name, seed):
    command = f"python -m tests.core.levels {name} --first {seed} --count 1 --plots build/levels"
    assert play(name, seed) == [], f"to see it, run `{command}`"


@pytest.mark.parametrize(
    ("name", "seed"),
    [
        pytest.param("streets", 34, id="a street is no alley"),
        pytest.param("car_park", 15, id="a parked car has room on one side"),
        pytest.param("car_park", 16, id="a car has hardly room to move"),
        pytest.param("tank_doors", 56, id="only the margin wedges a tank"),
        pytest.param("tank_doors", 76, id="a platoon comes in a file"),
        pytest.param("tank_doors", 117, id="two tanks are wedged in a door"),
    ],
)
def test_vehicles_get_out_of_a_tight_spot(name, seed):
    assert play(name, seed) == []


@pytest.mark.parametrize("seed", [132, 196, 208, 295])
def test_a_heap_that_grows_into_a_door_makes_room(seed):
    assert play("muster", seed) == []


@pytest.mark.parametrize(("name", "seed"), one_seed_each(FAMILIES, SEEDS[:2]))
def test_level_holds_on_a_navigation_mesh(name, seed):
    assert play(name, seed, on_mesh=True) == []


@pytest.mark.parametrize("name", FAMILIES)
def test_a_seed_always_gives_the_same_clear_start(name):
    level, again, other = make(name, 5), make(name, 5), make(name, 9)
    starts = np.vstack([group.positions for group in level.groups])
    assert np.array_equal(starts, np.vstack([group.positions for group in again.groups]))
    assert not np.array_equal(level.bounds, other.bounds)
    assert (wall_distances(level, starts) > level.radii).all()


@pytest.mark.parametrize(
    ("behaviors", "status", "line", "plots"),
    [
        (RTS_UNIT, 0, "stroll: 1 of 1", []),
        ((), 1, "stroll: 0 of 1; jam 1; seeds 3", ["stroll-3-jam.png"]),
    ],
)
def test_the_command_plays_a_new_family(
    behaviors, status, line, plots, monkeypatch, capsys, tmp_path
):
    def stroll(rng):
        walker = Group(np.array([(-3.0, 1.0)]), behaviors, goal=rng.uniform(2, 4, 2))
        return Layout(centered(8), [], [walker], longest_walk=8)

    monkeypatch.setitem(FAMILIES, "stroll", stroll)
    options = ["--first", "3", "--count", "1", "--jobs", "1", "--plots", str(tmp_path)]
    assert main(["stroll", *options]) == status
    assert capsys.readouterr().out.splitlines()[0] == line
    assert [path.name for path in tmp_path.iterdir()] == plots
