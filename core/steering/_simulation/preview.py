"""Lets an agent think between ticks, to learn what it is about to do, and then undoes that.

So the answers are right straight after an order, and asking never changes a replay.
"""

from typing import Any, Final

import cython
import numpy as np
from cython import bint, cast, declare, p_char, pointer, sizeof, void
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._navigation.planner import Planner
from cython.cimports.steering._navigation.route import Route, route_at
from cython.cimports.steering._simulation.context import (
    CIRCLE,
    LINE,
    MAX_MARKS,
    POINT,
    Context,
    Mark,
    SteeringContext,
)
from cython.cimports.steering._simulation.engine import Engine
from cython.cimports.steering._simulation.mind import decide, prepare
from cython.cimports.steering._simulation.state import StateRef
from cython.cimports.steering._storage.agent import STEERED, Agent
from cython.cimports.steering._storage.rows import kind_at

from steering._kernel import struct_dtype
from steering._storage import behavior_lists

TYPICAL_DT: Final[float] = 1.0 / 60
MARK = struct_dtype(Mark)
MARK_NAMES = {LINE: "line", CIRCLE: "circle", POINT: "point"}


@cython.cfunc
def copy_of(record: cython.p_void, size: cython.size_t) -> tuple:
    return cast(cython.size_t, record), cast(p_char, record)[:size]


@cython.cfunc
def begin(store: Any, context: Context, slot: cython.int) -> list:
    """Make the context ready. Returns copies of all that thinking may change, for `undo`."""
    state: StateRef = cast(Engine, store.engine).state
    agent = state.tables.agents + slot
    context.dt, context.marks, context.mark_count = TYPICAL_DT, cython.NULL, 0
    memset(context.summed, 0, sizeof(context.summed))
    prepare(context, state, agent, state.grid.ranks[slot])
    copies = [copy_of(agent, sizeof(Agent))]
    for place in range(agent.behavior_count):
        kind = kind_at(state.tables, agent, place)
        copies.append(copy_of(context.rows[place], kind.size))
        if kind.side_rows:
            copies.append(copy_of(route_at(state.tables, agent, place), sizeof(Route)))
    return copies


@cython.cfunc
def undo(copies: list) -> void:
    address: cython.size_t
    data: bytes
    for address, data in copies:
        memcpy(cast(cython.p_void, address), cast(p_char, data), len(data))


@cython.cfunc
def find_way(store: Any, context: Context) -> void:
    """Think. If the agent would have to wait for the planner, plan at once and think again."""
    state, agent = context.state, context.agent
    if agent.control != STEERED:
        return
    before = agent[0]
    decide(context)
    if context.request:
        agent[0] = before
        route = route_at(state.tables, agent, context.request - 1)
        cast(Planner, store.planner()).plan_one(route, agent, state.walls)
        prepare(context, state, agent, context.rank)
        decide(context)


@cython.cfunc
def corners_ahead(store: Any, context: Context) -> list:
    state, agent, place = context.state, context.agent, context.intent.leader
    corners = []
    if kind_at(state.tables, agent, place).side_rows:
        route = route_at(state.tables, agent, place)
        corners = cast(Planner, store.planner()).all_corners(route, agent, state.walls)
    table, row = behavior_lists.rows_of(store, context.slot)[place]
    corners += table.kind._points_ahead(store, table.array[row])
    return (
        corners if corners and corners[len(corners) - 1] == agent.goal else [*corners, agent.goal]
    )


def marks(store: Any, slot: cython.int) -> np.ndarray:
    """Return what an agent's behaviours look at. The agents must have been indexed."""
    found = np.zeros(MAX_MARKS, MARK)
    context = declare(SteeringContext[1])
    copies = begin(store, context, slot)
    context.marks = cast(pointer[Mark], data_of(found))
    decide(context)
    undo(copies)
    return found[: context.mark_count]


def routes(store: Any, slots: np.ndarray) -> list[list[complex]]:
    """Return the corners that each agent has yet to pass, and then its goal."""
    return _ask(store, slots, True)


def remaining(store: Any, slots: np.ndarray) -> np.ndarray:
    """Return the length of each agent's way to its goal."""
    return np.array(_ask(store, slots, False), np.float64)


def _ask(store: Any, slots: np.ndarray, for_corners: bint) -> list[Any]:
    store.index_agents()
    context = declare(SteeringContext[1])
    answers: list[Any] = []
    for slot in slots.tolist():
        copies = begin(store, context, slot)
        try:
            find_way(store, context)
            if for_corners:
                answers.append(corners_ahead(store, context) if context.intent.has_goal else [])
            else:
                answers.append(context.intent.remaining)
        finally:
            undo(copies)
    return answers
