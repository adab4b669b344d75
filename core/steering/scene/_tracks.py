"""Recorded positions, and the files they are written to."""

import codecs
import re
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from steering import Agents
from steering.errors import SteeringError
from steering.scene._schema import size_of
from steering.scene._values import Table

# Names that a spreadsheet would read as a formula, number, date or flag, or that start with its
# escape character, the apostrophe.
NOT_PLAIN_TEXT = re.compile(
    r"[\W\d]|(true|false)\s*$|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[\W\d]*\d",
    re.IGNORECASE,
)


class Tracks:
    """Where each agent was at each tick, and which of the scene's groups it belongs to."""

    def __init__(self, groups: list[Table], radius: NDArray[np.float64], dt: float) -> None:
        self.names = [group.get("name", f"agents[{index}]") for index, group in enumerate(groups)]
        self.group = np.repeat(np.arange(len(groups)), [size_of(group) for group in groups])
        self.radius = radius
        self.dt = dt
        self.positions = np.empty((0, len(radius), 2))
        self.elevations: NDArray[np.float64] | None = None  # only a mesh or flight changes them

    def start(self, ticks: int, has_elevations: bool) -> None:
        """Make room for a whole run."""
        try:
            self.positions = np.empty((ticks + 1, len(self.radius), 2))
            self.elevations = np.empty(self.positions.shape[:2]) if has_elevations else None
        except MemoryError:
            raise SteeringError("world.duration", "is too long to record in this memory") from None

    def record(self, tick: int, agents: Agents) -> None:
        """Note where the agents are."""
        self.positions[tick] = agents.position
        if self.elevations is not None:
            self.elevations[tick] = agents.elevation


def _write_npz(tracks: Tracks, file: BinaryIO) -> None:
    more: Table = {} if tracks.elevations is None else {"elevations": tracks.elevations}
    np.savez(
        file,
        positions=tracks.positions,
        times=np.arange(len(tracks.positions)) * tracks.dt,
        radius=tracks.radius,
        group=tracks.group,
        group_names=np.array(tracks.names),
        **more,
    )


def _write_csv(tracks: Tracks, file: BinaryIO) -> None:
    cells = [_text_cell(name) for name in tracks.names]
    if not all(map(str.isascii, cells)):
        file.write(codecs.BOM_UTF8)  # without it Excel assumes the local code page
    elevations = tracks.elevations
    file.write(b"tick,time,agent,name,x,y" + (b"\n" if elevations is None else b",elevation\n"))
    agents = [f"{agent},{cells[group]}" for agent, group in enumerate(tracks.group.tolist())]
    for tick, frame in enumerate(tracks.positions):
        when = f"{tick},{tick * tracks.dt:.12g}"
        ends = [""] * len(agents) if elevations is None else map(",{}".format, elevations[tick])
        rows = zip(agents, frame.tolist(), ends, strict=True)
        lines = [f"{when},{agent},{x},{y}{end}\n" for agent, (x, y), end in rows]
        file.write("".join(lines).encode())


def _text_cell(name: str) -> str:
    name = "'" + name if NOT_PLAIN_TEXT.match(name) else name
    # Where the list separator is a semicolon, a new cell starts after one, quotes or not.
    name = re.sub(r";(?=[\s\"]*[=+@-])", ";'", name)
    return '"{}"'.format(name.replace('"', '""')) if re.search('[",;]', name) else name


WRITERS = {".csv": _write_csv, ".npz": _write_npz}
