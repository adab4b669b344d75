"""A quick sample of the random levels with doors and lifts."""

import pytest

from steering import World
from tests.long import long, one_seed_each

from .families import FAMILIES
from .runs import play


@pytest.mark.parametrize(("name", "seed"), one_seed_each(FAMILIES, range(4, 10)))
def test_level_holds_on_default_settings(name, seed):
    assert play(name, seed) == []


@pytest.mark.parametrize("name", ["doors", long("locked_doors"), long("airlocks")])
def test_level_holds_on_a_navigation_mesh(name):
    assert play(name, 1, on_mesh=True) == []


@pytest.mark.parametrize("name", ["airlocks", "lifts"])
def test_level_holds_with_an_update_rate(name):
    assert play(name, 1, interval=0.2) == []


@pytest.mark.parametrize(
    ("name", "setting", "fault"),
    [
        ("doors", {"patience": 0.1}, "false_unreachable"),
        ("door_crowds", {"wait_distance": 0.01}, "hit"),
        ("locked_doors", {"navigation_layers": 1}, "trespass"),
        ("lifts", {"capacity": 64}, "in_the_air"),
    ],
)
def test_the_judge_finds_fault_with_wrong_settings(name, setting, fault, monkeypatch):
    add = World.add_gate
    monkeypatch.setattr(World, "add_gate", lambda *given, **own: add(*given, **own | setting))
    assert any(fault in play(name, seed) for seed in range(1, 9))
