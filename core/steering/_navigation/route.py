"""Keeps an agent's route up to date while it walks. planner.py finds the routes."""

from typing import Final

import numpy as np
from cython import bint, void
from cython.cimports.steering._math.vector import Vec, capped, length, length2, unpack
from cython.cimports.steering._navigation.route import (
    DIRECT,
    REVIEW,
    ROUTE_POINTS,
    ROUTED,
    Route,
    RouteRef,
    corner_at,
)
from cython.cimports.steering._spatial.edges import Filter
from cython.cimports.steering._spatial.walls import is_clear
from cython.cimports.steering._storage.agent import AgentRef

from steering._kernel import kernel, struct_dtype
from steering._storage.kinds import SideTable

REPLAN: Final[float] = 1.0  # seconds after which a change to the walls is worth a new plan
SNUG: Final[float] = 0.97  # radii; a body that touches a wall still fits past it
ROOMY: Final[float] = 1.25  # radii by which an unhindered agent clears a corner
# Share of the route's length that the target may move before it is planned anew.
DRIFT: Final[float] = 0.2
# An agent is hindered when it lacks about a third of the velocity that it prefers. It is squared.
HINDERED: Final[float] = 0.1


def _are_sound(routes: np.ndarray) -> bool:
    counts = np.concatenate([routes["count"], routes["next"]])
    return bool(((counts >= 0) & (counts <= ROUTE_POINTS)).all())


ROUTES = SideTable("route", struct_dtype(Route), _are_sound)


@kernel
def can_walk_to(point: Vec, agent: AgentRef, walls: Filter, radii: float) -> bint:
    return is_clear(walls, agent.position, point - agent.position, radii * agent.radius)


@kernel
def route_length(route: RouteRef, start: Vec) -> float:
    total = route.beyond
    for index in range(route.next, route.count):
        total += length(corner_at(route, index) - start)
        start = corner_at(route, index)
    return total if route.beyond > 0 else total + length(route.end - start)


@kernel
def review_route(route: RouteRef, agent: AgentRef, walls: Filter, touch: float) -> void:
    """Go straight if possible. Otherwise ask for a route, unless this one still serves."""
    offset = route.wanted - agent.position
    if can_walk_to(route.wanted - capped(offset, touch), agent, walls, SNUG):
        route.mode = DIRECT
        route.pending = route.blocked = False
    elif route.mode != ROUTED:
        route.pending = True
    else:
        moved = length(route.wanted - route.goal)
        route.pending |= (
            moved > DRIFT * route_length(route, agent.position) + 0.01 * agent.radius
            or (route.version != walls.walls.version and route.age > REPLAN)
            or not can_walk_to(corner_at(route, route.next), agent, walls, SNUG)
        )


@kernel
def pass_corners(route: RouteRef, agent: AgentRef, walls: Filter, dt: float, due: bint) -> void:
    """Skip the corners that can be seen past. Far ones are tested only when a review is `due`."""
    step = length(agent.velocity) * dt
    preferred = unpack(agent.preferred)
    hindered: bint = length2(preferred - agent.velocity) > HINDERED * length2(preferred)
    while route.next < route.count:
        if route.next + 1 == route.count and route.beyond > 0:
            route.pending = True  # only the first corners of a long route are kept
            return
        distance = length(corner_at(route, route.next) - agent.position)
        if not due and distance > 2 * agent.radius + REVIEW * agent.max_speed:
            return
        radii = SNUG if hindered or distance < agent.radius + step else ROOMY
        on_corner: bint = distance <= max(step, 0.05 * agent.radius)
        if not (on_corner or can_walk_to(corner_at(route, route.next + 1), agent, walls, radii)):
            return
        route.next += 1
