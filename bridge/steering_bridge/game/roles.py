"""Which shape proxies are no walls, but platforms for the agents that jump."""

from steering import Obstacle, _outlines
from steering_bridge.messages import ShapeRole


class Roles:
    """The roles, by the key of their shape proxy."""

    def __init__(self) -> None:
        self._roles: dict[int, ShapeRole] = {}

    def set(self, key: int, role: ShapeRole) -> None:
        self._roles.pop(key, None)
        if role:
            self._roles[key] = role

    def of(self, key: int) -> ShapeRole:
        return self._roles.get(key, ShapeRole.WALL)


def give_role(obstacle: Obstacle, role: ShapeRole) -> Obstacle:
    """Return an obstacle that was just added, in its role."""
    if role:
        _outlines.make_platform(obstacle, role == ShapeRole.ONE_WAY_PLATFORM)
    return obstacle


def with_role(digest: str, role: ShapeRole) -> str:
    return f"{role.name} {digest}" if role else digest
