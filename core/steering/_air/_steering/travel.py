"""Going somewhere by a route through the air, for the behaviours whose side table is ROUTES.

Where the route does not serve, the flyer goes round each obstacle as it comes: round those that
are passing by, and outdoors while a long search has yet to end. Indoors, that would be in vain.
"""

from typing import Final

import cython
from cython import bint, declare, void
from cython.cimports.steering._math.vector import ZERO, Vec, capped, dot, length, unit, unpack
from cython.cimports.steering._navigation.route import (
    NO_ROUTE,
    REVIEW,
    ROUTED,
    corner_at,
    forget_route,
    is_on_last_leg,
    is_plane,
    pass_corners,
    review_route,
    route_length,
)
from cython.cimports.steering._spatial.edges import QueryFilter, Walls, select_all
from cython.cimports.steering._spatial.walls import is_clear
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
from cython.cimports.steering._steering.detour import WALL_CLEARANCE, round_walls
from cython.cimports.steering._steering.forces import head_for
from cython.cimports.steering._steering.landing import resting_place
from cython.cimports.steering._steering.line_of_sight import sees_past
from cython.cimports.steering._steering.perception import TargetState, fixed_point
from cython.cimports.steering._steering.travel import berth_of, own_route, own_trip

from steering._kernel import kernel

RESIZED: Final[float] = 0.03  # share of its berth; with another, the route is no longer its own
SKIMMING: Final[float] = 0.1  # radii of gap below which a flyer makes off a surface
LIFT: Final[float] = 0.2  # the sine of the angle at which it does so, when they touch
HEAD_ON: Final[float] = 0.7  # that of the angle from which it is meant to meet the surface
LAST_STRETCH: Final[float] = 1.5  # radii
PATIENCE: Final[float] = 0.25  # seconds for which a flyer outdoors hovers, to get its first route


@kernel
def is_near_enough(context: Context, target: TargetState) -> bint:
    """Return whether a route that falls short ends in touch with the target, or in range."""
    route = own_route(context)
    gap = length(target.position - route.end)
    if target.range > 0:
        return gap <= target.range and sees_past(
            context, context.filter, route.end, target.position
        )
    if target.touch == 0 or gap > target.touch + (TOUCHING + 0.2) * context.agent.radius:
        return False
    return sees_past(context, context.filter, route.end, target.position)


@kernel
def keep_route(context: Context, target: TargetState) -> void:
    """Bring the running behaviour's route up to date, and ask the planner for one if need be."""
    trip = own_trip(context)
    agent, route = trip.agent, trip.route
    jump = length(target.position - route.asked)
    leap = 2 * agent.radius + 2 * (agent.max_speed + length(target.velocity)) * context.dt
    if jump > leap or abs(route.berth - berth_of(context)) > RESIZED * route.berth:
        forget_route(route)
        route.berth = berth_of(context)
    route.asked = target.position
    route.age += context.dt
    route.wait -= context.dt
    is_first: bint = route.mode == NO_ROUTE and not route.pending
    due: bint = is_first or route.wait <= 0 or (jump > 0 and agent.calm > 0)
    if due:
        # The first pause spreads the checks of a swarm over the ticks.
        route.wait = REVIEW * (random(context, 0) if is_first else 1.0)
        route.wanted = resting_place(context, target.position)
        review_route(trip, target.touch)
    if route.mode == ROUTED:
        pass_corners(trip, context.dt, due)
    context.stays_awake |= route.pending != 0 or route.version != context.state.walls.version
    if route.pending and not context.trapped:
        context.request = 1 + context.place


@kernel
def is_crossed(context: Context) -> bint:
    """Return whether an obstacle that is passing by lies between the flyer and its aim."""
    walls, passing = declare(Walls[1]), declare(QueryFilter[1])
    walls[0] = context.state.walls[0]
    if walls.tree_count == walls.lasting_count:
        return False
    walls.trees, walls.tree_count = walls.trees + walls.lasting_count, 1
    select_all(passing, walls, context.agent.mask)
    wide = WALL_CLEARANCE * context.agent.radius
    return not is_clear(passing, context.agent.position, context.intent.aim, wide)


