"""Unpacks Godot 4 and its export templates from Debian's packages, changing nothing else.

Debian 12 has only Godot 3, so these come from a newer suite on the mirror that apt already uses,
together with the C library and all else that they need.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from steering_cli.layout import InstallError
from steering_cli.linking import run_tool

_SUITE = "forky"
_KEYRING = Path("/usr/share/keyrings/debian-archive-keyring.gpg")
_PROGRAMS = ("godot", "godot-template-debug", "godot-template-release")


def editor(folder: Path) -> Path:
    """Return where `fetch` puts the engine. Its templates are beside it."""
    return folder / "usr/bin/godot"


def is_possible() -> bool:
    """Tell whether this machine is a Debian that apt has a mirror for."""
    return _KEYRING.is_file() and shutil.which("apt-get") is not None and bool(_mirror())


def _mirror() -> str:
    listing = run_tool("apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)")
    return next((uri for uri in listing.split() if re.search(r"/debian/?$", uri)), "")


def fetch(folder: Path) -> Path:
    """Unpack the engine into a folder, and return its path."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        root = Path(scratch, "root")
        for package in _download(Path(scratch)):
            run_tool("dpkg-deb", "--extract", package, root)
        _use_own_libraries(root, folder)
        shutil.rmtree(folder, ignore_errors=True)
        root.rename(folder)
    return editor(folder)


def _download(state: Path) -> list[Path]:
    """Run apt with an empty package database, so that it downloads every dependency."""
    for name in ("lists/partial", "cache/archives/partial", "parts"):
        (state / name).mkdir(parents=True)
    (state / "status").touch()
    (state / "sources.list").write_text(f"deb [signed-by={_KEYRING}] {_mirror()} {_SUITE} main\n")
    places = {
        "Etc::sourcelist": "sources.list",
        "Etc::sourceparts": "parts",
        "State::lists": "lists",
        "State::status": "status",
        "Cache": "cache",
    }
    apt = ["apt-get", "-qq", *(f"-oDir::{key}={state / name}" for key, name in places.items())]
    # Root's apt downloads as a user of its own, who must be able to enter the folder.
    state.chmod(0o755)
    download = ["install", "--yes", "--download-only", "--no-install-recommends", *_PROGRAMS]
    for step in (["update"], download):
        if subprocess.run([*apt, *step], stdout=sys.stderr, check=False).returncode:
            raise InstallError(f"apt could not fetch Godot from Debian's suite {_SUITE}")
    return sorted(state.glob("cache/archives/*.deb"))


def _use_own_libraries(root: Path, final_root: Path) -> None:
    linker = next(root.glob("usr/lib/*/ld-linux*.so.*"))
    final_linker = final_root / linker.relative_to(root)
    for program in _PROGRAMS:
        options = ["--set-interpreter", final_linker, "--force-rpath", "--set-rpath"]
        run_tool("patchelf", *map(str, options), final_linker.parent, root / "usr/bin" / program)
    # A RUNPATH of its own would hide the program's search path from this library.
    sound = linker.with_name("libpulse.so.0")
    run_tool("patchelf", "--set-rpath", "$ORIGIN/pulseaudio:$ORIGIN", sound)
