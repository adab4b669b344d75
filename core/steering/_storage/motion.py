"""Turns the vectors that a user gives into fields of agents. Only flyers take an upward part."""

from typing import Any

import numpy as np

from steering import _checks
from steering._storage.air import UP
from steering.errors import SteeringError
from steering.limits import MAX_COORDINATE

UNKNOWN_GAP = -1  # as Agent.wall_gap
# The fields that only a teleport, a new velocity, an impulse or a force sets.
SURPRISES = frozenset(("anchor", "knocked", "push"))


def parts(key: str, value: Any, count: int, limit: float = MAX_COORDINATE) -> tuple[Any, Any]:
    """Return the level part of one vector or of one each, and the upward part or None."""
    level, up = _checks.located(key, value, limit)
    return _checks.fits(key, level, count), up


def position_columns(level: Any, elevation: Any) -> dict[str, Any]:
    """A teleport."""
    columns = {
        "position": level,
        "anchor": level,
        "wall_gap": UNKNOWN_GAP,
        "arrived": 0,
        "stalled": 0,
    }
    return (
        columns
        if elevation is None
        else columns | {"elevation": elevation, "anchor" + UP: elevation}
    )


def velocity_columns(level: Any, climb: Any, flies: np.ndarray) -> dict[str, Any]:
    columns = {"velocity": level, "coast": np.abs(level), "knock": 0, "knocked": 0}
    if flies.any():
        coast = np.hypot(columns["coast"], climb * flies)
        columns |= {"velocity" + UP: climb, "coast": coast, "knock" + UP: 0}
    return columns


def facing_columns(level: Any, up: Any, flies: np.ndarray) -> dict[str, Any]:
    up = up * flies if up is not None and flies.any() else 0
    size = np.hypot(np.abs(level), up)
    if (size < 1e-100).any():
        raise SteeringError("facing", "must not be (0, 0)")
    columns = {"facing": level / size, "trail": 0}
    return columns | {"facing" + UP: up / size, "trail" + UP: 0} if flies.any() else columns


def facing_along(velocity: dict[str, Any]) -> dict[str, Any]:
    """Return the facing of a new agent, given its `velocity_columns`."""
    moving = velocity["coast"] > 1e-100
    speed = np.where(moving, velocity["coast"], 1)
    up = velocity.get("velocity" + UP, 0)
    return {"facing": np.where(moving, velocity["velocity"], 1) / speed, "facing" + UP: up / speed}
