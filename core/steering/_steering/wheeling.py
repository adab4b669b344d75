"""Lets a crowd keep its width round a corner, as a marching rank wheels.

The corner is the *pivot*. An agent with another abreast of it on the inner side passes the pivot
one body farther out than that one does. That distance is its *swing*. It heads along the tangent
to that circle, until the straight way on lies outside it. A lone agent has no swing.
"""

from typing import Final

from cython import bint, declare, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    cross,
    dot,
    length,
    length2,
    perp,
    unit,
    unpack,
)
from cython.cimports.steering._navigation.route import (
    ROUTED,
    WALK,
    Trip,
    can_walk_to,
    corner_at,
    leg_from,
)
from cython.cimports.steering._spatial.edges import POST, EdgeSearch, QueryFilter, thickness_of
from cython.cimports.steering._spatial.geometry import closest_on
from cython.cimports.steering._spatial.passage import moved_to, way_cost
from cython.cimports.steering._spatial.surface import copy_at
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import SNUG
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import look_past, offset_to
from cython.cimports.steering._storage.status import FIXED, SOLID, STOPPED

from steering._kernel import kernel

# Times the summed radii:
FILES_APART: Final[float] = 1.25  # so that those who queue do not wait for the next file
ABREAST: Final[float] = 1.5  # how far ahead or behind the other may be
BESIDE: Final[float] = 0.5  # and how far to the side it must be
# Radii:
REACH: Final[float] = 4.0  # from its centre, within which the other's body counts
NARROWING: Final[float] = 0.3  # by which a swing may shrink in a review; a file has gaps
WIDEST: Final[float] = 40.0  # swing
LEAST_ROOM: Final[float] = 1.5  # with less, there is no second file
SAME_WAY: Final[float] = 0.7  # the dot product of two headings that are 45 degrees apart
OUTSIDE: Final[float] = 0.25  # the cosine beyond which a wall is the corner's own
SAME_COST: Final[float] = 1.05  # a swing may lead over ground that costs so many times as much


@kernel
def tangent(to_pivot: Vec, swing: float) -> Vec:
    """Return the direction that just passes a circle. The pivot is on the side of its sign."""
    distance = length(to_pivot)
    sine = clamp(swing / distance, -1, 1) if distance > 0 else 0.0
    return unit(to_pivot) * sqrt(1 - sine * sine) - perp(unit(to_pivot)) * sine


@kernel
def room_outside(context: Context, trip: Trip, outward: Vec) -> float:
    """Return the widest swing that keeps clear of the walls on the outside of the bend."""
    walls, search = declare(QueryFilter[1]), declare(EdgeSearch[1])
    pivot, radius = trip.route.pivot, context.agent.radius
    copy_at(walls, trip.walls, moved_to(trip.walls, trip.walls.here, pivot), radius)
    walls.last_kind, walls.spared = POST, trip.route.wanted
    reach = 4 * radius  # a short search is enough in a door, and a long one is slow there
    while True:
        room = reach
        begin_search(search, walls, pivot, ZERO, reach + radius)
        while next_edge(search):
            offset = closest_on(search.edge, pivot) - pivot
            if dot(offset, outward) > OUTSIDE * length(offset):
                room = min(room, length(offset) - thickness_of(walls, search.edge) - radius)
        if room < reach or reach >= WIDEST * radius:
            return room
        reach = min(3.2 * reach, WIDEST * radius)


@kernel
def swing_beside_others(context: Context, to_pivot: Vec, side: float) -> float:
    """Return the size of the swing that leaves room for those abreast on the inner side."""
    agent, peers = context.agent, context.state.peers
    heading, widest = unpack(peers[context.rank].heading), 0.0
    farthest = look_past(context, REACH * agent.radius)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        peer = peers + other
        if context.near.distances2[index] > farthest:
            continue
        if peer.status & (SOLID | STOPPED | FIXED) != SOLID:
            continue
        offset, radii = offset_to(context, other), agent.radius + peer.radius
        inward = side * cross(heading, offset)
        abreast: bint = abs(dot(heading, offset)) < ABREAST * radii and inward > BESIDE * radii
        if abreast and dot(unpack(peer.heading), heading) > SAME_WAY:
            theirs = side * cross(unpack(peer.heading), to_pivot - offset)
            widest = max(widest, theirs + min(inward, FILES_APART * radii))
    return widest


