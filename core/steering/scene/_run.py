"""Steps a scene's world to its end, and keeps what happened."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from steering.errors import SteeringError
from steering.events import KINDS as EVENT_KINDS
from steering.scene import _files
from steering.scene._build import Builder
from steering.scene._contents import Contents
from steering.scene._errors import FileError, counted
from steering.scene._tracks import WRITERS, Tracks

PICTURES = (".png", ".svg", ".pdf")


class Run:
    """What `Scene.run` returns: the `world` at the end, and a count of each kind of `events`."""

    def __init__(
        self, scene: Contents, built: Builder, record: bool, on_tick: Callable[[], object] | None
    ) -> None:
        self.world = built.world
        self.events = dict.fromkeys(EVENT_KINDS, 0)
        self._scene = scene
        self._agents = self.world.agents(np.concatenate([group.ids for group in built.groups]))
        self._tracks = Tracks(scene._data["agents"], self._agents.radius, scene.dt)
        self._last_arrival = 0.0
        self._first_elevations = self._agents.elevation
        if record:
            self._tracks.start(
                scene.ticks, "meshes" in scene._data or bool(self._agents.flies.any())
            )
            self._tracks.record(0, self._agents)
        began = time.perf_counter()
        for tick in range(1, scene.ticks + 1):
            self._step(tick, record)
            if on_tick:
                on_tick()
        self._seconds = time.perf_counter() - began

    def _step(self, tick: int, record: bool) -> None:
        self.world.step(self._scene.dt)
        events = self.world.events
        for name in EVENT_KINDS:
            self.events[name] += len(getattr(events, name))
        if events.arrived:
            self._last_arrival = tick * self._scene.dt
        if record:
            self._tracks.record(tick, self._agents)

    @property
    def positions(self) -> NDArray[np.float64]:
        """Shape (ticks + 1, agents, 2): row 0 is the start, and agents are in the scene's order."""
        return self._recorded().positions

    @property
    def elevations(self) -> NDArray[np.float64]:
        """Shape (ticks + 1, agents), in the order of `positions`."""
        tracks = self._recorded()
        if tracks.elevations is None:
            return np.broadcast_to(self._first_elevations, tracks.positions.shape[:2])
        return tracks.elevations

    def _recorded(self) -> Tracks:
        if not len(self._tracks.positions):
            raise SteeringError("record", "was off for this run, so it has no positions")
        return self._tracks

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the positions as .csv or .npz."""
        write = WRITERS[_files.check_output(Path(path), WRITERS)]
        with _files.replacing(Path(path)) as file:
            write(self._recorded(), file)

    def plot(self, path: str | os.PathLike[str]) -> None:
        """Draw the trajectories and obstacles as .png, .svg or .pdf. Needs matplotlib."""
        suffix = check_picture(Path(path))
        from steering.scene._plot import draw

        figure = draw(self._scene, self._recorded())
        with _files.replacing(Path(path)) as file:
            figure.savefig(file, format=suffix[1:], bbox_inches="tight")

    def summary(self) -> str:
        """Say in a few lines what was run, who arrived and what else happened."""
        ticks, count = self._scene.ticks, len(self._agents)
        lines = [
            f"{counted(count, 'agent')}, {ticks * self._scene.dt:g} s in {counted(ticks, 'tick')}"
        ]
        arrived = self._agents.arrived
        if with_target := int((self._agents.has_target | arrived).sum()):
            last = f", the last at {self._last_arrival:.2f} s" if arrived.any() else ""
            lines.append(f"arrived: {arrived.sum():,} of {with_target:,} with a target{last}")
        events = [f"{n:,} {name.replace('_', ' ')}" for name, n in self.events.items() if n]
        lines.append(f"events: {', '.join(events) or 'none'}")
        each = f", {1000 * self._seconds / ticks:.3f} ms a tick" if ticks else ""
        lines.append(f"took: {self._seconds:.2f} s{each}")
        return "\n".join(lines)


def check_picture(path: Path) -> str:
    """Return the suffix of a picture that can be drawn and written."""
    if find_spec("matplotlib") is None:
        raise FileError(str(path), "", "a plot needs matplotlib: pip install matplotlib")
    return _files.check_output(path, PICTURES)
