"""Finds routes that game code only asks about, on its own copy of the walls."""

from typing import Any

import numpy as np

from steering import _checks
from steering._math.memory import joined
from steering._navigation.layout import Layout
from steering._navigation.planner import Planner
from steering._navigation.posts import Posts
from steering._simulation.ground_engine import GroundEngine
from steering._spatial.areas import AreaIndex
from steering._spatial.gates import Gates
from steering._spatial.level import Level
from steering._spatial.parts import UNBOUNDED, Placed
from steering._spatial.regions import Regions
from steering._spatial.shapes import make_shape
from steering.errors import SteeringError
from steering.properties import ALL_LAYERS

Spots = list[tuple[complex, float]]  # points, each with its height


class Enquiries:
    """Keeps the graphs of the last question, as a game asks the same for many agents."""

    def __init__(self) -> None:
        self._prepared_for: tuple[Any, ...] | None = None
        self._planner: Planner | None = None
        self._engine = GroundEngine()
        self._areas: AreaIndex | None = None
        self._links = 0  # the version of those that the engine has

    def prepare(
        self, level: Level, regions: Regions, gates: Gates, posts: Posts, blocked_by: Any
    ) -> None:
        """Use these walls, and the polygon `blocked_by` unless it is None."""
        extra = None if blocked_by is None else blocker(blocked_by)
        outline = extra.shape.edges["a"].tobytes() if extra else b""
        key = level.version, regions.version, gates.version, posts.checksum, outline
        doorways = gates.index().doorways
        if key == self._prepared_for:
            if self._links != regions.link_version:
                self._engine.attach_ground(regions, self._areas, gates.index())
                self._links = regions.link_version
            return
        level = level.with_obstacle(extra) if extra else level
        walls = level.index(posts.edges, posts.branches, doorways.sides, doorways.side_branches)
        self._engine = GroundEngine()
        self._engine.attach_walls(walls, 0)
        self._areas, self._links = level.areas(), regions.link_version
        self._engine.attach_ground(regions, self._areas, gates.index())
        layout = Layout(level, posts, doorways, walls.edges, regions.version)
        self._planner = Planner(layout, self._planner)
        self._prepared_for = key

    def find_route(
        self, body: np.ndarray, footing: np.ndarray, within: float, goal: tuple[complex, float]
    ) -> Spots | None:
        """See `Planner.find_route`. The records stay as they are."""
        assert self._planner
        own = joined(body[:1]), joined(footing[:1])
        return self._engine.find_route(self._planner, *own, *goal, within)


def blocker(polygon: Any) -> Placed:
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
