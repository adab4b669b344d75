"""With a window, a 3D level is baked while the game runs on."""

from pytest import approx


def test_ticks_go_on_during_a_bake_and_quitting_in_one_is_clean(game, display):
    options = ("--resolution", "64x64", "--script", "res://baking.gd")
    result = game.run(*options, display=display).result
    assert result["waited"] > 2
    assert result["end"] == approx([3, 2, 3], abs=0.2)
