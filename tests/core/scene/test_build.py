"""The world that a scene makes."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from steering import Path, SteeringError, World
from steering.behaviors import AvoidAgents, FollowPath, Pursue, Wander
from steering.scene import Scene


def placed(area, count=200, seed=0, **scene):
    agents = [{"name": "all", "count": count, "area": area, "radius": 0.2}]
    _, groups = Scene({"world": {"seed": seed}, "agents": agents, **scene}).build()
    assert len(groups["all"]) == count
    return groups["all"].position


def test_scene_moves_as_the_same_world_built_by_hand():
    route = [[3, 4], [9, 5], [8, 11]]
    scene = Scene(
        {
            "world": {"dt": 0.05, "duration": 4, "seed": 9},
            "obstacles": [{"circle": {"center": [1, 1], "radius": 0.7}}],
            "agents": [
                {
                    "positions": [[-2, -1], [-3, 2]],
                    "max_speed": [1, 3],
                    "behaviors": [{"type": "pursue", "target": "hare"}, "wander"],
                },
                {
                    "name": "hare",
                    "positions": [[3, 3]],
                    "velocities": [1, -1],
                    "behaviors": [
                        {"type": "follow_path", "path": {"points": route, "width": 1}},
                        {"type": "avoid_agents", "horizon": 1},
                    ],
                },
            ],
        }
    )
    world = World(seed=9)
    world.add_obstacle(circle=((1, 1), 0.7))
    hounds = world.spawn([[-2, -1], [-3, 2]], max_speed=[1, 3])
    running = [FollowPath(path=Path(route, width=1)), AvoidAgents(horizon=1)]
    hare = world.spawn([[3, 3]], velocity=(1, -1), behaviors=running)
    hounds.set_behaviors([Pursue(target=hare), Wander()])
    for _ in range(80):
        world.step(0.05)
    positions = scene.run().positions
    assert positions.shape == (81, 3, 2)
    np.testing.assert_array_equal(positions[-1], world.agents().position)


@pytest.mark.parametrize(
    ("target", "ends"),
    [("posts", [[5, 1], [6, 9]]), ({"agents": "posts", "index": 1}, [[6, 9], [6, 9]])],
)
def test_agents_go_to_the_agents_they_name(target, ends):
    ghosts = {"positions": [[1, 2], [1, 7]], "solid": False, "behaviors": ["arrive"]}
    posts = [{"name": "posts", "positions": [at], "solid": False} for at in ([5, 1], [6, 9])]
    run = Scene({"agents": [ghosts | {"target": target}, *posts]}).run()
    # An agent has arrived at another when their bodies meet.
    assert (np.linalg.norm(run.positions[-1, :2] - ends, axis=1) < 1.3).all()


def test_area_is_filled_without_overlap_and_follows_the_seed():
    spots = placed([[30, 7], [20, -3]])
    np.testing.assert_allclose([spots.min(0), spots.max(0)], [[20.3, -2.7], [29.7, 6.7]], atol=0.11)
    assert pdist(spots).min() >= 0.4
    np.testing.assert_array_equal(spots, placed([[20, -3], [30, 7]]))
    assert not np.isin(spots, placed([[20, -3], [30, 7]], seed=1)).any()


def test_round_area_and_areas_without_width():
    distance = np.linalg.norm(placed({"center": [5, -8], "radius": 6}) - (5, -8), axis=1)
    assert 5.7 < distance.max() <= 6
    np.testing.assert_allclose(
        np.sort(placed([[0, 2], [3, 2]], 3)[:, 0]), [0.5, 1.5, 2.5], atol=0.3
    )
    np.testing.assert_array_equal(placed([[4, 2], [4, 2]], 3), [[4, 2]] * 3)


def test_area_avoids_every_kind_of_obstacle():
    notched = [[2, 2], [8, 2], [8, 8], [6, 8], [6, 4], [4, 4], [4, 8], [2, 8]]
    obstacles = [
        {"polygon": notched},
        {"polyline": [[0, 12], [20, 12]]},
        {"circle": {"center": [14, 5], "radius": 2}},
        {"polygon": [[1, 1], [1, 19], [19, 19], [19, 1]], "keep_inside": True},
    ]
    grid = {"rows": ["..", ".@"], "cell": 15, "origin": [-1, -1]}
    x, y = placed([[0, 0], [20, 20]], 600, obstacles=obstacles, grid=grid).T
    in_notch = (abs(x - 5) <= 0.8) & (y >= 4.2) & (y < 8)
    assert in_notch.any()
    assert not ((abs(x - 5) < 3.1) & (abs(y - 5) < 3.1) & (abs(x - 5) > 0.9)).any()
    assert (abs(y - 12) >= 0.2).all()
    assert (np.hypot(x - 14, y - 5) >= 2.2).all()
    assert (np.maximum(abs(x - 10), abs(y - 10)) <= 8.8).all()
    assert not ((x > 13.8) & (y > 13.8)).any()


@pytest.mark.parametrize("harmless", [{"enabled": False}, {"layer": 2}, {"bottom": 5}])
def test_covered_area_is_refused_unless_the_agents_ignore_the_cover(harmless):
    cover = {"circle": {"center": [1, 1], "radius": 9}}
    with pytest.raises(SteeringError, match=r"agents\[0\].area: has too little room"):
        placed([[0, 0], [3, 3]], 5, obstacles=[cover])
    free = placed([[0, 0], [3, 3]], 5)
    np.testing.assert_array_equal(placed([[0, 0], [3, 3]], 5, obstacles=[cover | harmless]), free)
