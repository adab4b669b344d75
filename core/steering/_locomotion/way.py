"""The route that a car follows, in the form that its search for a manoeuvre needs."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._locomotion.way import Way
from cython.cimports.steering._math.vector import ZERO, Vec, cross, dot, length, unit, unpack
from cython.cimports.steering._navigation.route import (
    LINK,
    NO_ROUTE,
    corner_at,
    leg_from,
    trip_at,
)
from cython.cimports.steering._steering.context import CLEAR_AIM, Context
from cython.cimports.steering._steering.parking import Parking
from cython.cimports.steering._storage.orders import is_marching
from cython.cimports.steering._storage.rows import kind_at
from cython.cimports.steering._storage.status import HIDDEN, STOPPED

from steering._kernel import kernel

ON_GOAL: Final[float] = 0.2  # radii by which a plan may miss a goal
ON_PLACE: Final[float] = 0.3  # and a place beside others
LAST_STRETCH: Final[float] = 2.0  # radii before a link or a point to pass, which need no plan
ON_ROUTE: Final[float] = 0.9  # cosine of the angle within which no other behaviour turns it away


@kernel
def follows_route(context: Context) -> bint:
    """Return whether a route to a goal that stands is all that steers the agent."""
    intent, tables = cython.address(context.intent), context.state.tables
    if not intent.has_goal or intent.way != CLEAR_AIM or intent.carried != ZERO:
        return False
    if not kind_at(tables, context.agent, intent.leader).side_rows:
        return False
    if is_marching(tables, context.slot) or context.agent.progress & HIDDEN:
        return False
    return dot(unit(unpack(intent.preferred)), unit(intent.aim)) > ON_ROUTE


@kernel
def add_point(way: pointer[Way], point: Vec) -> void:
    way.points[way.count] = point
    way.count += 1


@kernel
def measure_way(way: pointer[Way]) -> void:
    rest = 0.0
    for index in range(way.count - 1, -1, -1):
        way.rests[index] = rest
        rest += length(way.points[index] - way.points[index - 1]) if index else 0.0


@kernel
def has_passed(context: Context, corner: Vec, after: Vec) -> bint:
    """A route may keep a corner that a car has gone by on the far side of a channel."""
    agent, onward = context.agent, after - corner
    return dot(onward, agent.position - corner) > 0 and dot(onward, agent.facing) > 0


@kernel
def add_route(context: Context, way: pointer[Way]) -> void:
    agent = context.agent
    trip = trip_at(context.state.tables, agent, context.intent.leader, context.filter)
    route = trip.route
    if route.mode == NO_ROUTE or route.sidetracked > 0:
        return
    is_whole: bint = route.beyond == 0 or route.next >= route.count
    for index in range(route.next, route.count):
        corner = corner_at(route, index)
        may_skip: bint = way.count == 0 and not way.can_reverse
        may_skip &= index + 1 < route.count or (is_whole and leg_from(trip, index).kind != LINK)
        if not (may_skip and has_passed(context, corner, corner_at(route, index + 1))):
            add_point(way, corner - agent.position)
        is_whole &= leg_from(trip, index).kind != LINK
    if is_whole:
        end = route.end - agent.position if route.next < route.count else context.intent.aim
        add_point(way, end)
        way.stops = length(agent.position + end - agent.goal) < agent.radius


@kernel
def read_way(
    context: Context, parking: pointer[Parking], can_reverse: bint, way: pointer[Way]
) -> bint:
    """Fill in the way, and return whether there is enough of one to plan for."""
    agent = context.agent
    way.count = way.marks = 0
    way.stops, way.in_lane, way.can_reverse = False, False, can_reverse
    way.slack = (ON_PLACE if parking.count else ON_GOAL) * agent.radius
    if agent.progress & STOPPED or not follows_route(context):
        return False
    if parking.count:
        for index in range(parking.count):
            add_point(way, parking.points[index])
        way.marks, way.stops = way.count, True
    elif not context.intent.has_room:  # its aim slides round a target, and a plan would lag
        add_route(context, way)
    measure_way(way)
    least = way.slack if way.stops else LAST_STRETCH * agent.radius
    return way.count > 0 and length(way.points[0]) + way.rests[0] > least


@kernel
def leg_at(way: pointer[Way], leg: cython.int, point: Vec) -> cython.int:
    """Return the next corner of one who has come from `leg` to a point, if no wall hides it."""
    while leg + 1 < way.count:
        corner = way.points[leg]
        before, after = (
            corner - (way.points[leg - 1] if leg else ZERO),
            way.points[leg + 1] - corner,
        )
        is_outside: bint = cross(after, point - corner) * cross(before, after) < 0
        is_beyond: bint = dot(unit(before) + unit(after), point - corner) > 0
        if not (is_beyond or (is_outside and leg >= way.marks)):
            break
        leg += 1
    return leg


@kernel
def aim_from(way: pointer[Way], leg: cython.int, point: Vec, lead: float) -> Vec:
    """Return the offset from a point to its next corner, but at least `lead` along the way."""
    aim = way.points[leg]
    lead -= length(aim - point)
    while lead > 0 and leg + 1 < way.count:
        leg += 1
        onward = way.points[leg] - aim
        aim += unit(onward) * min(lead, length(onward))
        lead -= length(onward)
    return aim - point
