"""Keeps a car that cannot reverse to its own half of a channel, while others come toward it.

Two that meet nose to nose stay there for ever, so they must not wait to see who makes way.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._locomotion.arcs import planning_horizon
from cython.cimports.steering._locomotion.traffic import (
    RoadUser,
    Traffic,
    overlap_with,
    track_length,
)
from cython.cimports.steering._locomotion.way import Way, add_point, aim_from, measure_way
from cython.cimports.steering._math.vector import ZERO, Vec, cross, dot, length, perp, unit, unpack
from cython.cimports.steering._spatial.edges import Filter, QueryFilter
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.walls import SNUG, sweep
from cython.cimports.steering._steering.context import Context

from steering._kernel import kernel

MARKS: Final[int] = 4  # points of its lane that replace the start of its route
SPACING: Final[float] = 0.4  # share of a plan's length between them
FROM_MIDDLE: Final[float] = 1.6  # radii from the middle of the channel to its centre
FROM_BANK: Final[float] = 0.3  # radii of gap
# Two need this many times the root of turning radius times distance to change sides.
CROSSING: Final[float] = 3.5
IN_FILE: Final[float] = 0.5  # cosine of the angle within which another goes its way
NO_CHANNEL: Final[float] = 1e300
STANDING: Final[float] = 0.2  # share of top speed below which it steers round an oncoming one
WIDEST: Final[float] = 0.5  # share of its track's length; beyond that, a bank does not confine it


@kernel
def meets_traffic(traffic: pointer[Traffic], heading: Vec) -> bint:
    for index in range(traffic.count):
        user: pointer[RoadUser] = traffic.users + index
        is_past: bint = dot(user.offset, heading) < -user.radii
        is_past |= dot(user.heading, user.offset) > user.radii
        if dot(user.heading, heading) < 0 and not is_past:
            return True
    return False


@kernel
def passing_side(context: Context, traffic: pointer[Traffic], heading: Vec) -> float:
    """Return 1 for the common hand, or -1 if it is too late for a pair to cross over to that.

    More than two could not agree on it.
    """
    user: pointer[RoadUser] = cython.NULL
    for index in range(traffic.count):
        if traffic.users[index].heading != ZERO:
            if user:
                return 1
            user = traffic.users + index
    turning_radius = context.handling.turning_radius
    drift = unit(user.velocity) - unit(context.agent.velocity)
    aside = cross(heading, user.offset + drift * turning_radius)
    if aside < user.radii / 2:
        return 1
    crossing = CROSSING * sqrt(turning_radius * (aside + user.radii))
    return -1 if dot(user.offset, heading) < user.radii + crossing else 1


@kernel
def shift_to_lane(context: Context, walls: Filter, point: Vec, right: Vec) -> float:
    """Return how far to the right of a point its lane is, or NO_CHANNEL."""
    agent, reach = context.agent, WIDEST * track_length(context)
    start = agent.position + point
    to_right = reach * sweep(walls, start, right * reach, SNUG * agent.radius).share
    to_left = reach * sweep(walls, start, right * -reach, SNUG * agent.radius).share
    if max(to_left, to_right) > reach:
        return NO_CHANNEL
    shift = max(0.0, (to_right - to_left) / 2 + FROM_MIDDLE * agent.radius)
    return min(shift, to_right - FROM_BANK * agent.radius)


@kernel
def order_in_file(context: Context, traffic: pointer[Traffic], way: pointer[Way]) -> void:
    """It follows those who are ahead of it. In its lane, it makes way for nobody."""
    if way.count == 0:
        return
    heading = unit(way.points[0])
    for index in range(traffic.count):
        user: pointer[RoadUser] = traffic.users + index
        oncoming: bint = dot(user.heading, heading) < 0
        if not (way.in_lane or dot(user.heading, heading) > IN_FILE):
            continue
        if index == traffic.pusher:
            traffic.pusher, traffic.place.origin, traffic.place.lag = -1, context.slot, 0
        is_ahead: bint = dot(user.offset, heading + user.heading) > 0
        user.is_firm |= oncoming and length(user.velocity) < STANDING * context.agent.max_speed
        user.goes_first = user.track != cython.NULL and is_ahead and not (oncoming or user.is_firm)
        if user.goes_first:
            user.covers = overlap_with(context, user, ZERO, heading, False).depth > 0


@kernel
def point_on(way: pointer[Way], along: float) -> Vec:
    if along < length(way.points[0]):
        return unit(way.points[0]) * along
    return aim_from(way, 0, ZERO, along)


@kernel
def keep_to_side(context: Context, traffic: pointer[Traffic], way: pointer[Way]) -> void:
    """Replace the start of the way with its lane, if it meets traffic between two banks."""
    if way.count == 0 or way.marks or not meets_traffic(traffic, unit(way.points[0])):
        return
    route, walls = declare(Way[1]), declare(QueryFilter[1])
    route[0], walls[0] = way[0], context.filter[0]
    spacing, total = SPACING * planning_horizon(context), length(way.points[0]) + way.rests[0]
    way.count = 0
    along = 0.0
    side = passing_side(context, traffic, unit(route.points[0]))
    confined: bint = False
    # It needs the last stretch to get to its goal. Of a long bend it may know only the start.
    usable = total - planning_horizon(context) if route.stops else total
    spacing = spacing if route.stops else min(spacing, 0.99 * total)
    while way.count < MARKS and along + spacing < usable:
        along += spacing
        before, after = point_on(route, along - spacing / 2), point_on(route, along + spacing / 2)
        point, right = point_on(route, along), perp(unit(after - before)) * side
        walls.here = moved_to(walls, walls.here, context.agent.position + before)
        walls.here = moved_to(walls, walls.here, context.agent.position + point)
        shift = shift_to_lane(context, walls, point, right)
        confined |= shift < NO_CHANNEL
        add_point(way, point + right * shift if shift < NO_CHANNEL else point)
    if not confined:
        way[0] = route[0]
        return
    way.marks, way.in_lane = way.count, True
    for index in range(route.count):
        if total - route.rests[index] > along + spacing / 2:
            add_point(way, route.points[index])
    measure_way(way)


@kernel
def within_banks(context: Context, wanted: Vec) -> Vec:
    """Limit a swerve from its preferred way to one that it has room to turn back from."""
    agent, heading = context.agent, unit(unpack(context.intent.preferred))
    reach = 2 * context.handling.turning_radius
    if agent.wall_gap > reach + agent.radius or heading == ZERO:
        return wanted
    side = perp(heading) * (1 if cross(heading, wanted) > 0 else -1)
    share = sweep(context.filter, agent.position, side * reach, agent.radius).share
    cosine = 1 - share
    if share > 1 or dot(unit(wanted), heading) > cosine:
        return wanted
    limit = heading * cosine + side * sqrt(1 - cosine * cosine)
    return limit * max(0.0, dot(wanted, limit))
