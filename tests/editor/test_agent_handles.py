"""Dragging an agent, and its radius, in the viewports."""

import pytest
from pytest import approx


def test_a_new_agent_is_dragged_by_its_sprite(seen):
    agent, sprite = seen["agent_handles"]["moved"]
    assert agent == sprite == approx([200, 250], abs=1)


def test_once_ungrouped_it_stays_so_and_the_sprite_moves_alone(seen):
    case = seen["agent_handles"]
    assert case["ungrouped"] == [case["moved"][0], approx([200, 150], abs=1)]
    assert case["regrouped"] == [False, False]


def test_the_radius_handle_ignores_the_scale_and_can_be_undone(seen):
    assert seen["agent_handles"]["radius"] == [50, 16]
    assert seen["agent_handles"]["radius_3d"] == approx([2, 1.5], abs=0.02)


def test_a_sights_cone_is_drawn_as_its_handles_set_it(seen):
    distance, angle, box, undone = seen["agent_handles"]["sight"]
    assert (distance, angle, undone) == approx((150, 90, 120), abs=1)
    assert box == approx([200, 250 - 106, 350, 250 + 106], abs=2)


def test_a_ring_is_named_with_its_radius(seen):
    assert seen["agent_handles"]["captions"][0] == "Radius 16 px"
    assert seen["agent_handles"]["caption_3d"] == "Radius 1.5 m"


@pytest.mark.parametrize("space", ["2d", "3d"])
def test_the_name_is_written_above_the_ring_of_the_selected_agent(drawn, space):
    unselected, selected = drawn[f"label_{space}"]
    assert unselected == 0 and selected > 30
