"""Compiles bare_flock.c for this processor alone (unlike the portable core), and runs it."""

import ctypes
import functools
import os
import platform
import shlex
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.workloads import DT, Crowd

_LANES = 16
_ROWS = 11
_NATIVE = ["-march=native", "-mprefer-vector-width=512"]


class BareFlock:
    """Call it for a tick."""

    def __init__(self, crowd: Crowd) -> None:
        count = len(crowd.positions)
        table = np.zeros((_ROWS, count + _LANES), np.float32)
        self.state = table[:4, :count].T  # x, y and velocity, in an order that changes each tick
        self.state[:] = np.hstack([crowd.positions, crowd.velocities])
        limits = crowd.properties["max_speed"], crowd.properties["max_force"]
        numbers = map(ctypes.c_float, (crowd.behaviors["flocking"]["radius"], *limits, DT))
        self._tick = functools.partial(_library().flock_tick, table.ctypes, count, *numbers)

    def __call__(self) -> None:
        if self._tick():
            raise MemoryError


@functools.cache
def _library() -> ctypes.CDLL:
    native = _NATIVE if platform.machine() == "x86_64" else []
    compiler = shlex.split(os.environ.get("CC", "cc"))
    flags = ["-O3", "-ffast-math", "-fPIC", "-Wno-psabi", *native]
    with tempfile.TemporaryDirectory() as scratch:
        code, library = f"{scratch}/flock.o", f"{scratch}/flock.so"
        source = str(Path(__file__).with_suffix(".c"))
        subprocess.run([*compiler, *flags, "-c", source, "-o", code], check=True)
        # Linking with -ffast-math would change how the whole process treats tiny numbers.
        subprocess.run([*compiler, "-shared", code, "-o", library, "-lm"], check=True)
        return ctypes.CDLL(library)
