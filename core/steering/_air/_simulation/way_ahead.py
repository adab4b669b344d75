"""What preview.py needs to know of a flyer's routes. The air has no links."""

from typing import Any

import cython
from cython import cast, sizeof, void
from cython.cimports.steering._math.vector import to_python, z_of
from cython.cimports.steering._navigation.planner import Planner
from cython.cimports.steering._navigation.route import ROUTED, Route, route_at
from cython.cimports.steering._simulation.mind import decide, prepare
from cython.cimports.steering._simulation.way_ahead import copy_of
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.state import StateRef
from cython.cimports.steering._steering.travel import berth_of, own_trip
from cython.cimports.steering._storage.rows import kind_at

from steering._storage import behavior_lists


@cython.cfunc
def borrow_ground(state: StateRef, slot: cython.int) -> list:
    """Return copies of the flyer's routes, as they were."""
    agent = state.tables.agents + slot
    copies = []
    for place in range(agent.behavior_count):
        if kind_at(state.tables, agent, place).side_rows:
            copies.append(copy_of(route_at(state.tables, agent, place), sizeof(Route)))
    return copies


@cython.cfunc
def think_ahead(store: Any, context: Context) -> void:
    """Think. If the flyer has no route that it can follow, plan at once and think again."""
    agent, state = context.agent, context.state
    before = agent[0]
    decide(context)
    if not context.request:
        return
    context.place = context.request - 1
    trip = own_trip(context)
    if trip.route.mode != ROUTED or trip.route.is_cut or trip.route.version != state.walls.version:
        agent[0], trip.route.berth = before, berth_of(context)
        cast(Planner, store.air_planner()).plan_one(trip)
        prepare(context, state, agent, context.rank)
        decide(context)


@cython.cfunc
def rest_of_link(store: Any, slot: cython.int) -> tuple:
    return [], 0.0


@cython.cfunc
def corners_ahead(store: Any, context: Context) -> list:
    goal, corners = context.agent.goal, []
    context.place = context.intent.leader
    if kind_at(context.state.tables, context.agent, context.place).side_rows:
        corners = cast(Planner, store.air_planner()).all_corners(own_trip(context))
    table, row = behavior_lists.rows_of(store, context.slot)[context.intent.leader]
    points = table.kind._points_ahead(store, table.array[row])
    heights = table.kind._heights_ahead(store, table.array[row]) or [z_of(goal)] * len(points)
    corners += zip(points, heights, strict=True)
    end = to_python(goal), z_of(goal)
    return corners if corners and corners[len(corners) - 1] == end else [*corners, end]
