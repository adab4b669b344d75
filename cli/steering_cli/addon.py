"""Installs and upgrades the addon in a project, and packs it as a zip."""

import hashlib
import json
import os
import shutil
import tempfile
import zipfile
from pathlib import Path

from steering_cli import layout, manifest, project_file, runtime
from steering_cli.layout import InstallError

RECORD = ".installed.json"
_IGNORE_FILE = f"""\
# The Python runtime is large and fits one platform. `steering install` makes it anew.
/{layout.RUNTIMES}/
"""


def install(project: Path) -> Path:
    """Put the addon and its runtime into a project and enable it. Returns the addon's folder."""
    settings = project_file.find(project)
    _enabled_settings(settings)  # refuses unreadable settings before anything is written
    addon = settings.parent / layout.ADDON
    _refuse_foreign(addon)
    install_runtime(addon)
    install_scripts(addon)
    enable(settings)
    return addon


def package(archive: Path) -> None:
    """Write a zip of the addon with this platform's runtime, to be unpacked into a project."""
    archive.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=archive.parent, prefix=".steering-") as scratch:
        root = Path(scratch, "project")
        install_runtime(root / layout.ADDON)
        install_scripts(root / layout.ADDON)
        draft = Path(scratch, "addon.zip")
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed:
            for path in manifest.files_in(root):
                packed.write(path, path.relative_to(root))
        draft.replace(archive)


def enable(settings: Path) -> None:
    """Enable the plugin in a project.godot, which is never left half written."""
    content = project_file.encode(_enabled_settings(settings))
    if content != settings.read_bytes():
        settings = settings.resolve()
        draft = settings.with_name(f".{settings.name}.{os.getpid()}")
        try:
            draft.write_bytes(content)
            shutil.copymode(settings, draft)
            draft.replace(settings)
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


def install_runtime(addon: Path) -> None:
    """Replace this platform's runtime. The old one stays until the new one is whole."""
    runtimes = addon / layout.RUNTIMES
    runtimes.mkdir(parents=True, exist_ok=True)
    (runtimes / ".gdignore").touch()
    target = runtimes / layout.platform_name()
    # A running editor keeps the files that it has open, because none is written over.
    with tempfile.TemporaryDirectory(".tmp", dir=runtimes, ignore_cleanup_errors=True) as scratch:
        runtime.build(Path(scratch, "new"))
        if target.exists():
            try:
                target.rename(Path(scratch, "old"))
            except PermissionError:
                raise InstallError(f"{target}: in use; close Godot and try again") from None
        Path(scratch, "new").rename(target)


def script_checksum(path: Path) -> str:
    """Return a checksum that ignores white space, which git and the editor may change."""
    return hashlib.md5(b"".join(path.read_bytes().split()), usedforsecurity=False).hexdigest()


def install_scripts(addon: Path) -> None:
    """Copy the scripts, and remove those that only an earlier version had. Others' files stay."""
    source = layout.addon_source()
    files = {}
    for path in manifest.files_in(source):
        name = path.relative_to(source)
        (addon / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, addon / name)
        files[name.as_posix()] = script_checksum(path) if path.suffix == ".gd" else ""
    earlier = manifest.read(addon / RECORD) or {"files": {}}
    for stale in earlier["files"].keys() - files.keys():
        if (addon / stale).resolve().is_relative_to(addon.resolve()):
            for suffix in ("", ".uid", ".import"):
                if stale + suffix not in files:
                    (addon / (stale + suffix)).unlink(missing_ok=True)
    (addon / ".gitignore").write_text(_IGNORE_FILE, encoding="ascii")
    record = json.dumps({"version": layout.version(), "files": files}, indent=0)
    (addon / RECORD).write_text(record + "\n", encoding="ascii")
