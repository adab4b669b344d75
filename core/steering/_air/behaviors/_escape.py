"""Flying away: straight where there is room for that, and else by routes."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.vector import ZERO, Vec, across, dot, length, right_of, unit
from cython.cimports.steering._navigation.route import (
    AWAY,
    NO_ROUTE,
    REVIEW,
    ROUTED,
    can_fly_to,
    corner_at,
    forget_route,
    is_on_last_leg,
    is_plane,
    pass_corners,
    planned_goal,
)
from cython.cimports.steering._spatial.walls import SNUG, is_clear
from cython.cimports.steering._steering.alarm import is_alarmed
from cython.cimports.steering._steering.context import Context, random
from cython.cimports.steering._steering.detour import round_walls
from cython.cimports.steering._steering.forces import want
from cython.cimports.steering._steering.perception import TargetState, fixed_point, locate
from cython.cimports.steering._steering.travel import berth_of, fly_route, own_route, own_trip
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader
from cython.cimports.steering._storage.status import JOSTLED

from steering._kernel import kernel, steers
from steering.behaviors._escape import Escape

OPEN_SKY: Final[float] = 60.0  # radii that must be free straight away, to need no route
DRIFT: Final[float] = 0.15  # share of its distance that the threat may move before a new plan
STALE: Final[float] = 0.5  # seconds of waiting for a new plan, after which it drops the old one
WIDE: Final[float] = 1.5  # summed radii at which it passes the threat
# Radii from its refuge at which it stops: alone, and among others.
THERE: Final[float] = 0.5
AMONG_OTHERS: Final[float] = 5.0

Row = cython.struct(
    head=RowHeader,
    target=TargetRef,
    panic_distance=cython.double,
    alarmed=cython.int,
    rests=cython.int,
    waited=cython.float,  # seconds, for the planner
)


@kernel
def review_plan(context: Context, row: pointer[Row], away: Vec) -> void:
    trip = own_trip(context)
    agent, route = trip.agent, trip.route
    if can_fly_to(trip, agent.position + away * (OPEN_SKY * agent.radius), agent.radius, 0):
        forget_route(route)
        return
    drift = agent.radius + DRIFT * length(route.wanted - agent.position)
    has_moved: bint = length(route.wanted - planned_goal(route)) > drift
    route.is_cut = route.mode == ROUTED and not (
        row.rests != 0 or can_fly_to(trip, corner_at(route, route.next), SNUG * agent.radius, 0)
    )
    is_outdated: bint = route.version != context.state.walls.version
    route.pending |= route.mode == NO_ROUTE or has_moved or route.is_cut != 0 or is_outdated


@kernel
def keep_plan(context: Context, row: pointer[Row], threat: TargetState, away: Vec) -> void:
    route = own_route(context)
    is_outdated: bint = route.mode == ROUTED and route.version != context.state.walls.version
    context.stays_awake |= is_outdated or route.wanted != threat.position
    route.wanted, route.berth = threat.position, berth_of(context)
    row.rests &= route.age > 0 and route.mode == ROUTED
    route.age += context.dt
    route.wait -= context.dt
    due: bint = route.wait <= 0
    if due:
        route.wait = REVIEW * (0.5 + 0.5 * random(context, 0))
        review_plan(context, row, away)
    if route.mode == ROUTED:
        pass_corners(own_trip(context), context.dt, False)
    row.waited = row.waited + context.dt if route.pending else 0.0
    if route.pending and not context.trapped:
        route.pending, context.request, context.stays_awake = AWAY, 1 + context.place, True


@kernel
def is_there(context: Context) -> bint:
    agent, route = context.agent, own_route(context)
    in_crowd: bint = context.state.peers[context.rank].status & JOSTLED
    near = (AMONG_OTHERS if in_crowd else THERE) * agent.radius
    is_near: bint = is_on_last_leg(route) and length(route.end - agent.position) < near
    return is_near and not is_plane(own_trip(context))


@kernel
def past_threat(context: Context, threat: TargetState, desired: Vec) -> Vec:
    """Swerve if the route leads close by the threat, as that of one who is cornered does."""
    agent, heading = context.agent, unit(desired)
    offset = threat.position - agent.position
    ahead, aside = dot(offset, heading), across(offset, heading)
    wide = WIDE * (agent.radius + max(threat.radius, agent.radius))
    is_in_way: bint = 0 < ahead < min(3 * wide, length(context.intent.aim)) and length(aside) < wide
    if not is_in_way or not is_clear(context.filter, agent.position, offset, 0):
        return desired
    side = right_of(heading) if aside == ZERO else unit(aside)
    return unit(offset - side * wide) * length(desired)


@steers(Escape)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent, route, threat = context.agent, own_route(context), locate(context, row.target)
    row.alarmed = is_alarmed(context, threat, row.panic_distance, row.alarmed)
    if not row.alarmed:
        forget_route(route)
        route.wait = 0
        return ZERO
    context.intent.roving = True
    away = unit(agent.position - threat.position)
    away = agent.facing if away == ZERO else away
    keep_plan(context, row, threat, away)
    if route.mode == NO_ROUTE or row.waited > STALE:
        return want(context, round_walls(context, away * agent.max_speed, 0, agent.detour))
    row.rests |= is_there(context)
    if row.rests:
        context.intent.roving = False
        return want(context, ZERO)
    desired = fly_route(context, fixed_point(route.end), route.end, 0)
    return want(context, past_threat(context, threat, desired))