@kernel
def is_open(trip: Trip, swing: float) -> bint:
    """Return whether the way to where the tangent meets its circle is free, and no dearer."""
    agent, here = trip.agent, trip.walls.here
    to_pivot = trip.route.pivot - agent.position
    far = max(sqrt(max(0.0, length2(to_pivot) - swing * swing)), 2 * agent.radius)
    point = agent.position + tangent(to_pivot, swing) * far
    end = moved_to(trip.walls, here, point)
    if end.point != point or not can_walk_to(trip, end, SNUG, 0):
        return False
    if not trip.walls.walls.ground.priced:
        return True
    usual = way_cost(trip.walls, here, trip.route.pivot) * far
    return way_cost(trip.walls, here, point) * length(to_pivot) <= SAME_COST * usual


@kernel
def has_corner(trip: Trip) -> bint:
    route = trip.route
    is_left: bint = route.mode == ROUTED and route.next < route.count
    return is_left and leg_from(trip, route.next).kind == WALK


@kernel
def turn_at_corner(trip: Trip) -> Vec:
    """Return the direction to the outside of the next bend, times how sharp that is."""
    corner = corner_at(trip.route, trip.route.next)
    onward = corner_at(trip.route, trip.route.next + 1) - corner
    return unit(corner - trip.agent.position) - unit(onward)


@kernel
def side_of_corner(trip: Trip) -> float:
    to_corner = corner_at(trip.route, trip.route.next) - trip.agent.position
    return 1.0 if cross(turn_at_corner(trip), to_corner) > 0 else -1.0


@kernel
def choose_swing(context: Context, trip: Trip) -> void:
    """Review the pivot and the swing."""
    agent, route = trip.agent, trip.route
    side = 1.0 if route.swing > 0 else -1.0
    if route.swing == 0:
        if context.handling or not (agent.solid and has_corner(trip)):
            return
        corner = corner_at(route, route.next)
        route.room = route.room if corner == route.pivot else 0
        route.pivot = corner
        side = side_of_corner(trip)
    if 0 < route.room < LEAST_ROOM * agent.radius:
        route.swing = 0
        return
    to_pivot = route.pivot - agent.position
    swing: float = abs(route.swing) - NARROWING * agent.radius
    swing = min(max(swing, swing_beside_others(context, to_pivot, side)), length(to_pivot))
    is_at_pivot: bint = has_corner(trip) and corner_at(route, route.next) == route.pivot
    if swing > 0.5 * agent.radius and route.room == 0 and is_at_pivot:
        room = room_outside(context, trip, unit(turn_at_corner(trip)))
        route.room = max(room, 0.1 * agent.radius)
    if route.room > 0:
        swing = min(swing, route.room) * (route.room >= LEAST_ROOM * agent.radius)
    route.swing = side * swing if swing > 0.5 * agent.radius and is_open(trip, side * swing) else 0


@kernel
def swing_round(context: Context, trip: Trip, desired: Vec) -> Vec:
    """Turn a velocity along the route onto the tangent, or end the swing if the bend is over."""
    route = trip.route
    aim = corner_at(route, route.next)
    is_over: bint = False
    if aim != route.pivot and length(aim - route.pivot) < abs(route.swing):
        # A blunt or round corner has several points.
        is_over = not has_corner(trip) or side_of_corner(trip) * route.swing < 0
        route.pivot, route.room = aim, 0
    heading = tangent(route.pivot - trip.agent.position, route.swing)
    if is_over or route.swing * cross(heading, desired) <= 0:
        route.swing = route.wait = 0  # the next corner may need one at once
        return desired
    return heading * length(desired)
