"""The warning for an agent that does not fit its body, and the button that fits it."""

import pytest
from pytest import approx


@pytest.mark.parametrize(
    ("space", "complaint", "radius", "spot"),
    [("2d", "24.0 px from", 20, [0, 24]), ("3d", "needs only 0.255 m", 0.25, [0, 0])],
)
def test_the_button_fits_the_agent_and_leaves_its_picture(seen, space, complaint, radius, spot):
    before, after, undone = seen["fit"][space]
    (warning,) = before["warnings"]
    assert complaint in warning and before["offered"]
    assert after["warnings"] == [] and not after["offered"]
    assert radius <= after["radius"] <= 1.03 * radius
    assert after["spots"] == [approx(spot), approx([0, 0])]
    assert undone == before


def test_the_warning_follows_an_edit_of_the_shape(seen):
    assert seen["fit"]["counts"] == [1, 0]
