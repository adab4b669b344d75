"""What preview.py needs to know of a walker's routes and links."""

from itertools import pairwise
from math import hypot
from typing import Any

import cython
from cython import cast, sizeof, void
from cython.cimports.steering._math.vector import from_python, to_python
from cython.cimports.steering._navigation.footing import footing_at, footing_of, keep_footing
from cython.cimports.steering._navigation.leap_planner import is_planned, pose_at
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
from cython.cimports.steering._simulation.leaping import Leaping
from cython.cimports.steering._simulation.mind import decide, prepare
from cython.cimports.steering._simulation.way_ahead import copy_of
from cython.cimports.steering._spatial.edges import Location, is_on_mesh
from cython.cimports.steering._spatial.surface import nearest_location
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.leaping import is_led_by_leaps
from cython.cimports.steering._steering.state import StateRef
from cython.cimports.steering._storage.agent import CROSSING, STEERED
from cython.cimports.steering._storage.footings import ENTERING, Footing
from cython.cimports.steering._storage.leapers import (
    FROM_SIDE,
    GROUNDED,
    NO_PLAN,
    Leaper,
    is_in_leap,
    leaper_at,
)
from cython.cimports.steering._storage.rows import kind_at

from steering._storage import behavior_lists


@cython.cfunc
def borrow_ground(state: StateRef, slot: cython.int) -> list:
    """Bring the agent's footing up to date. Returns copies of it and its routes, as they were."""
    agent, copies = state.tables.agents + slot, []
    for place in range(agent.behavior_count):
        kind = kind_at(state.tables, agent, place)
        if kind.side_rows:
            copies.append(copy_of(route_at(state.tables, agent, place), sizeof(Route)))
        if kind.mesh_rows:
            copies.append(copy_of(floors_of(state.tables, agent, place), sizeof(Floors)))
    footing, leaper = footing_of(state.tables, state.walls, agent), leaper_at(state.tables, slot)
    if footing or state.walls.ground.gate_count:
        copies.append(copy_of(footing_at(state.tables, slot), sizeof(Footing)))
    if leaper:
        copies.append(copy_of(leaper, sizeof(Leaper)))
    if is_in_leap(state.tables, slot) and agent.control == CROSSING:  # it thinks as it will there
        pose = pose_at(agent, leaper, leaper.leap.end)
        agent.control, agent.position, agent.elevation = STEERED, pose.point, pose.height
        leaper.phase, leaper.plan = GROUNDED, NO_PLAN
    if footing:
        if agent.control == CROSSING:  # it thinks as it will at the link's end
            agent.control, agent.position = STEERED, footing.end.point
            agent.elevation, footing.version = footing.end.height, 0
        keep_footing(state.tables, state.walls, slot)
    return copies


@cython.cfunc
def think_ahead(store: Any, context: Context) -> void:
    """Think. If the agent would have to wait for the planner, plan at once and think again."""
    agent = context.agent
    before = agent[0]
    decide(context)
    leaper = leaper_at(context.state.tables, context.slot)
    if leaper and leaper.pending:
        agent[0] = before
        cast(Leaping, store.leaping).plan_one(context.slot)
        prepare(context, context.state, agent, context.rank)
        decide(context)
    if context.request:
        state, agent[0] = context.state, before
        trip = trip_at(state.tables, agent, context.request - 1, context.filter)
        cast(Planner, store.planner()).plan_one(trip)
        prepare(context, state, agent, context.rank)
        decide(context)


@cython.cfunc
def spot_of(at: Location) -> tuple:
    return to_python(at.point), at.height


@cython.cfunc
def rest_of_link(store: Any, slot: cython.int) -> tuple:
    """Return the ends that an agent on a link has yet to pass, and the length of that way."""
    state: StateRef = cast(Engine, store.engine).state
    if state.tables.agents[slot].control != CROSSING:
        return [], 0.0
    agent, footing = state.tables.agents + slot, footing_at(state.tables, slot)
    if is_in_leap(state.tables, slot):
        spots = [(to_python(agent.position), agent.elevation), *store.leaping.rest_of_leap(slot)]
    else:
        spots = [spot_of(footing.at), spot_of(footing.end)]
        if not footing.started and footing.call.stage <= ENTERING:
            spots.insert(1, spot_of(footing.start))
    return spots[1:], sum([hypot(abs(b[0] - a[0]), b[1] - a[1]) for a, b in pairwise(spots)])


@cython.cfunc
def corners_ahead(store: Any, context: Context) -> list:
    state, agent, place = context.state, context.agent, context.intent.leader
    corners, at = [], context.filter.here
    if kind_at(state.tables, agent, place).side_rows:
        trip = trip_at(state.tables, agent, place, context.filter)
        corners = cast(Planner, store.planner()).all_corners(trip)
        at = corner_of(trip, trip.route.count)
    leaper = leaper_at(state.tables, context.slot)
    if leaper and is_planned(agent, leaper) and is_led_by_leaps(context):
        arcs = cast(Leaping, store.leaping).arcs_ahead(context.slot)
        end = pose_at(agent, leaper, leaper.end)
        corners = [] if leaper.view == FROM_SIDE else corners
        return (
            corners + [spot for arc in arcs for spot in arc] + [(to_python(agent.goal), end.height)]
        )
    table, row = behavior_lists.rows_of(store, context.slot)[place]
    points = table.kind._points_ahead(store, table.array[row])
    known = [corner[0] for corner in corners] + points
    goal = to_python(agent.goal)
    for point in points if known and known[len(known) - 1] == goal else [*points, goal]:
        if is_on_mesh(context.filter):
            at = nearest_location(context.filter, from_python(point), at.height, 1e300, 0)
        corners.append((point, at.height))
    return corners
