"""A quick sample of the random patrols, escapes and roams."""

import pytest

from tests.core.levels import simulation
from tests.long import long, one_seed_each

from .runs import FAMILIES, play


@pytest.mark.parametrize(("name", "seed"), one_seed_each(FAMILIES, range(8)))
def test_level_holds_on_default_settings(name, seed):
    command = f"python -m tests.core.rounds {name} --first {seed} --count 1 --plots build/levels"
    assert play(name, seed) == [], f"to see it, run `{command}`"


@pytest.mark.parametrize(
    ("name", "seed"),
    [
        pytest.param("escape_rooms", 122, id="a loop has round corners"),
        *(long(name, seed) for name in FAMILIES for seed in range(2)),
    ],
)
def test_level_holds_on_a_navigation_mesh(name, seed):
    assert play(name, seed, on_mesh=True) == []


@pytest.mark.parametrize(
    ("name", "own", "other", "fault"),
    [
        ("escape_side_street", "escape", "flee", "caught"),
        ("escape_rooms", "escape", "evade", "caught"),
        long("roams", "roam", "settle", "stays_in"),
    ],
)
def test_the_judges_find_fault_with_other_behaviours(name, own, other, fault, monkeypatch):
    kinds = simulation.registry()
    monkeypatch.setattr(simulation, "registry", lambda: kinds | {own: kinds[other]})
    assert fault in play(name, 1)
