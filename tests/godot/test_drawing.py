"""What the overlay and the crowds put on a real screen."""

import pytest


@pytest.fixture(scope="module")
def pixels(game, display):
    return game.run_script("res://drawing.gd", display=display).result


@pytest.mark.parametrize("thing", ["arrow_2d", "wall_2d", "arrow_3d", "crowd_2d", "crowd_3d"])
def test_it_is_drawn_where_it_belongs_and_only_while_it_is_on(pixels, thing):
    background = pixels["off"]["nothing"]
    assert pixels["on"]["nothing"] == background
    assert pixels["on"][thing] != background
    assert pixels["off"][thing] == background
