"""What flyers meet of each part of a 3D level, as internal/obstacles/air_solid.gd describes it."""

import zlib
from dataclasses import dataclass
from typing import Any

import numpy as np

from steering import Obstacle, SteeringError, World, _outlines
from steering_bridge.game.decoding import by_digest, table, upright
from steering_bridge.game.obstacles import IN_PLACE, Pose
from steering_bridge.game.roles import Roles, give_role, with_role
from steering_bridge.messages import PutSolid, ShapeRole


@dataclass
class _Solid:
    layer: int
    source: dict[str, np.ndarray]
    digest: str
    obstacle: Obstacle
    role: ShapeRole
    pose: Pose = IN_PLACE


class Solids:
    """The solids, by the key of their shape proxy."""

    def __init__(self, world: World, roles: Roles) -> None:
        self._world, self._roles = world, roles
        self._solids: dict[int, _Solid] = {}

    def put(self, command: PutSolid) -> None:
        """Replace a solid. If the new one is refused, the old one stays."""
        source, old = _source(command), self._solids.get(command.key)
        sums = [f"{name} {each.size} {zlib.crc32(each.tobytes())}" for name, each in source.items()]
        role = self._roles.of(command.key)
        digest = with_role(" ".join([str(command.layer), *sums]), role)
        if old and old.digest == digest:
            self.move({command.key: IN_PLACE})
            return
        if source:
            try:
                new = _outlines.add_solid(self._world, source, command.layer, old is not None)
            except SteeringError as error:
                raise SteeringError(command.label, str(error)) from None
            self._solids[command.key] = _Solid(
                command.layer, source, digest, give_role(new, role), role
            )
        elif old:
            del self._solids[command.key]
        if old:
            old.obstacle.remove()

    def move(self, poses: dict[int, Pose]) -> None:
        for key, pose in poses.items() if self._solids else ():
            if solid := self._solids.get(key):
                _outlines.place([solid.obstacle], pose)
                solid.pose = pose

    def save(self) -> list[Any]:
        return [[solid.digest, solid.obstacle.id] for solid in self._solids.values()]

    def restore(self, saved: list[Any]) -> None:
        """Make a restored world's solids those of the scene, and touch none that already are."""
        spare = by_digest(saved, self._world.obstacle)
        for solid in self._solids.values():
            if twins := spare.get(solid.digest):
                solid.obstacle = twins.pop(0)
            else:
                solid.obstacle = _outlines.add_solid(self._world, solid.source, solid.layer, False)
                give_role(solid.obstacle, solid.role)
            _outlines.place([solid.obstacle], solid.pose)
        for twins in spare.values():
            for obstacle in twins:
                obstacle.remove()


def _source(command: PutSolid) -> dict[str, np.ndarray]:
    def spots(points: Any, each: int) -> np.ndarray:
        # Putting the height last is a mirroring, which turns the triangles as the core wants them.
        return upright(table(points, len(points), 3)).reshape(-1, each, 3)

    radii = table(command.radii, len(command.capsules) // 2, 1)
    source = {
        "open": spots(command.open, 3),
        "closed": spots(command.closed, 3),
        "capsules": np.hstack([spots(command.capsules, 2).reshape(-1, 6), radii]),
    }
    if len(command.heights):
        rows = len(command.heights) // max(command.columns, 1)
        source["heights"] = table(command.heights, rows, command.columns).copy()
        source["frame"] = upright(table(command.frame, 4, 3))
    return {name: values for name, values in source.items() if len(values)}
