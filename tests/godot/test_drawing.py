"""What the overlay and the crowds put on a real screen."""

import numpy as np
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


def test_a_3d_shader_gets_whole_numbers_of_custom_data_exactly(pixels):
    assert pixels["on"]["gait_3d"] == "00ffffff"


def test_interpolation_never_turns_a_phase_back_or_blends_custom_data(pixels):
    xs, phases, custom = np.transpose(pixels["frames"])
    np.testing.assert_allclose(np.diff(xs), 1, atol=0.01)
    np.testing.assert_allclose(np.diff(phases) % 1, 5 / 60, atol=0.003)
    assert (np.diff(phases) < 0).any(), "the phase never wrapped round"
    assert custom.any() and not (custom % 100).any()
