"""Makes folders that are never seen half written."""

import hashlib
import re
import secrets
import shutil
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from steering_cli import layout

SCRATCH = re.compile(r"\.steering[0-9a-f]{8}\.tmp")
# Seconds between tries, about ten in all.
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5, 3, 4)
# A younger scratch folder may belong to a command that is still running.
_ABANDONED_SECONDS = 24 * 60 * 60


def retry(action: Callable[..., object], *paths: Path) -> None:
    """Rename or delete, and wait if that is refused: virus scanners hold new files for a moment."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            action(*paths)
            return
        time.sleep(pause)
    action(*paths)


def scratch_name() -> str:
    """Return a new name for a hidden folder."""
    return f".steering{secrets.token_hex(4)}.tmp"


@contextmanager
def scratch(parent: Path) -> Iterator[Path]:
    """Yield a new folder in `parent`, and remove it afterwards.

    Python's own temporary folders admit only their owner. On Windows whatever is made in one keeps
    that rule when it is moved out, and a Godot with fewer rights could not read it.
    """
    folder = parent / scratch_name()
    folder.mkdir(parents=True)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def remove_abandoned(root: Path) -> None:
    """Remove the scratch folders that killed commands have left below a folder."""
    for folder in [path for path in root.rglob(".*") if SCRATCH.fullmatch(path.name)]:
        with suppress(OSError):
            if time.time() - folder.stat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(folder)


def digest(facts: Iterable[str]) -> str:
    """Return a short name for all that a cached folder depends on."""
    return hashlib.sha256(" ".join(facts).encode()).hexdigest()[:16]


def cached(name: str, fill: Callable[[Path], object]) -> Path:
    """Return a folder of the user's cache. If it is not there yet, `fill` is given an empty one."""
    folder = layout.cache().absolute() / name
    if not folder.is_dir():
        with scratch(folder.parent) as draft:
            fill(draft)
            try:
                retry(draft.rename, folder)
            except OSError:
                if not folder.is_dir():  # Otherwise another process was quicker.
                    raise
    return folder
