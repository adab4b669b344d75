"""A sample of the random indoor levels, and proof that their judge finds faults."""

from dataclasses import replace

import numpy as np
import pytest

from .families import FAMILIES, make
from .grid import shortest
from .runs import judge, play, simulate
from .shapes import Boxes, wall


@pytest.mark.parametrize("seed", [1, *(pytest.param(n, marks=pytest.mark.long) for n in (3, 5, 6))])
@pytest.mark.parametrize("name", FAMILIES)
def test_indoor_level_holds_on_default_settings(name, seed):
    command = f"python -m tests.core.indoors {name} --first {seed} --count 1 --plots build/indoors"
    assert play(name, seed)[0] == [], f"to see it, run `{command}`"


@pytest.mark.parametrize(("width", "length"), [(1.25, 2 * np.hypot(3, 2.9)), (0.9, np.inf)])
def test_grid_finds_the_way_through_a_window_that_the_body_fits(width, length):
    middle = np.array([4, 5.0, 2])
    boxes = wall((3.95, -2, -2), (4.05, 9, 9), 0, (middle - width / 2, middle + width / 2))
    room = Boxes(np.zeros(3), np.array([8.0, 7, 4]), np.array(boxes))
    assert shortest(room, np.array([1.0, 2, 2]), np.array([7.0, 2, 2])) == pytest.approx(
        length, 0.05
    )


def test_judge_finds_a_flyer_that_gives_up_or_keeps_quiet():
    level = make("mazes", 1)
    track, arrived, gave_up, _ = simulate(level)
    assert judge(level, track, arrived, gave_up) == set()
    assert judge(level, track, arrived, gave_up + 1) == {"gives_up"}
    shut = replace(level, is_shut=True)
    assert judge(shut, track, arrived, gave_up) == {"keeps_quiet", "false_arrival"}
    straight = np.linspace(track[0], track[-1], len(track))
    assert "in_wall" in judge(level, straight, arrived, gave_up)
