"""Flyers and their obstacles in scene files."""

from pathlib import Path

import numpy as np
import pytest

from steering import SteeringError
from steering.scene import Scene

FIXTURE = Path(__file__).with_name("fixtures") / "flight.toml"


def test_a_scene_with_flyers_runs():
    scene = Scene.load(FIXTURE)
    run = scene.run()
    start, end = np.dstack([run.positions, run.elevations])[[0, -1]]
    np.testing.assert_array_equal(start[:2], [(-9, 0, 6), (-9, 4, 3)])
    assert run.elevations[1, 0] > 6.01
    np.testing.assert_allclose(end[:2], [(9, 0, 6), (9, 4, 9)], atol=0.3)
    assert 12 <= start[2:, 2].min() < 13 < start[2:, 2].max() <= 14
    assert np.linalg.norm(end, axis=1).max() < 20


@pytest.mark.parametrize("suffix", [".toml", ".xml"])
def test_it_is_saved_whole(tmp_path, suffix):
    scene = Scene.load(FIXTURE)
    scene.save(tmp_path / f"copy{suffix}")
    assert Scene.load(tmp_path / f"copy{suffix}").to_dict() == scene.to_dict()
    explicit = Scene(scene.to_dict(explicit=True))
    np.testing.assert_array_equal(explicit.run().elevations, scene.run().elevations)


def test_it_can_be_plotted(tmp_path):
    Scene.load(FIXTURE).run().plot(tmp_path / "sky.svg")
    assert "<image" in (tmp_path / "sky.svg").read_text()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (
            {"obstacles": [{"sphere": {"center": [0, 0], "radius": 1}}]},
            r"sphere\.center: needs three",
        ),
        ({"obstacles": [{"terrain": {"heights": [[1, 2], [3]]}}]}, r"terrain\.heights: "),
        ({"obstacles": [{"triangles": [[[0, 0], [1, 0], [0, 1]]]}]}, "triangles: .*3 numbers"),
        ({"agents": [{"positions": [[0, 0, 1]], "elevation": 2}]}, "elevation: is already given"),
    ],
)
def test_mistakes_are_named(data, cause):
    with pytest.raises(SteeringError, match=cause):
        Scene(data)
