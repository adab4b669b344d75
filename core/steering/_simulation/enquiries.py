"""Finds routes that game code only asks about, on its own copy of the walls."""

from typing import Any

import numpy as np

from steering import _checks
from steering._navigation.planner import Planner
from steering._navigation.posts import Posts
from steering._simulation.engine import Engine
from steering._spatial.level import UNBOUNDED, Level, Placed
from steering._spatial.shapes import make_shape
from steering.errors import SteeringError
from steering.properties import ALL_LAYERS


class Enquiries:
    """Keeps the graphs of the last question, as a game asks the same for many agents."""

    def __init__(self) -> None:
        self._prepared_for: tuple[int, int, bytes] | None = None

    def prepare(self, level: Level, posts: Posts, blocked_by: Any) -> None:
        """Use these walls, and the polygon `blocked_by` unless it is None."""
        extra = None if blocked_by is None else _blocker(blocked_by)
        key = level.version, posts.checksum, extra.shape.edges["a"].tobytes() if extra else b""
        if key == self._prepared_for:
            return
        level = level.with_obstacle(extra) if extra else level
        walls = level.index(posts.edges, posts.branches)
        self._engine = Engine()
        self._engine.attach_walls(*walls, 0)
        self._planner = Planner(level.corners(), posts.corners, walls[0])
        self._prepared_for = key

    def find_routes(self, bodies: np.ndarray, goals: np.ndarray) -> list[list[complex] | None]:
        return [
            self._engine.find_route(self._planner, bodies[index : index + 1], goal)
            for index, goal in enumerate(goals.tolist())
        ]


def _blocker(polygon: Any) -> Placed:
    try:
        shape = make_shape("polygon", polygon, False)
    except SteeringError as error:
        raise SteeringError("blocked_by", error.cause) from None
    return Placed(
        shape,
        _checks.bits("layer", ALL_LAYERS),
        -UNBOUNDED,
        UNBOUNDED,
        True,
        restless=True,
    )
