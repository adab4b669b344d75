"""The core and the `steering` command on the Windows CPython."""

import json
import re
import subprocess
import sys

import numpy as np
import pytest

from steering._spatial.neighbors import chosen_vector_bits
from steering.fuzzy import FuzzyController
from steering_bridge.names import MODULES, PACKAGES, STDLIB
from steering_cli import doctor, layout
from tests.harness.project import SETTINGS, Project
from tools import wine

STEERING = ["-c", "import sys; from steering_cli.command import main; sys.exit(main())"]
SCENE = wine.ROOT / "tests/editor/cases/yard.toml"
THREADS = """
import hashlib, ctypes
from benchmarks.workloads import avoid
from tests.core.helpers import play

def running_threads():
    system, own = ctypes.windll.kernel32, ctypes.windll.kernel32.GetCurrentProcessId()
    listing, entry = system.CreateToolhelp32Snapshot(4, 0), (ctypes.c_uint32 * 7)(28)
    count, more = 0, system.Thread32First(listing, entry)
    while more:
        count, more = count + (entry[3] == own), system.Thread32Next(listing, entry)
    return count

for threads in (1, 3):
    track = play(*avoid(4000).start(threads), 0.2)
    print(running_threads(), hashlib.sha256(track.tobytes()).hexdigest())
"""
# It sees only the two parts of the runtime, as the Python inside the editor does.
BAKE = """
import json, os, sys
game, editor, definition = sys.argv[1:]
sys.path[:] = [f"{{game}}/{{part}}" for part in {parts}]
from steering_bridge import embedded
functions = embedded.start(editor, lambda line, _: os.write(1, f"{{line}}\\n".encode()))
baked = functions["editor.bake"](definition)
assert sys.modules["skfuzzy"].__file__.startswith(editor)
print("RESULT", json.dumps(baked.surface.tolist()))
"""
MOVE = """
    extends SceneTree
    func _initialize():
        var agent := SteeringAgent2D.new()
        agent.behaviors = [SteeringArrive.new()]
        agent.target_position = Vector2(80, 0)
        root.add_child(agent)
        await agent.arrived
        print("RESULT ", agent.position.x)
        quit()
"""


def test_the_cores_tests_and_the_trials_pass(windows_python):
    options = ["-q", "-n", "2", "--dist", "loadfile", "-p", "no:cacheprovider"]
    # Wine has no Node.js to run Yuka, and the golden digests are those of glibc's maths.
    tests = ["tests/core", "--ignore-glob=*/test_yuka.py", "--ignore-glob=*/test_golden.py"]
    text = windows_python("-m", "pytest", *tests, *options, timeout=3600).text
    listing = [sys.executable, "-m", "pytest", *tests, "-q", "--collect-only"]
    on_linux = subprocess.check_output(listing, cwd=wine.ROOT, text=True)
    counts = {kind: int(number) for number, kind in re.findall(r"(\d+) (passed|skipped)", text)}
    print(text.splitlines()[-1])
    assert counts["skipped"] < 10
    assert f"\n{sum(counts.values())} tests collected" in on_linux


def test_vectors_are_as_wide_as_on_linux(windows_python):
    script = "from steering._spatial import neighbors as n; print('RESULT', n.chosen_vector_bits())"
    assert windows_python("-c", script).result == chosen_vector_bits()


def test_threads_start_and_change_no_bit(windows_python):
    (few, alone), (more, shared) = map(str.split, windows_python("-c", THREADS).text.splitlines())
    assert int(more) == int(few) + 2
    assert shared == alone


def test_steering_run_plays_a_scene(windows_python, tmp_path):
    tracks = []
    for name, path_of in {"linux": str, "windows": wine.path_of}.items():
        arguments = [*STEERING, "run", path_of(SCENE), "--out", path_of(tmp_path / f"{name} é.npz")]
        if name == "linux":
            subprocess.run([sys.executable, *arguments], check=True)
        else:
            windows_python(*arguments)
        tracks.append(np.load(tmp_path / f"{name} é.npz")["positions"])
    assert np.ptp(tracks[0], axis=0).max() > 1
    assert tracks[1][:30] == pytest.approx(tracks[0][:30])


def test_steering_install_there_makes_a_runtime_that_runs(
    windows_python, windows_godot, godot, tmp_path
):
    project = Project(tmp_path / "Моя игра", godot, tmp_path)
    project.write("project.godot", SETTINGS)
    for _ in ("install", "upgrade"):
        windows_python(*STEERING, "install", wine.path_of(project.path), timeout=600)
    environment = {**wine.python().environment, "GODOT": ""}
    said = windows_python(*STEERING, "doctor", wine.path_of(project.path), env=environment).text
    assert "All is well" in said
    (fault,) = doctor.examine(project.path)
    assert f"{layout.platform_name()}: there is no Python runtime" in fault
    project.import_files()
    assert windows_godot.open(project).run_script(MOVE).result == pytest.approx(80, abs=8)


def test_the_editors_python_bakes_a_surface(windows_python, windows_runtime, tmp_path):
    definition = FuzzyController().to_dict()
    definition["rules"]["PB"]["ZE"] = "NM"
    folders = [wine.path_of(windows_runtime / part) for part in (layout.GAME_PART, "editor")]
    script = BAKE.format(parts=[STDLIB, MODULES, PACKAGES])
    baked = windows_python("-I", "-S", "-c", script, *folders, json.dumps(definition)).result
    expected = FuzzyController.from_dict(definition).surface
    assert not np.allclose(expected, FuzzyController().surface)
    assert baked == pytest.approx(expected.ravel(), abs=1e-6)
