"""Whole scenes: beside the core alone, without the runtime, and as version 1 saved them.

The files in project/fixtures are never made again. Every later release must open them.
"""

import json
import os
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from steering import World
from steering.behaviors import Arrive, AvoidAgents, FuzzyContainment, Wander

PROJECT = Path(__file__).with_name("project")
FIXTURES = PROJECT / "fixtures"
SAVE_AGAIN = """
@tool
extends EditorPlugin

func _enter_tree() -> void:
    while EditorInterface.get_resource_filesystem().is_scanning():
        await get_tree().process_frame
    await get_tree().process_frame
    EditorInterface.open_scene_from_path("res://fixtures/version_1.tscn")
    await get_tree().process_frame
    var agent := EditorInterface.get_edited_scene_root().get_node("Agent2D")
    print("RESULT ", JSON.stringify(Array(agent._get_configuration_warnings())))
    EditorInterface.save_scene_as("res://again.tscn", false)
    get_tree().quit()
"""


def saved_values(path):
    """Count a scene file's `key = value` lines, whatever ids its resources have."""
    text = re.sub(r'Resource\("[^"]*"\)', "Resource", path.read_text(encoding="utf-8"))
    return Counter(line for line in text.splitlines() if line and not line.startswith("["))


@pytest.fixture(scope="module")
def without_runtime(make_project):
    project = make_project()
    project.copy(PROJECT)
    project.remove_runtimes()
    return project


def test_godot_and_the_core_alone_give_the_same_trajectory(game):
    index = np.arange(12)
    world = World(seed=7)
    world.add_obstacle(polygon=[(300, 40), (380, 90), (330, 260)])
    agents = world.spawn(
        np.stack([50 + 7 * index, 40 * index], axis=1),
        radius=16,
        max_speed=150 + 5 * index,
        max_force=800,
        facing=(1, 0),
        target=(700, 200),
        behaviors=[Arrive(), Wander(weight=index / 32), AvoidAgents(), FuzzyContainment()],
    )
    alone = []
    for _ in range(300):
        world.step(1 / 60)
        alone.append(agents.position.astype(np.float32))
    assert np.median(alone[-1][:, 0]) > 500
    np.testing.assert_array_equal(game.run_script("res://trajectory.gd").result, alone)


def test_without_the_runtime_a_game_runs_on_after_one_error(without_runtime):
    cure = r"Steering: the Python runtime is missing .* Run `steering install`"
    output = without_runtime.run_script("res://play_fixture.gd", expect=cure)
    assert len(output.complaints) == 1
    assert output.result["start"] == output.result["end"] != {}


def test_without_the_runtime_the_editor_saves_a_version_1_scene_whole(without_runtime):
    warnings = without_runtime.run_in_editor(SAVE_AGAIN).result
    assert any("runtime is missing" in warning for warning in warnings)
    before = saved_values(FIXTURES / "version_1.tscn")
    assert before.total() > 200
    assert not before - saved_values(without_runtime.path / "again.tscn")


def test_a_version_1_scene_plays(game):
    result = game.run_script("res://play_fixture.gd").result
    for name in ("Agent2D", "Agent3D", "Crowd2D", "Crowd3D"):
        assert np.hypot(*np.subtract(result["end"][name], result["start"][name])) > 0.1, name


def check_restores(game, snapshot, saved):
    result = game.run_script("res://play_fixture.gd", "restore", snapshot).result
    assert result["start"] == saved
    assert result["end"]["Agent2D"] != saved["Agent2D"]


def test_a_snapshot_is_restored_in_another_process(game, tmp_path):
    snapshot = tmp_path / "now.snapshot"
    saved = game.run_script("res://play_fixture.gd", "save", snapshot).result["end"]
    check_restores(game, snapshot, saved)


def test_a_version_1_snapshot_is_restored(game):
    snapshot, positions = FIXTURES / "version_1.snapshot", FIXTURES / "version_1.json"
    if os.environ.get("STEERING_WRITE_FIXTURE"):
        saved = game.run_script("res://play_fixture.gd", "save", snapshot).result["end"]
        positions.write_text(json.dumps(saved) + "\n", encoding="utf-8")
    assert snapshot.exists(), (
        "run this test once with STEERING_WRITE_FIXTURE=1, and commit the files"
    )
    check_restores(game, snapshot, json.loads(positions.read_text(encoding="utf-8")))
