"""Going somewhere by a route, for the behaviours whose side table is ROUTES."""

from typing import Final

import cython
from cython import bint, void
from cython.cimports.steering._math.scalar import ANY_FLOOR, clamp
from cython.cimports.steering._math.vector import ZERO, Vec, capped, length, unit, unpack
from cython.cimports.steering._navigation.route import (
    LINK,
    NO_ROUTE,
    REVIEW,
    ROUTED,
    RouteRef,
    Trip,
    corner_at,
    corner_of,
    find_floor,
    forget_route,
    is_on_last_leg,
    leg_from,
    pass_corners,
    review_route,
    route_length,
    stands_for,
    wanted_of,
)
from cython.cimports.steering._spatial.edges import Location, is_on_mesh
from cython.cimports.steering._spatial.surface import nearest_location
from cython.cimports.steering._spatial.walls import is_inside
from cython.cimports.steering._steering.approach import (
    FAST,
    TOUCHING,
    arrival,
    arrival_speed,
    braking_speed,
    corner_speed,
)
from cython.cimports.steering._steering.arrival import claim_goal
from cython.cimports.steering._steering.context import CLEAR_AIM, NO_AIM, Context, mark_line, random
from cython.cimports.steering._steering.crossing import review_crossing
from cython.cimports.steering._steering.floors import is_in_sight
from cython.cimports.steering._steering.forces import head_for
from cython.cimports.steering._steering.gates import heed_gate, look_for_gate
from cython.cimports.steering._steering.jams import is_in_jam
from cython.cimports.steering._steering.leaping import follows_leaps, go_by_leaps, may_leap
from cython.cimports.steering._steering.links import mind_queue, waits_at_link
from cython.cimports.steering._steering.perception import TargetState, fixed_point
from cython.cimports.steering._steering.travel import own_route, own_trip
from cython.cimports.steering._steering.tuning import JAM_AFTER, JAM_RETRY
from cython.cimports.steering._steering.wheeling import choose_swing, swing_round
from cython.cimports.steering._storage.status import HEAPED

from steering._kernel import kernel

LOOKS_AHEAD: Final[float] = 3.0  # turning radii of its route that a car must know, to plan for it
DECISIONS_A_REVIEW: Final[float] = 4.5
RAREST_REVIEW: Final[float] = 0.5  # seconds
AT_SIDING: Final[float] = 0.5  # radii


@kernel
def review_pause(context: Context) -> float:
    """An agent that decides less often also reviews less often, unless things are passing by."""
    if context.dt == context.state.dt or context.state.walls.passing_branches:
        return REVIEW
    return clamp(DECISIONS_A_REVIEW * context.dt, REVIEW, RAREST_REVIEW)


@kernel
def is_review_due(context: Context, route: RouteRef, moved: bint) -> bint:
    route.wait -= context.dt
    if route.mode == NO_ROUTE and not route.pending:
        route.wait = REVIEW * random(context, 0)  # spreads the checks of a crowd over the ticks
        return True
    due: bint = route.wait <= 0 or (moved and context.agent.calm > 0)
    route.wait = review_pause(context) if due else route.wait
    return due


@kernel
def ends_at_body(context: Context, route: RouteRef, target: TargetState) -> bint:
    """Return whether the walls that cut the route short are the target's own, as a building's."""
    reach: float = target.touch + TOUCHING * context.agent.radius
    if target.radius == 0 or target.range > 0 or length(unpack(route.short_of)) > reach:
        return False
    return is_inside(context.filter, target.position)


@kernel
def review_sidesteps(context: Context, trip: Trip, touch: float) -> void:
    route = trip.route
    route.sidetracked = 0
    if context.state.walls.passing_branches and not route.minds_passing:
        review_crossing(context, trip, touch)
    if route.mode == ROUTED or route.swing != 0:
        choose_swing(context, trip)


@kernel
def with_sidesteps(context: Context, desired: Vec) -> Vec:
    """Change a velocity along the route, for a gate, a passing obstacle or room in a bend."""
    route = own_route(context)
    if context.state.walls.ground.gate_count:
        before, desired = desired, heed_gate(context, own_trip(context), desired)
        if desired != before:
            return desired
    if route.sidetracked > 0:
        route.sidetracked -= context.dt
        context.stays_awake = True
        way = route.siding - context.agent.position
        mark_line(context, context.agent.position, route.siding)
        is_there: bint = length(way) < AT_SIDING * context.agent.radius
        return ZERO if is_there else unit(way) * arrival_speed(context, length(way), FAST)
    return swing_round(context, own_trip(context), desired) if route.swing != 0 else desired


@kernel
def keep_route(context: Context, target: TargetState) -> void:
    """Bring the running behaviour's route up to date, and ask the planner for one if need be."""
    trip = own_trip(context)
    agent, route, before = trip.agent, trip.route, wanted_of(trip)
    route.wanted = target.position
    if trip.floors:
        route.wanted = find_floor(trip, target.position, target.elevation).point
    jump = length(route.wanted - before.point)
    leap = 2 * agent.radius + 2 * (agent.max_speed + length(target.velocity)) * context.dt
    if jump > leap or abs(wanted_of(trip).height - before.height) > leap:
        forget_route(route)
        route.minds_passing = route.wary = False
    route.age += context.dt
    # Only the head of a line can tell a jam from a long wait.
    heaped: bint = context.state.peers[context.rank].status & HEAPED
    route.jammed = is_in_jam(agent.jam) and agent.opposed and not heaped and agent.delay > JAM_AFTER
    due = is_review_due(context, route, jump > 0)
    has_gates: bint = context.state.walls.ground.gate_count > 0
    if has_gates and route.mode == NO_ROUTE:
        look_for_gate(context, trip, due, target.touch)
    if due:
        review_route(trip, target.touch)
    if route.blocked and ends_at_body(context, route, target):
        route.blocked = False
    if route.mode == ROUTED:
        pass_corners(trip, context.dt, due)
        if due and context.handling and route.beyond > 0 and route.next > 0:
            known = route_length(route, agent.position) - route.beyond
            route.pending |= known < LOOKS_AHEAD * context.handling.turning_radius
    if route.mode != NO_ROUTE:
        if has_gates:
            look_for_gate(context, trip, due, target.touch)
        if due:
            review_sidesteps(context, trip, target.touch)
        context.stays_awake |= route.version != context.state.walls.version
    if route.jammed and route.age > JAM_RETRY:
        route.pending = True
    if trip.floors != cython.NULL and trip.floors.entrance and route.mode == ROUTED:
        mind_queue(context, trip)
    if route.pending:
        context.stays_awake = True
        context.request = 1 + context.place


