"""Where a 3D level gets finer cells, and which of its gaps are shut."""

import numpy as np
import pytest
from pytest import approx

from steering_bridge.game import api

RADIUS, HEIGHT, CELL = 0.5, 2.0, 1 / 3
SQUARE = np.array([80.0, -60.0, 128 * CELL])
MIDDLE = 97.3 - 41.9j


def post(centre, turn, bottom=0.0, top=3.0):
    """Return the upright faces of a box that is 1 m square."""
    corners = centre + turn * np.array([1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j]) / 2
    return [
        (point.real, y, point.imag)
        for a, b in zip(corners, np.roll(corners, -1), strict=True)
        for point, y in ((a, bottom), (b, bottom), (b, top), (a, bottom), (b, top), (a, top))
    ]


def refine(faces):
    (found,) = api.refine(np.array(faces, np.float32).reshape(-1, 3), SQUARE, RADIUS, HEIGHT, CELL)
    return found


def door(width, angle=0.7, **second):
    turn = np.exp(1j * angle)
    apart = turn * (width + 1) / 2
    return refine(post(MIDDLE - apart, turn) + post(MIDDLE + apart, turn, **second))


def cells_at(plan, point):
    """Return the size of the cells of each part that has a point in it."""
    x, z, side, count, _ = plan.reshape(-1, 5).T
    share = (point - complex(*SQUARE[:2])) / SQUARE[2] - x - 1j * z
    inside = (np.minimum(share.real, share.imag) >= 0) & (np.maximum(share.real, share.imag) < side)
    return (side * SQUARE[2] / count)[inside].tolist()


@pytest.mark.parametrize("angle", [0, 0.7, 2.9])
def test_only_the_ground_round_a_tight_door_gets_fine_cells(angle):
    found = door(1.1, angle)
    assert not len(found.plugs)
    for plan in found.plans:
        assert (plan[2::5] ** 2).sum() == approx(1)
        assert cells_at(plan, MIDDLE) < [RADIUS / 7]
        assert cells_at(plan, MIDDLE + 15 + 15j) == [approx(CELL)]


def test_a_wider_door_costs_less_and_a_wide_one_nothing():
    tight, usual, wide = (door(width).costs[-1] for width in (1.1, 1.5, 2.5))
    assert tight > usual > wide == 0


def test_a_gap_that_is_too_narrow_is_shut_as_high_as_both_sides_reach():
    plugs = door(0.98, bottom=0.5, top=1.5).plugs.reshape(-1, 2, 3)
    assert len(plugs)
    assert [plugs[..., 1].min(), plugs[..., 1].max()] == approx([0.5, 1.5])
    assert np.linalg.norm(np.diff(plugs[..., ::2], axis=1), axis=2) == approx(0.98, abs=1e-3)


def test_walls_on_different_floors_make_no_door():
    assert door(1.1, bottom=3.2, top=6).costs[-1] == 0
    assert not len(door(0.98, bottom=3.2, top=6).plugs)


def test_the_doors_of_a_tower_are_found():
    posts = [post(MIDDLE + x, 1, 3 * n, 3 * n + 2.8) for n in range(150) for x in (-1.05, 1.05)]
    assert cells_at(refine(np.concatenate(posts)).plans[-1], MIDDLE) < [RADIUS / 7]


def test_fine_carving_gets_fine_cells_if_there_is_time():
    turns = np.exp(1j * np.linspace(0, 1, 400))
    plans = refine(np.concatenate([post(MIDDLE, turn) for turn in turns])).plans
    assert cells_at(plans[0], MIDDLE) < [RADIUS / 7] < cells_at(plans[-1], MIDDLE)


def test_no_walls_and_odd_ones_leave_the_square_whole():
    odd = [(np.nan, 0, 0), (1, 0, 0), (0, 1, 0), *[(90, 0, -50)] * 3]
    endless = [(-1e9, 0, -50), (1e9, 0, -50), (1e9, 3, -50)]
    for faces in ([], odd, endless):
        assert [plan.tolist() for plan in refine(faces).plans] == [[0, 0, 1, 128, 1]] * 4
