"""The route that a car follows, in the form that its search for a manoeuvre needs."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._locomotion.way import Way
from cython.cimports.steering._math.vector import ZERO, Vec, cross, dot, length, unit, unpack
from cython.cimports.steering._navigation.route import LINK, NO_ROUTE, corner_at, leg_from, trip_at
from cython.cimports.steering._steering.context import CLEAR_AIM, Context
from cython.cimports.steering._steering.parking import Parking
from cython.cimports.steering._storage.orders import is_marching
from cython.cimports.steering._storage.rows import kind_at
from cython.cimports.steering._storage.status import HIDDEN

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
def read_way(context: Context, parking: pointer[Parking], way: pointer[Way]) -> bint:
    """Fill in the way, and return whether there is one."""
    agent = context.agent
    if not follows_route(context):
        return False
    if parking.count:
        for index in range(parking.count):
            add_point(way, parking.points[index])
        way.marks, way.stops, way.slack = way.count, True, ON_PLACE * agent.radius
        measure_way(way)
        return length(way.points[0]) + way.rests[0] > way.slack
    trip = trip_at(context.state.tables, agent, context.intent.leader, context.filter)
    route = trip.route
    if route.mode == NO_ROUTE or route.sidetracked > 0:
        return False
    goes_on: bint = route.beyond == 0 or route.next >= route.count
    for index in range(route.next, route.count):
        add_point(way, corner_at(route, index) - agent.position)
        goes_on &= leg_from(trip, index).kind != LINK
    if goes_on:
        is_last: bint = way.count == 0
        add_point(way, context.intent.aim if is_last else route.end - agent.position)
        way.stops = length(way.points[way.count - 1] + agent.position - agent.goal) < agent.radius
    way.slack = ON_GOAL * agent.radius
    measure_way(way)
    return way.stops or length(way.points[0]) + way.rests[0] > LAST_STRETCH * agent.radius


@kernel
def leg_at(way: pointer[Way], leg: cython.int, point: Vec) -> cython.int:
    """Return the next corner of one who has come from `leg` to a point, judged without the walls."""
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
    """Return the offset from a point to its next corner, or along the way if that is within `lead`."""
    aim = way.points[leg]
    lead -= length(aim - point)
    while lead > 0 and leg + 1 < way.count:
        leg += 1
        onward = way.points[leg] - aim
        aim += unit(onward) * min(lead, length(onward))
        lead -= length(onward)
    return aim - point
