"""What a scene holds once it has been checked. Runs and plots read this."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from steering.scene import _schema
from steering.scene._build import read_grid
from steering.scene._references import check_references


class Contents:
    def __init__(self, data: Mapping[str, Any], folder: str | os.PathLike[str] = ".") -> None:
        self._data = _schema.checked(data)
        check_references(self._data)
        self._world = _schema.WORLD_DEFAULTS | self._data.get("world", {})
        self._file: Path | None = None
        self._folder = Path(folder).absolute()
        grid = self._data.get("grid")
        self._blocked = read_grid(grid, Path(folder)) if grid else None

    @property
    def dt(self) -> float:
        """The length of a tick in seconds."""
        return float(self._world["dt"])

    @property
    def ticks(self) -> int:
        """The number of ticks in the scene's duration."""
        return round(self._world["duration"] / self.dt)