@kernel
def walk_route(context: Context, goal: TargetState, after: Vec, beyond: float) -> Vec:
    """Claim a goal, and head for the route's next corner.

    From the route's end the way goes on toward `after`, and is `beyond` long.
    """
    agent, route = context.agent, own_route(context)
    start = agent.position
    if route.mode == NO_ROUTE:
        claim_goal(context, goal, length(route.wanted - start) + beyond, 0)
        return ZERO
    remaining = route_length(route, start) + beyond
    claim_goal(context, goal, remaining, 0)
    shown: cython.int = route.count + (route.beyond == 0) if context.marks else 0
    for index in range(route.next, shown):
        mark_line(context, start, corner_at(route, index))
        start = corner_at(route, index)
    corner = corner_at(route, route.next)
    after = corner_at(route, route.next + 1) if route.next < route.count else after
    offset = corner - agent.position
    leg = leg_from(own_trip(context), route.next)
    if leg.kind == LINK and waits_at_link(context, leg.entrance, length(offset)):
        return ZERO
    turn = corner_speed(context, offset, after - corner, agent.radius)
    speed = min(
        arrival_speed(context, remaining, FAST), braking_speed(context, length(offset), turn)
    )
    leads: bint = context.intent.way == NO_AIM
    desired = head_for(context, offset, speed)
    context.intent.way = CLEAR_AIM if leads else context.intent.way
    return with_sidesteps(context, desired)


@kernel
def is_at_range(context: Context, target: TargetState) -> bint:
    """Return whether the agent sees a target with a range, and needs no route for what is left."""
    if target.range == 0 or target.hidden:
        return False
    return length(target.position - context.agent.position) <= target.touch + context.agent.radius


@kernel
def leads_into_range(context: Context, target: TargetState) -> bint:
    route = own_route(context)
    if target.range == 0 or route.mode != ROUTED:
        return False
    if not route.blocked or length(unpack(route.short_of)) > target.range:
        return not route.blocked
    end = corner_of(own_trip(context), route.count)
    if is_on_mesh(context.filter):
        end = nearest_location(context.filter, end.point, end.height, 1e300, 0)
    return is_in_sight(context, end, target)


@kernel
def walk_into_range(context: Context, target: TargetState) -> Vec:
    route = own_route(context)
    desired = walk_route(context, target, route.end, length(unpack(route.short_of)))
    gap = length(target.position - context.agent.position) - target.touch
    return desired if target.hidden else capped(desired, arrival_speed(context, gap, FAST))


@kernel
def on_ground(context: Context, target: TargetState, spot: Location) -> TargetState:
    """A target off the mesh means the nearest spot on it. If that is far, it only stands in."""
    agent, aside = context.agent, length(spot.point - target.position)
    has_body: bint = target.radius > 0 and target.touch > 0
    if not has_body and stands_for(spot, target.position, target.elevation, agent):
        target.elevation = spot.height
        if target.radius > 0:  # neighbours know an agent by its position
            target.touch = aside
        else:
            target.position, target.touch = spot.point, max(0.0, target.touch - aside)
        return target
    level: bint = (
        target.elevation == ANY_FLOOR or abs(target.elevation - spot.height) <= agent.height
    )
    if level and aside <= max(target.touch, target.range) + TOUCHING * agent.radius:
        return target
    target = fixed_point(spot.point)
    target.stands_in = True
    return target


@kernel
def travel(context: Context, target: TargetState, time: float, tolerance: float) -> Vec:
    """Like `arrival`, round whatever is in the way."""
    if may_leap(context) and follows_leaps(context, target):
        return go_by_leaps(context, target, time, tolerance)
    route = own_route(context)
    keep_route(context, target)
    if is_on_mesh(context.filter) and not is_at_range(context, target):
        target = on_ground(context, target, wanted_of(own_trip(context)))
    if is_at_range(context, target):
        return arrival(context, target, time, tolerance)
    if leads_into_range(context, target):
        return walk_into_range(context, target)
    if route.mode == ROUTED and (route.blocked or unpack(route.short_of) != ZERO):
        touch = max(0.0, target.touch - length(unpack(route.short_of)))
        stands_in: bint = route.blocked or target.stands_in
        target = fixed_point(route.end)
        target.stands_in, target.touch = stands_in, touch
    if not is_on_last_leg(route):
        return walk_route(context, target, route.end, 0)
    mark_line(context, context.agent.position, target.position)
    leads: bint = context.intent.way == NO_AIM
    desired = arrival(context, target, time, tolerance)
    context.intent.way = CLEAR_AIM if leads else context.intent.way
    return with_sidesteps(context, desired)