@kernel
def off_surfaces(context: Context, desired: Vec) -> Vec:
    """A way is free even if it leads along a floor. Lift it off, except at its very end."""
    agent, heading = context.agent, unit(desired)
    if not context.wall_count or context.intent.remaining < LAST_STRETCH * agent.radius:
        return desired
    for index in range(context.wall_count):
        normal = unpack(context.walls[index].normal)
        rise = LIFT * (1 - context.walls[index].gap / (SKIMMING * agent.radius))
        if rise > 0 and -HEAD_ON < dot(heading, normal) < rise:
            heading = unit(heading + normal * (rise - dot(heading, normal)))
    return heading * length(desired)


@kernel
def with_detours(context: Context, desired: Vec) -> Vec:
    """Change a velocity toward the aim, if the route does not promise a free way there."""
    agent, route = context.agent, own_route(context)
    if not (route.is_outdoors or is_plane(own_trip(context)) or is_crossed(context)):
        agent.detour.memory = 0
        context.intent.way = context.intent.way if route.is_cut else CLEAR_AIM
        return off_surfaces(context, desired)
    desired = round_walls(context, desired, 0, agent.detour)
    if agent.detour.memory > 0:
        context.intent.aim = unit(desired) * length(context.intent.aim)
    return desired


@kernel
def hovers(context: Context) -> bint:
    route = own_route(context)
    is_patient: bint = route.age < PATIENCE or not route.is_outdoors
    return route.mode == NO_ROUTE and is_patient and not is_plane(own_trip(context))


@kernel
def fly_route(context: Context, goal: TargetState, after: Vec, beyond: float) -> Vec:
    """Claim a goal, and head for the next corner of a route that is known.

    From the route's end the way goes on toward `after`, and is `beyond` long.
    """
    agent, route = context.agent, own_route(context)
    start = agent.position
    remaining = route_length(route, start) + beyond
    claim_goal(context, goal, remaining, 0)
    shown: cython.int = route.count + (route.beyond == 0) if context.marks else 0
    for index in range(route.next, shown):
        mark_line(context, start, corner_at(route, index))
        start = corner_at(route, index)
    corner = corner_at(route, route.next)
    after = corner_at(route, route.next + 1) if route.next < route.count else after
    offset = corner - agent.position
    turn = corner_speed(context, offset, after - corner, agent.radius)
    speed = min(
        arrival_speed(context, remaining, FAST), braking_speed(context, length(offset), turn)
    )
    leads: bint = context.intent.way == NO_AIM
    desired = head_for(context, offset, speed)
    return with_detours(context, desired) if leads else desired


@kernel
def is_at_range(context: Context, target: TargetState) -> bint:
    """Return whether the flyer sees a target with a range, and needs no route for what is left."""
    if target.range == 0 or target.hidden:
        return False
    return length(target.position - context.agent.position) <= target.touch + context.agent.radius


@kernel
def travel(context: Context, target: TargetState, time: float, tolerance: float) -> Vec:
    """Like `arrival`, round whatever is in the way."""
    agent, route = context.agent, own_route(context)
    keep_route(context, target)
    if is_at_range(context, target):
        return arrival(context, target, time, tolerance)
    if hovers(context):
        claim_goal(context, target, length(route.wanted - agent.position), 0)
        return ZERO
    if route.mode == ROUTED:
        fails: bint = route.blocked and not is_near_enough(context, target)
        if fails:
            target = fixed_point(route.end)
            target.stands_in = True
        # A target that has moved out of sight is looked for where it was.
        has_left: bint = not fails and length(route.wanted - route.end) > agent.radius
        if not is_on_last_leg(route) or (has_left and not route.blocked):
            desired = fly_route(
                context, target, route.end, length(unpack(route.short_of)) * (not fails)
            )
            gap = length(target.position - agent.position) - target.touch
            slows: bint = target.range > 0 and not target.hidden
            return capped(desired, arrival_speed(context, gap, FAST)) if slows else desired
    mark_line(context, agent.position, target.position)
    leads: bint = context.intent.way == NO_AIM
    desired = arrival(context, target, time, tolerance)
    return with_detours(context, desired) if leads else desired
