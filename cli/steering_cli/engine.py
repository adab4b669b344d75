"""Finds the Godot that is already on this machine."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from steering_cli.layout import InstallError

_OLDEST = (4, 5)
OLDEST = ".".join(map(str, _OLDEST))
_NAMES = ("godot", "godot4", "godot-4", "Godot", "/Applications/Godot.app/Contents/MacOS/Godot")


def find() -> Path | None:
    """Return the engine that $GODOT names, or else one on the PATH that is new enough."""
    if named := os.environ.get("GODOT"):
        program = shutil.which(named)
        if not program or not is_supported(Path(program)):
            raise InstallError(f"GODOT: {named} is not a program, or not Godot {OLDEST} or newer")
        return Path(program).absolute()
    programs = (Path(found) for name in _NAMES if (found := shutil.which(name)))
    return next(filter(is_supported, programs), None)


def version(godot: Path) -> str:
    """Return a version such as 4.6.3.stable, or an empty string if this is not Godot."""
    try:
        done = subprocess.run([godot, "--version"], capture_output=True, timeout=60, check=False)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    found = re.search(rb"^\d+\.\d+(\.\d+)?\.[a-z]+\d*", done.stdout, re.MULTILINE)
    return found[0].decode() if found else ""


def is_supported(godot: Path) -> bool:
    """Tell whether a program is a Godot that can load the addon."""
    return tuple(int(number) for number in version(godot).split(".")[:2] if number) >= _OLDEST


def has_display() -> bool:
    """Tell whether a window can be opened."""
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def run_headless(
    godot: Path, project: Path, *arguments: str, timeout: float | None = None
) -> subprocess.CompletedProcess[str]:
    """Run Godot on a project without a window, and collect all that it prints."""
    return subprocess.run(
        [str(godot), "--headless", "--path", str(project), *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        timeout=timeout,
        check=False,
    )
