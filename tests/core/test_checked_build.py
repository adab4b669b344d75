"""The kernels check no bounds, so their hardest tests run again on a build that does."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.long import long

ROOT = Path(__file__).parents[2]
QUICK_TESTS = (
    "test_stateful_meshes.py",
    "gates/test_stateful_gates.py",
    "test_replay_meshes.py::test_forged_snapshot_is_refused_or_runs_safely",
    "test_full_lists.py",
    "test_full_searches.py",
)
SLOW_TESTS = (
    "test_stateful.py",
    "test_stateful_flight.py",
    "test_replay.py",
    "test_queries.py",
    "test_navigate.py",
    "test_air_routes.py",
    "leaps/test_side_view.py",
    "leaps/test_meshes.py",
    "leaps/test_stateful_leaps.py",
    "behaviors/test_neighbor_sums.py",
)
OVERRUN = """
import numpy as np
from steering import World
world = World()
world.spawn((0, 0))
world.step(0.1)
world._state.engine.configure(10**6, 1, 1.0, 0, False)
world._state.engine.index()
"""
BROKEN_RULE = """
from steering import World
from steering.behaviors import Seek
world = World()
world.spawn((0, 0), target=world.spawn((5, 3)), behaviors=[Seek()])
world._state.agents["target"]["slot"] = -1
world.step(0.1)
"""
DIGEST = """
import hashlib
from tests.core.busy_world import busy_mesh_world, busy_sky, busy_world
from tests.core.helpers import play
for world in (busy_world(100), busy_mesh_world(30), busy_sky(30)):
    print(hashlib.sha256(play(world, world.agents(), 1, 0.05).tobytes()).hexdigest())
"""

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs GCC's address sanitizer")


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    """Return a function that runs Python with the checked build as `steering`."""
    folder = tmp_path_factory.mktemp("checked")
    ignore = shutil.ignore_patterns("*.so", "__pycache__")
    shutil.copytree(ROOT / "core/steering", folder / "steering", ignore=ignore)
    build = [sys.executable, "setup.py", "-q", "build_ext", "-b", folder, "-t", folder / "objects"]
    subprocess.run(build, cwd=ROOT, env=os.environ | {"STEERING_CHECKED": "1"}, check=True)
    sanitizer = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True).strip()
    environment = os.environ | {
        "PYTHONPATH": str(folder),
        "LD_PRELOAD": sanitizer,
        "ASAN_OPTIONS": "detect_leaks=0:malloc_context_size=0",
    }
    return lambda *arguments: subprocess.run(
        [sys.executable, *arguments], cwd=ROOT, env=environment, capture_output=True, text=True
    )


def test_checked_build_catches_an_overrun(checked):
    assert "heap-buffer-overflow" in checked("-c", OVERRUN).stderr


def test_checked_build_catches_a_broken_invariant(checked):
    assert "an invariant does not hold" in checked("-c", BROKEN_RULE).stderr


@pytest.mark.parametrize("tests", [QUICK_TESTS, long(SLOW_TESTS)], ids=["quick", "slow"])
def test_kernels_stay_within_their_arrays(checked, tests):
    done = checked(
        "-m", "pytest", "-qxs", "-p", "no:cacheprovider", *(f"tests/core/{name}" for name in tests)
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]


def test_width_of_the_vectors_changes_no_bit(checked):
    """The checked build has none of the wider variants that this processor would choose."""
    usual = subprocess.check_output([sys.executable, "-c", DIGEST], cwd=ROOT, text=True)
    assert checked("-c", DIGEST).stdout == usual
