"""Lists of files with their checksums, by which damage is found."""

import hashlib
import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from steering_bridge.names import MANIFEST

NAME = MANIFEST


def checksum(path: Path) -> str:
    """Return a file's MD5, the quickest sum that Godot has. It guards against accidents only."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, lambda: hashlib.md5(usedforsecurity=False)).hexdigest()


def files_in(folder: Path) -> list[Path]:
    """Return every file below a folder, in a fixed order."""
    return sorted(path for path in folder.rglob("*") if path.is_file())


def write(folder: Path, unchecked: Iterable[Path] = (), **facts: str) -> None:
    """List a folder's files, the largest first so that threads which check them end together."""
    unchecked = set(unchecked)
    paths = [path for path in files_in(folder) if path != folder / NAME]
    files = {
        path.relative_to(folder).as_posix(): "" if path in unchecked else checksum(path)
        for path in sorted(paths, key=lambda path: -path.stat().st_size)
    }
    (folder / NAME).write_text(json.dumps({**facts, "files": files}, indent=0), encoding="ascii")


def read(path: Path) -> dict[str, Any] | None:
    """Return a manifest, or None if it is missing or damaged."""
    try:
        manifest = json.loads(path.read_bytes())
    except (OSError, ValueError):
        return None
    usable = isinstance(manifest, dict) and isinstance(manifest.get("files"), dict)
    return manifest if usable else None


def damaged_files(
    folder: Path, files: dict[str, str], checksum: Callable[[Path], str] = checksum
) -> list[str]:
    """Return the listed files that are missing or altered."""
    return [
        name
        for name, expected in files.items()
        if not (folder / name).is_file() or (expected and checksum(folder / name) != expected)
    ]
