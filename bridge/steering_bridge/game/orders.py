"""The orders that nodes have given, by their number, and the outlines of their buildings."""

import numpy as np

from steering import Agents, SteeringError, World, _commanding
from steering_bridge.game.decoding import parsed
from steering_bridge.messages import Ended

_KINDS = ("circle", "polygon", "polyline")
_HEADROOM = 1.5  # metres above a building's foot from which a part of it is no wall to walk up to


class Orders:
    def __init__(self, world: World) -> None:
        self._world = world
        self._running: set[int] = set()
        self._tick = 0

    def give(self, agents: Agents, numbers: np.ndarray, given: np.ndarray) -> None:
        """`given` has all numbers, also those of crowds that have no agent."""
        self._running.update(given.astype(np.int32).tolist())
        self._tick = self._world.ticks
        _commanding.give_orders(agents, numbers)

    def restored(self) -> None:
        self._running, self._tick = _commanding.running_orders(self._world), self._world.ticks

    def take_ended(self) -> Ended | None:
        """Return the orders that the last tick has ended, or that have lost all their agents."""
        if not self._running or self._tick == self._world.ticks:
            return None
        self._tick, outcome = self._world.ticks, _commanding.outcome(self._world)
        ended = self._running.difference(outcome.running)
        if not ended:
            return None
        self._running -= ended
        lost = ended.difference(outcome.fulfilled, outcome.failed)
        lists = outcome.fulfilled, outcome.failed, sorted(lost)
        return Ended(*(np.array(numbers, np.int32) for numbers in lists))


def put_outline(building: Agents, label: str, text: str, origin: complex) -> None:
    """`text` is a JSON list of shapes, each with the keywords of World.add_obstacle."""
    shapes = [shape for shape in parsed(text, list) if not shape.get("keep_inside")]
    foot = min((shape["bottom"] for shape in shapes if "bottom" in shape), default=0)
    walls = []
    for shape in shapes:
        if "sphere" in shape:
            walls.append(("sphere", shape["sphere"]))
        elif shape.get("bottom", foot) <= foot + _HEADROOM:
            walls += [(kind, shape[kind]) for kind in _KINDS if kind in shape]
    try:
        _commanding.set_outline(building, walls, origin)
    except SteeringError as error:
        raise SteeringError(label, str(error)) from None
