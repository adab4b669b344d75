"""With a window, a 3D level is baked while the game runs on. A game can quit at any time."""

import os

import pytest
from pytest import approx

from tests.long import long_after

EXITS = int(os.environ.get("STEERING_EXITS", "4"))
WINDOW = ("--resolution", "64x64")
PACE = """extends SceneTree
func _initialize() -> void:
	var pacing: Script = load("res://addons/steering/internal/navigation/pacing.gd")
	print("RESULT ", JSON.stringify({"counts": pacing.counts_ticks()}))
	quit()
"""


def test_ticks_and_the_engines_workers_go_on_during_a_bake(game, display):
    result = game.run(*WINDOW, "--script", "res://baking.gd", display=display).result
    assert result["waited"] > 2
    assert result["workers_were_free"]
    assert result["end"] == approx([3, 2, 3], abs=0.2)


@pytest.mark.parametrize("number", long_after(2, range(EXITS)))
def test_a_game_quits_in_the_middle_of_a_bake(game, display, number):
    """Only with a window does the first bake run in the background."""
    is_first, is_pooled = number % 2 == 0, number // 2 % 2 == 1
    arguments = [str(0.6 * number / EXITS), "first" if is_first else "again"]
    output = game.run(
        *(*WINDOW, "--script", "res://quitting.gd", "--", *arguments, *["pooled"] * is_pooled),
        display=display if is_first else None,
        # Nobody frees the pool, so Godot reports that.
        expect="ObjectDB instances leaked|resources still in use|Pages in use" if is_pooled else (),
        timeout=60,
    )
    assert output.result == {"running": True}


@pytest.mark.parametrize(
    ("arguments", "counts_ticks"),
    [((), False), (("--fixed-fps", "60"), True), (("--", "--fixed-fps"), False)],
)
def test_without_a_window_only_fixed_fps_counts_a_bakes_ticks(game, arguments, counts_ticks):
    script = game.write("pace.gd", PACE)
    assert game.run("--script", script, *arguments).result == {"counts": counts_ticks}
