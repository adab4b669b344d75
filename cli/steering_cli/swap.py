"""Replaces several files and folders together: all of them, or none.

Each change has a hidden folder beside its target, with the draft and later the old copy. A journal
lists the changes while they are made, so that the next run can undo those of one that was killed.
"""

import json
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from steering_cli import folders
from steering_cli.layout import InstallError

JOURNAL = ".steering-upgrade.json"


class _Change(NamedTuple):
    target: Path
    folder: Path
    existed: bool

    @property
    def new(self) -> Path:
        return self.folder / "new"

    @property
    def old(self) -> Path:
        return self.folder / "old"


class Swap:
    """The changes below one folder that `together` will make."""

    def __init__(self) -> None:
        self.changes: list[_Change] = []

    def draft(self, target: Path) -> Path:
        """Return where to write the file or folder that replaces `target`."""
        change = _Change(target, target.parent / folders.scratch_name(), target.exists())
        self.changes.append(change)
        change.folder.mkdir(parents=True)
        return change.new

    def write(self, target: Path, content: bytes) -> None:
        """Replace a file, unless it has this content already."""
        if not (target.is_file() and target.read_bytes() == content):
            self.draft(target).write_bytes(content)

    def remove(self, target: Path) -> None:
        """Remove a file, if it is there."""
        if target.is_file():
            self.draft(target)


@contextmanager
def together(root: Path) -> Iterator[Swap]:
    """Collect changes below `root`, and make them if the block ends without an error."""
    undo(root)
    root.mkdir(parents=True, exist_ok=True)
    swap = Swap()
    try:
        yield swap
        _apply(root, swap)
    except BaseException:
        undo(root)
        raise
    finally:
        # While there is a journal, these folders may hold the only copy of something.
        if not (root / JOURNAL).exists():
            _clean_up(swap.changes)
    folders.remove_abandoned(root)


def _apply(root: Path, swap: Swap) -> None:
    rows = [
        (change.target.relative_to(root).as_posix(), change.folder.name, change.existed)
        for change in swap.changes
    ]
    target = root / JOURNAL
    try:
        with folders.scratch(root) as scratch:
            (scratch / JOURNAL).write_text(json.dumps(rows), encoding="ascii")
            folders.retry((scratch / JOURNAL).rename, target)
        for change in swap.changes:
            target = change.target
            # A running editor keeps the files that it has open, because none is written over.
            if change.existed:
                folders.retry(target.rename, change.old)
            if change.new.exists():
                folders.retry(change.new.rename, target)
        target = root / JOURNAL
        folders.retry(target.unlink)
    except OSError as error:
        problem = error.strerror
        if isinstance(error, PermissionError):
            problem = "in use; close Godot and try again"
        raise InstallError(f"{target}: {problem}. The addon was left as it was") from None


def undo(root: Path) -> None:
    """Put back what an unfinished swap has replaced. If this is interrupted, call it again."""
    if not (root / JOURNAL).exists():
        return
    changes = _read_journal(root)
    for change in reversed(changes):
        try:
            _put_back(change)
        except OSError as error:
            kept = f" The old one is kept in {change.old}." if change.old.exists() else ""
            raise InstallError(
                f"{change.target}: an unfinished upgrade could not be undone ({error.strerror})."
                f"{kept} Close Godot, and run `steering install` again"
            ) from None
    folders.retry((root / JOURNAL).unlink)
    _clean_up(changes)


def _put_back(change: _Change) -> None:
    if change.target.exists() and (change.old.exists() or not change.existed):
        change.folder.mkdir(exist_ok=True)
        folders.retry(change.target.rename, change.folder / secrets.token_hex(2))
    if change.old.exists():
        folders.retry(change.old.rename, change.target)


def stays_inside(name: Path) -> bool:
    """Tell whether a name leads to something below the folder that it starts from."""
    return bool(name.parts) and not name.anchor and ".." not in name.parts


def _read_journal(root: Path) -> list[_Change]:
    try:
        changes = []
        for name, folder, existed in json.loads((root / JOURNAL).read_bytes()):
            path = Path(name)
            if not (stays_inside(path) and folders.SCRATCH.fullmatch(folder)):
                raise ValueError
            changes.append(_Change(root / path, root / path.parent / folder, existed))
    except (ValueError, TypeError):
        raise InstallError(
            f"{root / JOURNAL}: damaged; delete it, and run `steering install` again"
        ) from None
    return changes


def _clean_up(changes: list[_Change]) -> None:
    for change in changes:
        shutil.rmtree(change.folder, ignore_errors=True)
