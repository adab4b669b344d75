"""Finds or fetches Godot for development: `python -m tools.godot` prints its path.

With arguments, it runs that command of this Python environment with $GODOT set.

It takes $GODOT, then a Godot 4 on the PATH, then its cache. Failing those it fills the cache, from
Debian's packages on Debian and from the official release elsewhere.
"""

import os
import subprocess
import sys
from pathlib import Path

from steering_cli import engine, layout
from steering_cli.layout import InstallError, cache
from tools import godot_debian, godot_official

_KINDS = ("debug", "release")


def find() -> Path | None:
    """Return an engine that needs no download."""
    cached = (
        godot_debian.editor(cache() / "debian"),
        godot_official.editor(cache() / "official", layout.platform_name()),
    )
    return engine.find() or next(filter(engine.is_supported, cached), None)


def fetch() -> Path:
    """Download an engine into the cache."""
    print(f"Fetching Godot into {cache()}", file=sys.stderr)
    if godot_debian.is_possible():
        return godot_debian.fetch(cache() / "debian")
    return godot_official.fetch(cache() / "official", layout.platform_name())


def export_templates(godot: Path) -> dict[str, Path]:
    """Return this platform's debug and release templates for an engine, fetched if need be."""
    beside = {kind: godot.resolve().with_name(f"godot-template-{kind}") for kind in _KINDS}
    if all(path.is_file() for path in beside.values()):
        return beside
    names = {kind: godot_official.template_name(kind, layout.platform_name()) for kind in _KINDS}
    return _official_templates(godot, names)


def web_template(godot: Path) -> Path:
    """Return $GODOT_WEB_TEMPLATE, or else the official debug template without threads."""
    if own := os.environ.get("GODOT_WEB_TEMPLATE"):
        return Path(own).absolute()
    return _official_templates(godot, {"debug": "web_nothreads_debug.zip"})["debug"]


def _official_templates(godot: Path, names: dict[str, str]) -> dict[str, Path]:
    version = engine.version(godot)
    folder = _godot_data() / "export_templates" / version
    if not all((folder / name).is_file() for name in names.values()):
        folder = cache() / f"templates-{version}"
        godot_official.fetch_templates(folder, version, set(names.values()))
    return {kind: folder / name for kind, name in names.items()}


def _godot_data() -> Path:
    if sys.platform == "win32":
        return Path(os.environ["APPDATA"], "Godot")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/Godot"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share", "godot")


def main(command: list[str]) -> int:
    """Print the engine's path, or run a command with it."""
    try:
        godot = find() or fetch()
    except (InstallError, OSError) as error:
        sys.exit(
            f"{error}\nSet GODOT to the path of Godot {engine.OLDEST} or newer, and try again."
        )
    if not command:
        print(godot)
        return 0
    program = Path(sys.executable).with_name(command[0])
    return subprocess.call([program, *command[1:]], env={**os.environ, "GODOT": str(godot)})


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
