"""A scene as a checked, immutable document."""

from __future__ import annotations

import json
import os
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from steering import Agents, World
from steering.errors import SteeringError
from steering.scene import _files, _schema, _toml, _xml
from steering.scene._build import Builder, start_positions
from steering.scene._contents import Contents
from steering.scene._errors import Place, too_many
from steering.scene._limits import MAX_RECORDED
from steering.scene._run import Run

SPELLINGS = {".toml": _toml, ".xml": _xml}


class Scene(Contents):
    """Obstacles, paths and agents, and how long to run them.

    `data` has the keys of a scene file, and `folder` is where a relative map path starts. A
    mistake raises SteeringError with the path of its key.
    """

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Scene:
        """Read a TOML or XML scene file. Its content decides which, not its name."""
        path = Path(path)
        with Place(file=path):
            text, guessed = _files.read_text(path)
            try:
                data = (_xml if text.lstrip().startswith("<") else _toml).parse(text)
            except SteeringError as error:
                # In East Asian code pages, half of a letter can read as a backslash.
                advice = "; the file is not UTF-8, which may be the cause" if guessed else ""
                raise SteeringError(error.key, error.cause + advice) from None
            scene = cls(data, path.parent)
        scene._file = path
        if guessed and not repr(scene._data).isascii():
            note = f"{path}: not UTF-8, so names may have been read as {_files.FALLBACK_CODE_PAGE}"
            warnings.warn(f"{note}; save it as UTF-8 if they look wrong", UnicodeWarning, 2)
        return scene

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .toml or .xml file. A relative map path is adjusted to the file's folder."""
        path = Path(path)
        spelling = SPELLINGS[_files.check_output(path, SPELLINGS)]
        data, grid = self._data, self._data.get("grid", {})
        home = path.parent.resolve()
        if "map" in grid and not Path(grid["map"]).is_absolute() and home != self._folder.resolve():
            tiles = (self._folder / grid["map"]).resolve()
            with suppress(ValueError):  # on another drive it stays absolute
                tiles = Path(os.path.relpath(tiles, home))
            data = data | {"grid": grid | {"map": tiles.as_posix()}}
        with _files.replacing(path) as file:
            file.write(spelling.dump(data).encode())

    def to_dict(self, *, explicit: bool = False) -> dict[str, Any]:
        """Return the keys that were given, spelt the standard way, as data that JSON can hold.

        With `explicit`, every area is replaced by its positions, and a map file by its rows.
        """
        data: dict[str, Any] = json.loads(json.dumps(self._data))
        if not explicit:
            return data
        with Place(file=self._file):
            starts = start_positions(self._data, self._blocked)
        for group, positions in zip(data.get("agents", []), starts, strict=True):
            if group.pop("area", None):
                del group["count"]
                group["positions"] = positions.tolist()
        if self._blocked is not None and data["grid"].pop("map", None):
            data["grid"]["rows"] = ["".join(row) for row in np.where(self._blocked, "@", ".")]
        return data

    def build(self) -> tuple[World, dict[str, Agents]]:
        """Return a new world at the scene's start, and its named groups of agents."""
        with Place(file=self._file):
            built = Builder(self._data, self._blocked)
        return built.world, built.named

    def run(self, *, record: bool = True, on_tick: Callable[[], object] | None = None) -> Run:
        """Simulate the scene to its end, keeping every tick's positions if `record` is set."""
        with Place(file=self._file):
            agents = sum(map(_schema.size_of, self._data.get("agents", [])))
            if not agents:
                raise SteeringError("agents", "is missing; there is nothing to simulate")
            if record and (size := (self.ticks + 1) * agents) > MAX_RECORDED:
                raise too_many("world.duration", size, "positions to record", MAX_RECORDED)
            return Run(self, Builder(self._data, self._blocked), record, on_tick)

    def __eq__(self, other: object) -> bool:
        return self._data == other._data if isinstance(other, Scene) else NotImplemented
