"""Installs and upgrades the addon in a project, and packs it as a zip."""

import hashlib
import json
import os
import shutil
import zipfile
from collections.abc import Collection
from pathlib import Path

from steering_cli import (
    folders,
    glibc,
    layout,
    manifest,
    parts,
    progress,
    project_file,
    runtime,
    swap,
)
from steering_cli.layout import InstallError

RECORD = ".installed.json"
_IGNORE_FILE = f"""\
# The Python runtime is large and fits one platform. `steering install` makes it anew.
/{layout.RUNTIMES}/
# What an interrupted `steering install` leaves.
.steering*
"""


def install(project: Path, platforms: Collection[str] = (), python: Path | None = None) -> Path:
    """Put the addon into a project and enable it. Returns the addon's folder.

    It gets a runtime for this platform, and for each of `platforms`.
    """
    settings = project_file.find(project)
    _enabled_settings(settings)  # refuses unreadable settings before anything is written
    addon = settings.parent / layout.ADDON
    _refuse_foreign(addon)
    swap.undo(addon)
    sources = parts.gather(platforms, python)
    # Scripts refuse a runtime of another version, so neither may change without the other.
    with swap.together(addon) as changes:
        for source in sources:
            _draft_runtime(changes, addon, source)
        _draft_scripts(changes, addon)
    enable(settings)
    return addon


def package(archive: Path, platforms: Collection[str] = (), python: Path | None = None) -> str:
    """Write a zip of what `install` adds to a project. Returns the glibc that it needs, if any."""
    sources = parts.gather(platforms, python)
    with folders.scratch(archive.parent) as scratch:
        root = scratch / "project"
        for source in sources:
            install_runtime(root / layout.ADDON, source)
        install_scripts(root / layout.ADDON)
        draft = scratch / "addon.zip"
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed:
            for path in manifest.files_in(root):
                packed.write(path, path.relative_to(root))
        folders.retry(draft.replace, archive)
        return glibc.oldest(root)


def enable(settings: Path) -> None:
    """Enable the plugin in a project.godot, which is never left half written."""
    content = project_file.encode(_enabled_settings(settings))
    if content != settings.read_bytes():
        settings = settings.resolve()
        draft = settings.with_name(f".{settings.name}.{os.getpid()}")
        try:
            draft.write_bytes(content)
            shutil.copymode(settings, draft)
            folders.retry(draft.replace, settings)
        finally:
            draft.unlink(missing_ok=True)


def is_enabled(settings: Path) -> bool:
    """Tell whether a project.godot enables the plugin."""
    return _enabled_settings(settings) == project_file.read(settings)


def _enabled_settings(settings: Path) -> str:
    try:
        return project_file.with_plugin(project_file.read(settings))
    except ValueError as error:
        raise InstallError(f"{settings}: {error}") from None


def _refuse_foreign(addon: Path) -> None:
    if addon.resolve() == layout.addon_source().resolve():
        raise InstallError(f"{addon}: this is the addon's own source; install into another project")
    ours = any((addon / name).exists() for name in (RECORD, "bridge/bridge.gd"))
    if (addon / "plugin.cfg").exists() and not ours:
        raise InstallError(f"{addon}: another plugin lives in this folder; move it away first")


def install_runtime(addon: Path, source: parts.AnyParts) -> None:
    """Replace a platform's runtime. The old one stays until the new one is in place."""
    with swap.together(addon) as changes:
        _draft_runtime(changes, addon, source)


def _draft_runtime(changes: swap.Swap, addon: Path, source: parts.AnyParts) -> None:
    progress.say(f"Building the runtime for {source.platform}")
    runtimes = addon / layout.RUNTIMES
    runtimes.mkdir(exist_ok=True)
    (runtimes / ".gdignore").touch()
    runtime.build(changes.draft(runtimes / source.platform), source)


def script_checksum(path: Path) -> str:
    """Return a checksum that ignores white space, which git and the editor may change."""
    return hashlib.md5(b"".join(path.read_bytes().split()), usedforsecurity=False).hexdigest()


def install_scripts(addon: Path) -> None:
    """Copy the scripts, and remove those that only an earlier version had. Others' files stay."""
    with swap.together(addon) as changes:
        _draft_scripts(changes, addon)


def _draft_scripts(changes: swap.Swap, addon: Path) -> None:
    source = layout.addon_source()
    files = {}
    for path in manifest.files_in(source):
        name = path.relative_to(source)
        changes.write(addon / name, path.read_bytes())
        files[name.as_posix()] = script_checksum(path) if path.suffix == ".gd" else ""
    earlier = manifest.read(addon / RECORD) or {"files": {}}
    stale = {
        name + suffix
        for name in earlier["files"].keys() - files.keys()
        for suffix in ("", ".uid", ".import")
    }
    for name in map(Path, sorted(stale - files.keys())):
        if swap.stays_inside(name) and (addon / name).resolve().is_relative_to(addon.resolve()):
            changes.remove(addon / name)
    changes.write(addon / ".gitignore", _IGNORE_FILE.encode("ascii"))
    record = json.dumps({"version": layout.version(), "files": files}, indent=0)
    changes.write(addon / RECORD, f"{record}\n".encode("ascii"))
