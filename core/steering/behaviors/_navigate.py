"""Following a route round the walls. The navigation layer finds it."""

from typing import Final

import cython
import numpy as np
from cython import bint, pointer
from cython.cimports.steering._math.vector import Vec, dot, length, vec
from cython.cimports.steering._navigation.route import (
    DIRECT,
    NO_ROUTE,
    REVIEW,
    ROUTED,
    RouteRef,
    corner_at,
    pass_corners,
    review_route,
    route_length,
)
from cython.cimports.steering._simulation.context import (
    CLEAR_AIM,
    NO_AIM,
    Context,
    asset,
    mark_line,
    own_route,
    random,
)
from cython.cimports.steering._simulation.perception import fixed_point, locate
from cython.cimports.steering._simulation.progress import claim_goal
from cython.cimports.steering._simulation.state import UNREACHABLE
from cython.cimports.steering._storage.agent import TargetRef
from cython.cimports.steering._storage.rows import RowHeader, pair
from cython.cimports.steering.behaviors._approach import (
    FAST,
    arrival,
    arrival_speed,
    braking_speed,
    corner_speed,
)
from cython.cimports.steering.behaviors._forces import head_for, want

from steering._kernel import kernel, steers
from steering._navigation.route import ROUTES
from steering.behaviors._base import Behavior, own_target
from steering.limits import MAX_POINTS
from steering.settings import Points

# Given points beyond this many are left out of the remaining distance, which bounds its cost.
VIA_HORIZON: Final[int] = 32


class Navigate(Behavior):
    """Finds its own way to the target, round obstacles and tiles, and stops there.

    It uses only gaps that its body fits through. It plans again when it is pushed off its route,
    when the target moves and when obstacles change. If there is no way, it fires `unreachable` once
    and stops at the nearest point. Agents with the same target share one search.
    """

    needs_target = True
    _side_table = ROUTES
    _restarts = ("via",)

    target = own_target("Where to go.")
    via = Points(
        unit="length",
        help="Points to pass in order on the way, such as a route from a navigation mesh.",
    )

    @classmethod
    def _is_sound(cls, rows: np.ndarray) -> bool:
        return bool(((rows["via_next"] >= 0) & (rows["via_next"] <= MAX_POINTS)).all())


Row = cython.struct(
    head=RowHeader,
    target=TargetRef,
    via=cython.int,
    via_next=cython.int,
    told=cython.int,  # has fired `unreachable`
    wait=cython.float,  # seconds to the next review
)


@kernel
def head_for_corner(context: Context, corner: Vec, after: Vec, remaining: float) -> Vec:
    offset = corner - context.agent.position
    turn = corner_speed(context, offset, after - corner, context.agent.radius)
    speed = braking_speed(context, length(offset), turn)
    return head_for(context, offset, min(arrival_speed(context, remaining, FAST), speed))


@kernel
def follow_route(context: Context, route: RouteRef, touch: float) -> Vec:
    end = fixed_point(route.end)
    end.stands_in = route.blocked
    context.stays_awake |= route.version != context.state.walls.version
    if route.next >= route.count:
        end.touch = max(0.0, touch - length(route.end - route.goal))
        return arrival(context, end, FAST, 0)
    start = context.agent.position
    remaining = route_length(route, start)
    claim_goal(context, end, remaining, 0)
    shown: cython.int = route.count + (route.beyond == 0) if context.marks else 0
    for index in range(route.next, shown):
        mark_line(context, start, corner_at(route, index))
        start = corner_at(route, index)
    corner, after = corner_at(route, route.next), corner_at(route, route.next + 1)
    return head_for_corner(context, corner, after, remaining)


@kernel
def passes_via(context: Context, row: pointer[Row], goal: Vec) -> bint:
    """Skip the given points that have been passed. Returns whether any is left."""
    agent = context.agent
    table = asset(context, row.via)
    near = agent.radius + length(agent.velocity) * context.dt
    while row.via_next < table.rows:
        point = pair(table, row.via_next)
        after = pair(table, row.via_next + 1) if row.via_next + 1 < table.rows else goal
        offset = point - agent.position
        # A route from a mesh may touch the very corner of a wall, which a body cannot.
        if length(offset) > (1.5 * near if dot(offset, after - point) < 0 else near):
            return True
        row.via_next += 1
    return False


@kernel
def follow_via(context: Context, row: pointer[Row], goal: Vec) -> Vec:
    table = asset(context, row.via)
    start = context.agent.position
    remaining = 0.0
    for index in range(row.via_next, min(table.rows, row.via_next + VIA_HORIZON)):
        mark_line(context, start, pair(table, index))
        remaining += length(pair(table, index) - start)
        start = pair(table, index)
    remaining += length(goal - start)
    claim_goal(context, fixed_point(goal), remaining, 0)
    after = pair(table, row.via_next + 1) if row.via_next + 1 < table.rows else goal
    return head_for_corner(context, pair(table, row.via_next), after, remaining)


@kernel
def is_review_due(context: Context, row: pointer[Row], route: RouteRef, moved: bint) -> bint:
    row.wait -= context.dt
    if route.mode == NO_ROUTE and not route.pending:
        row.wait = REVIEW * random(context, 0)  # spreads the checks of a crowd over the ticks
        return True
    due: bint = row.wait <= 0 or (moved and context.agent.calm > 0)
    row.wait = REVIEW if due else row.wait
    return due


@steers(Navigate)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent, route = context.agent, own_route(context)
    target = locate(context, row.target)
    if not target.found:
        route.mode = NO_ROUTE
        route.pending = row.told = False
        return 0
    jump = length(target.position - route.wanted)
    route.wanted = target.position
    if passes_via(context, row, target.position):
        route.mode = NO_ROUTE
        return want(context, follow_via(context, row, target.position))
    if jump > 2 * agent.radius + 2 * (agent.max_speed + length(target.velocity)) * context.dt:
        route.mode = NO_ROUTE
        route.pending = row.told = False
    route.age += context.dt
    due = is_review_due(context, row, route, jump > 0)
    if due:
        review_route(route, agent, context.filter, target.touch)
    leads: bint = context.intent.way == NO_AIM
    desired = vec(0, 0)
    if route.mode == ROUTED:
        pass_corners(route, agent, context.filter, context.dt, due)
        context.events |= UNREACHABLE if route.blocked and not row.told else 0
        row.told = route.blocked
        desired = follow_route(context, route, target.touch)
    elif route.mode == DIRECT:
        row.told = False
        mark_line(context, agent.position, target.position)
        desired = arrival(context, target, FAST, 0)
    else:
        claim_goal(context, target, length(target.position - agent.position), 0)
    if leads:
        context.intent.way = CLEAR_AIM
    if route.pending:
        context.stays_awake = True
        context.request = route
    return want(context, desired)
