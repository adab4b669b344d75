"""Collects the licence of everything that is bundled."""

import importlib.metadata
import re
import shutil
import subprocess
import sys
from pathlib import Path

from steering_cli.interpreter import Interpreter

FOLDER = "licenses"
_LICENCE_NAME = re.compile(r"licen[cs]e|copying|notice|copyright", re.IGNORECASE)
_DEBIAN_COMMON = re.compile(r"/usr/share/common-licenses/[\w.+-]*\w")


def add_python(python: Interpreter, runtime: Path) -> None:
    """Add CPython's licence."""
    places = [python.stdlib / "LICENSE.txt", Path(sys.base_prefix, "LICENSE.txt")]
    found = [path for path in places if path.is_file()][:1]
    _write(runtime, "CPython", found + _from_system_package(python.library))


def add_distribution(name: str, runtime: Path) -> None:
    """Add the licences that a Python distribution came with."""
    # Search all matches: in a source tree, the first may be metadata that lists no licence.
    found = [
        Path(str(file.locate()))
        for distribution in importlib.metadata.distributions(name=name)
        for file in distribution.files or []
        if _LICENCE_NAME.search(file.name) and file.parts[0].endswith("-info")
    ]
    _write(runtime, name, found)


def add_library(library: Path, runtime: Path) -> None:
    """Add the licence of a library that was taken from the system."""
    _write(runtime, library.name.split(".")[0], _from_system_package(library))


def _write(runtime: Path, name: str, sources: list[Path]) -> None:
    texts = [source.read_bytes() for source in dict.fromkeys(sources) if source.is_file()]
    if not texts:
        print(
            f"note: found no licence text for {name}; add it to your game's credits yourself",
            file=sys.stderr,
        )
        texts = [f"This folder includes {name}, under its authors' licence.\n".encode()]
    (runtime / FOLDER).mkdir(exist_ok=True)
    (runtime / FOLDER / f"{name}.txt").write_bytes(b"\n\n".join(texts))


def _from_system_package(file: Path) -> list[Path]:
    """Ask the system's package manager for the licence files of the package that owns a file."""
    real = str(file.resolve())
    if shutil.which("dpkg-query"):
        # With /usr merged, a package may know the file under either of its two paths.
        owners = _ask("dpkg-query", "--search", real, real.removeprefix("/usr"))
        notices = [Path("/usr/share/doc", line.split(":")[0], "copyright") for line in owners[:1]]
        texts = [path.read_text("utf-8", "replace") for path in notices if path.is_file()]
        return notices + [Path(name) for text in texts for name in _DEBIAN_COMMON.findall(text)]
    if shutil.which("rpm"):
        return [Path(line) for line in _ask("rpm", "--query", "--licensefiles", "--file", real)]
    if shutil.which("pacman"):
        owners = _ask("pacman", "--query", "--quiet", "--owns", real)
        return [path for name in owners for path in Path("/usr/share/licenses", name).glob("*")]
    return []


def _ask(*command: str) -> list[str]:
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    return done.stdout.splitlines()
