"""Lets an agent think between ticks, to learn what it is about to do, and then undoes that.

So the answers are right straight after an order, and asking never changes a replay.
"""

from typing import Any, Final

import cython
import numpy as np
from cython import bint, cast, declare, p_char, pointer, sizeof, void
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._simulation.engine import Engine
from cython.cimports.steering._simulation.mind import decide, prepare
from cython.cimports.steering._simulation.way_ahead import (
    borrow_ground,
    copy_of,
    corners_ahead,
    rest_of_link,
    think_ahead,
)
from cython.cimports.steering._steering.context import (
    CIRCLE,
    LINE,
    POINT,
    Context,
    Mark,
    SteeringContext,
)
from cython.cimports.steering._steering.state import StateRef
from cython.cimports.steering._storage.agent import STEERED, Agent
from cython.cimports.steering._storage.orders import Order, is_marching, order_at
from cython.cimports.steering._storage.rows import kind_at, row_at

from steering._kernel import struct_dtype

TYPICAL_DT: Final[float] = 1.0 / 60
FEW_MARKS = 128  # an agent that has more thinks a second time
MARK = struct_dtype(Mark)
MARK_NAMES = {LINE: "line", CIRCLE: "circle", POINT: "point"}


@cython.cfunc
def begin(store: Any, context: Context, slot: cython.int) -> list:
    """Make the context ready. Returns copies of all that thinking may change, for `undo`."""
    state: StateRef = cast(Engine, store.engine_for(slot)).state
    agent = state.tables.agents + slot
    context.dt, context.mark_count = TYPICAL_DT, 0
    context.marks = cython.NULL
    memset(context.summed, 0, sizeof(context.summed))
    copies = [copy_of(agent, sizeof(Agent))]
    for place in range(agent.behavior_count):
        kind = kind_at(state.tables, agent, place)
        copies.append(copy_of(row_at(state.tables, agent, place), kind.size))
    if is_marching(state.tables, slot):
        copies.append(copy_of(order_at(state.tables, slot), sizeof(Order)))
    copies += borrow_ground(state, slot)
    prepare(context, state, agent, state.grid.ranks[slot])
    return copies


@cython.cfunc
def undo(copies: list) -> void:
    address: cython.size_t
    data: bytes
    for address, data in copies:
        memcpy(cast(cython.p_void, address), cast(p_char, data), len(data))


def marks(store: Any, slot: cython.int, room: cython.int = FEW_MARKS) -> np.ndarray:
    """Return what an agent's behaviours look at. The agents must have been indexed."""
    found = np.zeros(room, MARK)
    context = declare(SteeringContext[1])
    copies = begin(store, context, slot)
    context.marks, context.mark_room = cast(pointer[Mark], data_of(found)), room
    decide(context)
    undo(copies)
    count: cython.int = context.mark_count
    return found[:count] if count <= room else marks(store, slot, count)


def routes(store: Any, slots: np.ndarray) -> list[Any]:
    """Return the corners that each agent has yet to pass, and then its goal, with their heights."""
    return _ask(store, slots, True)


def remaining(store: Any, slots: np.ndarray) -> list[float]:
    """Return the length of each agent's way to its goal."""
    return _ask(store, slots, False)


def _ask(store: Any, slots: np.ndarray, for_corners: bint) -> list[Any]:
    store.index_agents()
    context = declare(SteeringContext[1])
    answers: list[Any] = []
    for slot in slots.tolist():
        crossing, crossed = rest_of_link(store, slot)
        copies = begin(store, context, slot)
        try:
            if context.agent.control == STEERED:
                think_ahead(store, context)
            if for_corners and context.intent.has_goal:
                crossing += corners_ahead(store, context)
            answers.append(crossing if for_corners else crossed + context.intent.remaining)
        finally:
            undo(copies)
    return answers
