"""The gallery's games, played with the mouse."""

import re
from pathlib import Path

import pytest

from steering_cli import layout

SUITE = Path(__file__).with_name("games.gd")
RUNNER = Path(__file__).parents[1] / "godot/project"


@pytest.fixture(scope="module")
def faults(gallery):
    for name in ("runner.gd", "suite.gd"):
        gallery.write(name, RUNNER / name)
    gallery.write("suites/games.gd", SUITE)
    return gallery.run_script("res://runner.gd", "games", timeout=200).result["faults"]


@pytest.mark.parametrize("test", re.findall(r"func (test_\w+)", SUITE.read_text("utf-8")))
def test_in_godot(faults, test):
    assert faults[test] == []


@pytest.mark.parametrize("game", ["horde", "towers"])
def test_a_game_is_under_100_lines(game):
    script = layout.gallery_source() / f"demos/{game}.gd"
    assert len(script.read_text("utf-8").splitlines()) < 100


@pytest.mark.parametrize(
    "files",
    [
        ("demos/skirmish.gd", "actors/soldier.gd"),
        ("demos/stealth.gd", "actors/guard.gd", "actors/cone_art.gd"),
    ],
)
def test_a_game_with_its_actors_is_under_100_lines(files):
    texts = [(layout.gallery_source() / name).read_text("utf-8") for name in files]
    assert sum(len(text.splitlines()) for text in texts) < 100
