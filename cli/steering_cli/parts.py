"""Chooses what each platform's runtime is made from."""

import importlib.metadata
import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

from steering_cli import interpreter, layout, packages, progress, wheels
from steering_cli.interpreter import Interpreter
from steering_cli.layout import InstallError
from steering_cli.web import runtime as web
from steering_cli.windows import cross, embeddable

WINDOWS = "windows-x86_64"
WEB = "web"
_OLDEST_MACOS = 11


@dataclass(frozen=True)
class Parts:
    """A platform's CPython, and folders with packages to take in place of the installed ones."""

    platform: str
    python: Interpreter
    folders: tuple[Path, ...] = ()

    @property
    def system(self) -> str:
        return self.platform.split("-")[0]

    def locate(self, package: str) -> Path:
        """Return the folder of a package."""
        fetched = (folder / package for folder in self.folders if (folder / package).is_dir())
        return next(fetched, None) or packages.locate(package)


AnyParts = Parts | web.WebParts


def flag_for(platform: str) -> str:
    """Return a runtime's platform as --platform spells it."""
    return WEB if platform == web.PLATFORM else platform


def gather(platforms: Collection[str] = (), archive: Path | None = None) -> list[AnyParts]:
    """Return the parts for this platform and those named. `archive` holds Windows' CPython."""
    here = layout.platform_name()
    if others := sorted(set(platforms) - {here, WINDOWS, WEB}):
        raise InstallError(
            f"--platform: a runtime for {others[0]} cannot be made on {here}, only one for "
            f"{WINDOWS} or {WEB}; run `steering package` on that platform, and unpack its zip"
        )
    if archive and WINDOWS not in (here, *platforms):
        raise InstallError(f"--python gives the Python for Windows: add --platform {WINDOWS}")
    gathered: list[AnyParts] = [own(archive)]
    if WINDOWS in platforms and here != WINDOWS:
        gathered.append(for_windows(archive))
    if WEB in platforms:
        gathered.append(web.gather())
    return gathered


def own(archive: Path | None = None) -> Parts:
    """Return the parts for the platform that this runs on."""
    here, python = layout.platform_name(), interpreter.find()
    # Conda's Python for Windows, for one, keeps libraries that it needs in other packages.
    if here == WINDOWS and (archive or not any(python.modules.glob("libffi*.dll"))):
        python = embeddable.get(archive)
    return Parts(here, python, numpy_for_older_macs(here))


def for_windows(archive: Path | None = None) -> Parts:
    """Return the parts for Windows, on another system."""
    cross.check_tools()
    python = embeddable.get(archive)
    fetched = [wheels.fetch(name, cross.WHEEL_TAG) for name in ("numpy", "scipy")]
    return Parts(WINDOWS, python, (*fetched, cross.build(python)))


def numpy_for_older_macs(platform: str, wheel: str | None = None) -> tuple[Path, ...]:
    """On a new Mac, pip chooses a NumPy that older ones cannot load. Fetch one that they can."""
    wheel = wheel or importlib.metadata.distribution("numpy").read_text("WHEEL") or ""
    needed = min(map(int, re.findall(r"-macosx_(\d+)_", wheel)), default=0)
    if needed <= _OLDEST_MACOS:
        return ()
    try:
        return (wheels.fetch("numpy", f"macosx_{_OLDEST_MACOS}_0_{platform.split('-')[1]}"),)
    except InstallError as error:
        progress.say(f"note: your game will need macOS {needed} or newer, because {error}")
        return ()
