"""Paths and flow fields."""

import numpy as np
import pytest

from steering import Path, TileGrid
from steering import behaviors as b
from tests.core.helpers import HOME, play, size, tally


def test_flow_field_leads_through_a_maze_and_stops(world):
    rows = ["....#....", ".##.#.##.", ".#..#..#.", ".#.###.#.", ".#.....#."]
    grid = TileGrid([[tile == "#" for tile in row] for row in rows], cell=2, origin=HOME)
    world.add_obstacle(tiles=grid)
    goal = HOME + (17, 9)
    agent = world.spawn(HOME + (1, 9), behaviors=[b.FollowField(field=grid.flow_field(goal))])
    assert size(play(world, agent, 36)[-1] - goal) < 1.2
    assert size(agent.velocity) == 0


@pytest.mark.parametrize("mode", ["reprojection", "waypoints", "lead_point"])
@pytest.mark.parametrize(
    ("repeat", "closed", "order"),
    [
        ("auto", True, "012301230"),
        ("once", True, "01230"),
        ("to_and_fro", False, "012321012"),
        ("auto", False, "0123"),
    ],
)
def test_path_points_are_reported_in_order(world, mode, repeat, closed, order):
    bow = HOME + [[0, 0], [6, 6], [6, 0], [0, 6]]
    events, passed = tally(world), []
    world.after_step.append(lambda world, dt: passed.extend(world.events.waypoints))
    agent = world.spawn(
        HOME - 1, behaviors=[b.FollowPath(path=Path(bow, closed), mode=mode, repeat=repeat)]
    )
    play(world, agent, 34)
    assert "".join(map(str, passed))[:9] == order
    assert events["path_finished"] == events["arrived"] == (len(order) < 9)


def test_reprojection_joins_midway_and_keeps_its_lane_on_a_wide_path(world):
    agents = world.spawn(
        HOME + [[10, 1], [10, -9]],
        behaviors=[b.FollowPath(path=Path([HOME, HOME + (60, 0)], width=4))],
    )
    track = play(world, agents, 12) - HOME
    assert (np.diff(track[..., 0], axis=0) > 0).all()
    np.testing.assert_allclose(track[-1, :, 1], [1, -1.5], atol=0.02)


def test_fine_curve_is_followed_closely(world):
    ring = HOME + 3 * np.column_stack([f(np.linspace(0, 2 * np.pi, 400)) for f in (np.cos, np.sin)])
    track = play(world, world.spawn(ring[0], behaviors=[b.FollowPath(path=Path(ring, True))]), 20)
    assert abs(size(track - HOME) - 3).max() < 0.1
    assert size(np.diff(track, axis=0)).sum() > 36
