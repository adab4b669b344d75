"""The benchmarks still run, and measure the crowds that they describe. No time is judged."""

import sys

import numpy as np
import pytest
from scipy.spatial import cKDTree

from benchmarks import workloads
from benchmarks.__main__ import main
from benchmarks.peers.bare_flock import BareFlock

needs_gcc = pytest.mark.skipif(sys.platform == "win32", reason="the C loop needs GCC or Clang")


def test_the_level_has_its_edges_and_nobody_starts_in_a_wall():
    crowd = workloads.level(2000)
    assert sum(map(len, crowd.boxes)) == 2000
    for box in crowd.boxes:
        low, high = box.min(axis=0) - 0.29, box.max(axis=0) + 0.29
        assert not ((crowd.positions > low) & (crowd.positions < high)).all(axis=1).any()


def test_a_gathering_starts_packed_but_apart():
    positions = workloads.gather(500).positions
    gaps = cKDTree(positions).query(positions, 2)[0][:, 1]
    assert 0.6 <= gaps.min() < np.median(gaps) < 0.7


@needs_gcc
def test_the_c_loop_sees_every_neighbour():
    crowd = workloads.flock(400)
    offsets = crowd.positions[None] - crowd.positions[:, None]
    squared = (offsets**2).sum(axis=2, keepdims=True)
    near = (squared > 0) & (squared < 40**2)
    pulls = offsets * (1 - 400 / (squared + 1e-6)) + crowd.velocities - crowd.velocities[:, None]

    def limited(vectors, length):
        return vectors / np.maximum(1, np.linalg.norm(vectors, axis=1, keepdims=True) / length)

    forces = limited((pulls * near).sum(axis=1) / near.sum(axis=1).clip(1), 200)
    velocities = limited(crowd.velocities + forces / 60, 100)
    expected = np.hstack([crowd.positions + velocities / 60, velocities])
    flock = BareFlock(crowd)
    flock()
    assert cKDTree(flock.state).query(expected)[0].max() < 0.01


@needs_gcc
def test_a_small_run_prints_its_tables_and_draws_the_plot(godot, tmp_path, capsys):
    parts = "--parts core godot costs hitches godot-hitches memory"
    parts += " --peers c navigation --workloads flock avoid"
    main(
        [
            *parts.split(),
            "--rounds",
            "1",
            "--sizes",
            "20",
            "40",
            "--plot",
            str(tmp_path / "plot.png"),
        ]
    )
    printed = capsys.readouterr().out
    for row in (
        "bare C loop",
        "SteeringCrowd3D",
        "NavigationAgent2D's",
        "percentile frame",
        "growth",
    ):
        assert row in printed
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
