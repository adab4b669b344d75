"""Lets an agent think between ticks, to learn what it is about to do, and then undoes that.

So the answers are right straight after an order, and asking never changes a replay.
"""

from itertools import pairwise
from math import hypot
from typing import Any, Final

import cython
import numpy as np
from cython import bint, cast, declare, p_char, pointer, sizeof, void
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.steering._math.machine import data_of
from cython.cimports.steering._math.vector import z_of
from cython.cimports.steering._navigation.footing import footing_of, keep_footing
from cython.cimports.steering._navigation.planner import Planner
from cython.cimports.steering._navigation.route import (
    Floors,
    Route,
    corner_of,
    floors_of,
    route_at,
    trip_at,
)
from cython.cimports.steering._simulation.engine import Engine
from cython.cimports.steering._simulation.mind import decide, prepare
from cython.cimports.steering._spatial.surface import is_on_mesh, nearest_location
from cython.cimports.steering._steering.context import (
    CIRCLE,
    LINE,
    POINT,
    Context,
    Mark,
    SteeringContext,
)
from cython.cimports.steering._steering.state import StateRef
from cython.cimports.steering._storage.agent import CROSSING, STEERED, Agent, Footing
from cython.cimports.steering._storage.rows import kind_at, row_at

from steering._kernel import struct_dtype
from steering._storage import behavior_lists

TYPICAL_DT: Final[float] = 1.0 / 60
FEW_MARKS = 128  # an agent that has more thinks a second time
MARK = struct_dtype(Mark)
MARK_NAMES = {LINE: "line", CIRCLE: "circle", POINT: "point"}


@cython.cfunc
def copy_of(record: cython.p_void, size: cython.size_t) -> tuple:
    return cast(cython.size_t, record), cast(p_char, record)[:size]


@cython.cfunc
def begin(store: Any, context: Context, slot: cython.int) -> list:
    """Make the context ready. Returns copies of all that thinking may change, for `undo`."""
    state: StateRef = cast(Engine, store.engine_for(slot)).state
    agent = state.tables.agents + slot
    context.dt, context.marks, context.mark_count = TYPICAL_DT, cython.NULL, 0
    memset(context.summed, 0, sizeof(context.summed))
    copies = [copy_of(agent, sizeof(Agent))]
    for place in range(agent.behavior_count):
        kind = kind_at(state.tables, agent, place)
        copies.append(copy_of(row_at(state.tables, agent, place), kind.size))
        if kind.side_rows:  # ground only
            copies.append(copy_of(route_at(state.tables, agent, place), sizeof(Route)))
        if kind.mesh_rows:  # ground only
            copies.append(copy_of(floors_of(state.tables, agent, place), sizeof(Floors)))
    footing = footing_of(state.tables, state.walls, agent)  # ground only
    if footing:  # ground only
        copies.append(copy_of(footing, sizeof(Footing)))
        if agent.control == CROSSING:  # it thinks as it will at the link's end
            agent.control, agent.position = STEERED, footing.end.point
            agent.elevation, footing.version = footing.end.height, 0
        keep_footing(state.tables, state.walls, slot)
    prepare(context, state, agent, state.grid.ranks[slot])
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
    agent = context.agent
    if agent.control != STEERED:
        return
    before = agent[0]  # ground only
    decide(context)
    if context.request:  # ground only
        state, agent[0] = context.state, before
        trip = trip_at(state.tables, agent, context.request - 1, context.filter)
        cast(Planner, store.planner()).plan_one(trip)
        prepare(context, state, agent, context.rank)
        decide(context)


@cython.cfunc  # ground only
def rest_of_link(store: Any, slot: cython.int) -> tuple:
    """Return the ends that an agent on a link has yet to pass, and the length of that way."""
    state: StateRef = cast(Engine, store.engine).state
    if state.tables.agents[slot].control != CROSSING:
        return [], 0.0
    footing = state.tables.footings + slot
    spots = [(footing.at.point, footing.at.height), (footing.end.point, footing.end.height)]
    if not footing.started:
        spots.insert(1, (footing.start.point, footing.start.height))
    return spots[1:], sum([hypot(abs(b[0] - a[0]), b[1] - a[1]) for a, b in pairwise(spots)])


@cython.cfunc  # ground only
def corners_ahead(store: Any, context: Context) -> list:
    state, agent, place = context.state, context.agent, context.intent.leader
    corners, at = [], context.filter.here
    if kind_at(state.tables, agent, place).side_rows:
        trip = trip_at(state.tables, agent, place, context.filter)
        corners = cast(Planner, store.planner()).all_corners(trip)
        at = corner_of(trip, trip.route.count)
    table, row = behavior_lists.rows_of(store, context.slot)[place]
    points = table.kind._points_ahead(store, table.array[row])
    known = [corner[0] for corner in corners] + points
    for point in points if known and known[len(known) - 1] == agent.goal else [*points, agent.goal]:
        if is_on_mesh(context.filter):
            at = nearest_location(context.filter, point, at.height, 1e300, 0)
        corners.append((point, at.height))
    return corners


@cython.cfunc  # air only
def points_ahead(store: Any, context: Context) -> list:
    goal = context.agent.goal
    table, row = behavior_lists.rows_of(store, context.slot)[context.intent.leader]
    points = table.kind._points_ahead(store, table.array[row])
    heights = table.kind._heights_ahead(store, table.array[row]) or [z_of(goal)] * len(points)
    corners, end = list(zip(points, heights, strict=True)), (goal, z_of(goal))
    return corners if corners and corners[len(corners) - 1] == end else [*corners, end]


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


def routes(store: Any, slots: np.ndarray) -> list[list[tuple[complex, float]]]:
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
        crossing, crossed = rest_of_link(store, slot)  # ground only
        crossing, crossed = [], 0.0  # air only
        copies = begin(store, context, slot)
        try:
            find_way(store, context)
            if for_corners and context.intent.has_goal:
                crossing += corners_ahead(store, context)  # ground only
                crossing += points_ahead(store, context)  # air only
            answers.append(crossing if for_corners else crossed + context.intent.remaining)
        finally:
            undo(copies)
    return answers
