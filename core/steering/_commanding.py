"""Orders and buildings, as a game engine gives them. It numbers its orders from 1."""

from typing import Any

import numpy as np

from steering import _checks
from steering._math.memory import joined
from steering._simulation import orders
from steering._spatial.shapes import make_shape
from steering._storage.orders import IS_UNORDERED
from steering.agents import Agents
from steering.behaviors._outline import Outline
from steering.world import World


def give_orders(agents: Agents, numbers: np.ndarray) -> None:
    """Make the agents' targets their orders. Those with the same number move together."""
    orders.give(agents._store, agents._distinct(), numbers.astype(np.int32))


def amend_orders(agents: Agents, onward: np.ndarray, held: np.ndarray) -> None:
    """Say where the next order leads from the point of this one, and whose time stands still."""
    table, slots = agents._store.order_rows(), agents._live()
    table["onward"][slots], table["held"][slots] = _checks.located("onward", onward)[0], held != 0


def outcome(world: World) -> orders.Outcome:
    """Return how the orders stand after the last tick."""
    return world._state.outcome


def running_orders(world: World) -> set[int]:
    table = world._state.orders
    return set() if table is None else set(table["group"][table["state"] != IS_UNORDERED].tolist())


def set_outline(building: Agents, shapes: list[tuple[str, Any]], origin: complex) -> None:
    """Give an agent that only stands for a building its shapes, each a kind and its value."""
    if not shapes:
        building.set_behaviors([])
        return
    sides = joined(*(make_shape(kind, value, False).edges for kind, value in shapes))
    sides["a"] -= origin
    sides["b"] -= origin
    building.set_behaviors([Outline(sides=sides)])
