"""Whole frames in headless Godot: our nodes, and NavigationAgent2D."""

import functools
import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import venv
from pathlib import Path
from typing import Any

from benchmarks import hitches, timing
from benchmarks.workloads import Crowd
from steering_cli import addon, engine, layout
from tools.godot import fetch, find

PIXELS_PER_METRE = 32
_BUILD = Path(__file__).parents[1] / "build"
_HAVE_A_LENGTH = ("radius", "max_speed", "max_force")


@functools.cache
def godot() -> Path:
    """Return the engine."""
    return find() or fetch()


def mean_frame(nodes: str, crowd: Crowd, scale: float) -> float:
    """Return the milliseconds of a frame with nodes of this class."""
    return statistics.fmean(each_frame(nodes, crowd, scale, timing.TICKS))


def each_frame(
    nodes: str, crowd: Crowd, scale: float, count: int, born: int = 0, ordered: int = 0
) -> list[float]:
    """Return each frame's milliseconds, with the changes that `hitches` makes to the core."""
    result = play("frames.gd", describe(nodes, crowd, scale, count, born, ordered))
    return times_of(result, nodes, len(crowd.positions))


def describe(
    nodes: str,
    crowd: Crowd,
    scale: float,
    count: int = timing.TICKS,
    born: int = 0,
    ordered: int = 0,
) -> dict[str, Any]:
    """Return what frames.gd reads."""

    def scaled(settings: dict[str, Any]) -> dict[str, Any]:
        return {k: v * scale if k in _HAVE_A_LENGTH else v for k, v in settings.items()}

    return {
        "nodes": nodes,
        "warm_up": timing.WARM_UP,
        "frames": count,
        "born": born,
        "ordered": ordered,
        "order_every": hitches.ORDER_EVERY,
        "positions": (crowd.positions * scale).tolist(),
        "velocities": (crowd.velocities * scale).tolist(),
        "targets": [] if crowd.targets is None else (crowd.targets * scale).tolist(),
        "properties": scaled(crowd.properties),
        "behaviors": {kind: scaled(settings) for kind, settings in crowd.behaviors.items()},
    }


def times_of(result: dict[str, Any], nodes: str, count: int) -> list[float]:
    """Return the milliseconds that frames.gd reports, if its agents have moved."""
    if result["moved"] < 0.9 * count:
        raise RuntimeError(f"only {result['moved']} of {count} {nodes} moved")
    return list(result["ms"])


def worst_frame_at_first_spawn(*, start_early: bool) -> float:
    """Return its milliseconds, in a game that runs for a while before it has an agent."""
    result = play(
        "first_spawn.gd", {}, f"[steering]\nruntime/start_early={json.dumps(start_early)}"
    )
    if not result["moved"]:
        raise RuntimeError("the first agent did not move")
    return float(max(result["ms"]))


def play(
    script: str,
    description: dict[str, Any],
    settings: str = "",
    revision: str = "",
    real_time: bool = False,
) -> dict[str, Any]:
    """Run one of this folder's scripts on a crowd, and return what it reports.

    `settings` are the project's. With a `revision` of this repository, that one's addon is used.
    """
    project = _project(revision)
    (project / "crowd.json").write_text(json.dumps(description))
    (project / "override.cfg").write_text(settings)
    pace = [] if real_time else ["--fixed-fps", "60"]
    printed = _run(project, *pace, "--script", script, "--", "res://crowd.json")
    return dict(json.loads(re.findall(r"^RESULT (.*)", printed, re.MULTILINE)[0]))


@functools.cache
def _project(revision: str) -> Path:
    project = _BUILD / f"benchmark-project{revision}"
    project.mkdir(parents=True, exist_ok=True)
    (project / "project.godot").write_text("config_version=5\n")
    for script in Path(__file__).parent.glob("*.gd"):
        shutil.copy(script, project)
    if not revision:
        addon.install(project)
    elif not (project / layout.ADDON).is_dir():
        _install_revision(revision, project)
    _run(project, "--import")
    return project


def has_revision(revision: str) -> bool:
    """Tell whether this is a clone that has that commit. If not, say so."""
    asked = ["git", "-C", str(_BUILD.parent), "cat-file", "-e", revision]
    found = shutil.which("git") and subprocess.run(asked, check=False).returncode == 0
    if not found:
        print(f"Release {revision} is skipped: it needs git, and this repository's history")
    return bool(found)


def _install_revision(revision: str, project: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        venv.create(scratch, with_pip=True)
        programs = Path(scratch, "Scripts" if sys.platform == "win32" else "bin")
        source = f"git+{_BUILD.parent.as_uri()}@{revision}"
        own = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        for command in (
            ["pip", "install", "--quiet", source],
            ["steering", "install", str(project)],
        ):
            subprocess.run(
                [programs / command[0], *command[1:]], env=own, check=True, stdout=sys.stderr
            )


def _run(project: Path, *arguments: str) -> str:
    done = engine.run_headless(godot(), project, *arguments, timeout=300)
    if done.returncode or "ERROR" in done.stdout:
        raise RuntimeError(f"Godot failed:\n{done.stdout}")
    return done.stdout
