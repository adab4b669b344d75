"""Keeps a flyer's route up to date while it flies. planner.py finds the routes."""

from typing import Final

import numpy as np
from cython import bint, declare, void
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    length,
    length2,
    pack,
    unpack,
    upward,
)
from cython.cimports.steering._navigation.airspace import Airspace, open_airspace
from cython.cimports.steering._navigation.route import (
    DIRECT,
    NO_ROUTE,
    REVIEW,
    ROUTE_POINTS,
    ROUTED,
    Route,
    RouteRef,
    Trip,
    corner_at,
    is_plane,
    planned_goal,
)
from cython.cimports.steering._spatial.geometry import FAR
from cython.cimports.steering._spatial.walls import SNUG, is_clear

from steering._kernel import kernel, struct_dtype
from steering._storage.kinds import SideTable

REPLAN: Final[float] = 1.0  # seconds after which a change to the walls is worth a new plan
ROOMY: Final[float] = 1.2  # radii by which an unhindered flyer clears a corner
# Share of the route's length that the target may move before it is planned anew.
DRIFT: Final[float] = 0.2
# A flyer is hindered when it lacks about a third of the velocity that it prefers. It is squared.
HINDERED: Final[float] = 0.1


def _are_sound(routes: np.ndarray) -> bool:
    counts = np.concatenate([routes["count"], routes["next"]])
    return bool(((counts >= 0) & (counts <= ROUTE_POINTS)).all())


ROUTES = SideTable("route", struct_dtype(Route), _are_sound, np.dtype([]))


@kernel
def can_fly_to(trip: Trip, end: Vec, radius: float, short_by: float) -> bint:
    """Obstacles that are passing by do not count."""
    space, move = declare(Airspace[1]), end - trip.agent.position
    open_airspace(space, trip.walls.walls, trip.walls.mask)
    if not is_clear(space.filter, trip.agent.position, move - capped(move, short_by), radius):
        return False
    rest = capped(move, short_by)
    return short_by == 0 or is_clear(space.filter, end - rest, rest - capped(rest, radius), 0)


@kernel
def forget_route(route: RouteRef) -> void:
    """Start anew, as for another target."""
    route.mode, route.age = NO_ROUTE, 0
    route.pending = route.blocked = route.is_cut = route.is_outdoors = route.is_queued = False


@kernel
def route_length(route: RouteRef, start: Vec) -> float:
    total: float = route.beyond
    for index in range(route.next, route.count):
        total += length(corner_at(route, index) - start)
        start = corner_at(route, index)
    return total if route.beyond > 0 else total + length(route.end - start)


@kernel
def review_route(trip: Trip, touch: float) -> void:
    """Go straight if possible. Otherwise ask for a route, unless this one still serves."""
    agent, route, version = trip.agent, trip.route, trip.walls.walls.version
    # A plane keeps to its route until it is past the last bend, as it needs room to turn.
    is_bound: bint = route.mode == ROUTED and is_plane(trip) and route.next < route.count
    if not is_bound and can_fly_to(trip, route.wanted, SNUG * agent.radius, touch):
        forget_route(route)
        route.mode, route.version = DIRECT, version
        route.end, route.short_of, route.beyond = route.wanted, pack(ZERO), 0
        route.count = route.next = 0
    elif route.mode != ROUTED:
        route.pending = route.is_cut = True
    else:
        moved = length(route.wanted - planned_goal(route))
        short_by = touch if route.next == route.count and not route.blocked else 0.0
        corner = corner_at(route, route.next)
        route.is_cut = not can_fly_to(trip, corner, SNUG * agent.radius, short_by)
        route.pending |= (
            moved > DRIFT * route_length(route, agent.position) + 0.01 * agent.radius
            or (route.version != version and route.age > REPLAN)
            or route.is_cut != 0
        )
    route.is_outdoors = route.is_cut != 0 and can_fly_to(trip, agent.position + upward(FAR), 0, 0)


@kernel
def pass_corners(trip: Trip, dt: float, due: bint) -> void:
    """Skip the corners that can be seen past. Far ones are tested only when a review is `due`."""
    agent, route = trip.agent, trip.route
    step = length(agent.velocity) * dt
    preferred = unpack(agent.preferred)
    hindered: bint = length2(preferred - agent.velocity) > HINDERED * length2(preferred)
    while route.next < route.count:
        if route.next + 1 == route.count and route.beyond > 0:
            route.pending = True  # only the first corners of a long route are kept
            return
        distance = length(corner_at(route, route.next) - agent.position)
        if distance > 2 * route.berth + REVIEW * agent.max_speed and not due:
            return
        is_tight: bint = distance < route.berth + step or (hindered and not is_plane(trip))
        radius: float = SNUG * agent.radius if is_tight else ROOMY * route.berth
        on_corner: bint = distance <= max(step, 0.05 * agent.radius)
        if not (on_corner or can_fly_to(trip, corner_at(route, route.next + 1), radius, 0)):
            return
        route.next += 1
