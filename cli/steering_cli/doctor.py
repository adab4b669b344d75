"""Says what is wrong with an installation, and how to mend it. It changes nothing."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from steering_cli import addon, engine, layout, manifest, parts, project_file, swap

_TRIAL = """\
extends SceneTree
func _init() -> void:
	print("PROBLEM:", preload("res://addons/steering/bridge/bridge.gd").problem())
	quit()
"""


def examine(project: Path) -> list[str]:
    """Return a line for each fault in the project's files, with its cure."""
    settings = project_file.find(project)
    folder = settings.parent / layout.ADDON
    cure = cure_for(layout.platform_name(), settings.parent)
    if not folder.is_dir():
        return [f"{folder}: the addon is not installed; {cure}"]
    if (folder / swap.JOURNAL).exists():
        return [f"{folder}: an upgrade was interrupted; {cure}"]
    record = manifest.read(folder / addon.RECORD)
    faults = [f"{fault}; {cure}" for fault in _script_faults(folder, record)]
    if not addon.is_enabled(settings):
        faults.append(
            f"{settings}: the plugin is not enabled, so exports would lack the runtime; "
            "enable Steering in Project > Project Settings > Plugins"
        )
    version = record.get("version") if record else None
    own = folder / layout.RUNTIMES / layout.platform_name()
    faults += [f"{fault}; {cure}" for fault in _runtime_faults(own, version)]
    if own.is_dir() and not (own.parent / ".gdignore").is_file():
        faults.append(f"{own.parent}: .gdignore is missing, so Godot scans the runtime; {cure}")
    for other in layout.runtimes_in(folder):
        if other != own:
            other_cure = f"{cure_for(other.name, settings.parent)}, or delete the folder"
            faults += [f"{fault}; {other_cure}" for fault in _runtime_faults(other, version)]
    return faults


def cure_for(platform: str, project: Path) -> str:
    """Say how a project gets a new runtime for a platform."""
    if platform == layout.platform_name():
        return f'run `steering install "{project}"`'
    if (flag := parts.flag_for(platform)) in (parts.WINDOWS, parts.WEB):
        return f'run `steering install "{project}" --platform {flag}`'
    return f"unpack a new zip for {platform} here"


def _script_faults(folder: Path, record: dict[str, dict[str, str]] | None) -> Iterator[str]:
    if record is None:
        yield f"{folder / addon.RECORD}: the list of the addon's files is missing or damaged"
    elif damaged := manifest.damaged_files(folder, record["files"], addon.script_checksum):
        yield _missing_or_altered(folder, damaged)


def _runtime_faults(folder: Path, version: str | None) -> Iterator[str]:
    if not folder.is_dir():
        yield f"{folder}: there is no Python runtime for this platform"
        return
    editor = [] if parts.flag_for(folder.name) == parts.WEB else [folder / layout.EDITOR_PART]
    for part in (folder / layout.GAME_PART, *editor):
        listed = manifest.read(part / manifest.NAME)
        if listed is None:
            yield _missing_or_altered(part, [manifest.NAME])
        elif version and listed.get("version") != version:
            yield f"{part}: this is version {listed.get('version')}, but the addon is {version}"
        elif damaged := manifest.damaged_files(part, listed["files"]):
            yield _missing_or_altered(part, damaged)


def _missing_or_altered(folder: Path, names: list[str]) -> str:
    others = f", as are {len(names) - 1} more files" if len(names) > 1 else ""
    return f"{folder / names[0]}: missing or altered{others}"


def try_to_start(project: Path, godot: Path) -> str:
    """Start the project's runtime in Godot, without running its game. Returns why that failed."""
    folder = project_file.find(project).parent.absolute() / layout.ADDON
    with tempfile.TemporaryDirectory() as scratch:
        trial = Path(scratch)
        (trial / "project.godot").touch()
        (trial / "trial.gd").write_text(_TRIAL, encoding="ascii")
        (trial / layout.ADDON).parent.mkdir()
        try:
            (trial / layout.ADDON).symlink_to(folder, target_is_directory=True)
        except OSError:  # Windows allows links only in its developer mode
            shutil.copytree(folder, trial / layout.ADDON)
        try:
            done = engine.run_headless(godot, trial, "--script", "trial.gd", timeout=120)
        except subprocess.TimeoutExpired:
            return f"{godot} did not finish starting the runtime"
    _, answered, problem = done.stdout.partition("PROBLEM:")
    if not answered:
        return f"{godot} stopped while starting the runtime: {' '.join(done.stdout.split())[-300:]}"
    return problem.partition("\n")[0].replace(str(trial / layout.ADDON), str(folder))
