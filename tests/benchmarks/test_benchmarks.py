"""The benchmarks still run, and measure the crowds that they describe. No time is judged."""

import re
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.spatial import cKDTree

from benchmarks import frames, meshes, workloads
from benchmarks.__main__ import main
from benchmarks.peers import node, yuka
from benchmarks.peers.bare_flock import BareFlock

needs_gcc = pytest.mark.skipif(sys.platform == "win32", reason="the C loop needs GCC or Clang")


def test_the_level_has_its_edges_and_nobody_starts_in_a_wall():
    crowd = workloads.level(2000)
    assert sum(map(len, crowd.boxes)) == 2000
    for box in crowd.boxes:
        low, high = box.min(axis=0) - 0.29, box.max(axis=0) + 0.29
        assert not ((crowd.positions > low) & (crowd.positions < high)).all(axis=1).any()


def test_the_mesh_is_the_level_with_its_boxes_cut_out():
    level, mesh = workloads.level(300), workloads.mesh(300)
    np.testing.assert_array_equal([mesh.positions, mesh.targets], [level.positions, level.targets])
    lengths = []
    for crowd in (level, mesh):
        world, agents = crowd.start()
        lengths.append(agents[:20].remaining_distance.sum())
        world.step(1e-6)
    assert agents.on_mesh.all() and not world.obstacles()
    np.testing.assert_allclose(agents.position, level.positions, atol=0.01)
    assert lengths[1] == pytest.approx(lengths[0], rel=0.04)


def test_standing_still_or_walking_through_things_does_not_pass_for_a_walk():
    crowd = workloads.mesh(200)
    assert meshes.judge(crowd, crowd.positions)[0] < 10
    assert meshes.judge(crowd, crowd.targets) == (200, 200, 0)
    assert meshes.judge(crowd, np.mean(workloads.level(200).boxes[:200], axis=1))[2] == 200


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
def test_the_smallest_run_times_the_core_and_the_nodes(project, monkeypatch, tmp_path, capsys):
    for script in Path(frames.__file__).parent.glob("*.gd"):
        project.write(script.name, script)
    monkeypatch.setattr(frames, "_project", lambda revision: project.path)
    options = "--parts core godot --peers c --workloads flock --rounds 1 --sizes 20 --plot"
    main([*options.split(), str(tmp_path / "plot.png")])
    printed = capsys.readouterr().out
    assert "bare C loop" in printed and "SteeringCrowd2D" in printed
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.long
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


@pytest.mark.long
def test_a_small_run_of_the_games_has_a_row_for_each(godot, capsys):
    parts = ["godot-horde", "big-map", "godot-tiles", "godot-spawning"]
    main(["--parts", *parts, "--peers", "navigation", "--rounds", "1", "--sizes", "200"])
    rows = dict(re.findall(r"^\| (.*?) \| (.*?) \|", capsys.readouterr().out, re.MULTILINE))
    assert len([what for what in rows if what.startswith("horde")]) == 18
    assert "making and freeing a SteeringAgent3D" in rows
    assert rows["the longest wait until agents know"] == "0 ticks"
    assert float(rows["generated map, one thread: until 95% are under way"].split()[0]) < 5


@pytest.mark.long
def test_a_small_run_of_the_scenes_that_change_has_a_row_for_each(godot, capsys):
    parts = ["links", "godot-lifts", "godot-chunks", "godot-bodies"]
    main(["--parts", *parts, "--peers", "--rounds", "1", "--sizes", "200"])
    printed = capsys.readouterr().out
    for row in ("large over small", "regions move", "rocks each stream in", "static bodies, 3D"):
        assert row in printed


@pytest.mark.long
def test_all_make_progress_on_the_mesh_and_a_missing_peer_is_named(godot, monkeypatch, capsys):
    monkeypatch.setattr(node, "install", node.install.__wrapped__)
    monkeypatch.setattr(node, "shutil", SimpleNamespace(which=lambda name: None))
    main(["--parts", "meshes", "--peers", "detour", "navigation", "--rounds", "1", "--sizes", "20"])
    printed = capsys.readouterr().out
    assert "DetourCrowd is skipped: it needs node" in printed and "a tick on a mesh" in printed
    rows = [line.split("|") for line in printed.splitlines()]
    progress = [int(row[5]) for row in rows if len(row) == 9 and row[5].strip().isdigit()]
    assert len(progress) == 3 and min(progress) >= 18


@pytest.mark.long
def test_flyers_are_timed_at_the_walkers_number_of_neighbours(godot, require, capsys):
    require(not yuka.obstacle(), "Yuka, which needs node and npm,")
    main(
        ["--parts", "godot-flight", "flight", "--peers", "yuka", "--rounds", "1", "--sizes", "400"]
    )
    printed = capsys.readouterr().out
    air, plane = map(float, re.findall(r"with ([\d.]+) neighbours", printed))
    assert abs(air / plane - 1) < 0.05
    assert "Yuka's tick over ours, one thread" in printed


def test_pairs_in_turns_have_a_median_within_their_spread(capsys):
    main(["--parts", "in-turns", "--peers", "--rounds", "3", "--sizes", "10"])
    rows = re.findall(r"([\d.]+)% \| ([\d.]+) to ([\d.]+)%", capsys.readouterr().out)
    assert len(rows) == 2
    assert all(float(low) <= float(median) <= float(high) for median, low, high in rows)
