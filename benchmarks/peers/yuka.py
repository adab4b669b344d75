"""Yuka, a JavaScript library for steering in 3D. Its behaviours treat all three axes alike."""

import statistics
from typing import Any

import numpy as np

from benchmarks import timing
from benchmarks.peers import node
from benchmarks.workloads import DT, Crowd

VERSION = "0.7.8"


def obstacle() -> str | None:
    """Install the package. Returns why it cannot run here, or None if it can."""
    return node.install("yuka", VERSION)


def forces(cases: list[dict[str, Any]]) -> np.ndarray:
    """Return the force of each case's `behavior` on the first of its `agents`."""
    return np.array(node.run("yuka", "yuka.mjs", {"cases": cases}))


def flock(crowd: Crowd) -> tuple[float, float]:
    """Return the mean milliseconds of a tick, and how many neighbours a bird has at the start."""
    description = {
        "positions": crowd.positions.tolist(),
        "velocities": crowd.velocities.tolist(),
        "radius": crowd.behaviors["flocking"]["radius"],
        "properties": crowd.properties,
        "dt": DT,
        "warm_up": timing.WARM_UP,
        "ticks": timing.TICKS,
        "seconds": timing.SECONDS_FOR_TICKS,
    }
    result = node.run("yuka", "yuka.mjs", description)
    return statistics.fmean(result["ms"]), float(result["neighbors"])
