"""Keeps an agent's route up to date while it walks. planner.py finds the routes."""

from typing import Final

import numpy as np
from cython import bint, declare, void
from cython.cimports.steering._math.vector import Vec, capped, length, length2, pack, unpack
from cython.cimports.steering._navigation.route import (
    DIRECT,
    NO_ROUTE,
    REVIEW,
    ROUTE_POINTS,
    ROUTED,
    SNUG,
    WARY,
    Route,
    RouteRef,
    barrier_of,
    corner_at,
    crosses_barrier,
    planned_goal,
    start_route,
)
from cython.cimports.steering._spatial.edges import POST, Filter, QueryFilter
from cython.cimports.steering._spatial.walls import is_clear
from cython.cimports.steering._storage.agent import AgentRef

from steering._kernel import kernel, struct_dtype
from steering._storage.kinds import SideTable

REPLAN: Final[float] = 1.0  # seconds after which a change to the walls is worth a new plan
# The same for an agent that waits at a gate, which may be open only briefly.
REPLAN_AT_GATE: Final[float] = 0.25
JAM_MEMORY: Final[float] = 30.0  # seconds on one plan after which a jam is forgotten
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
def can_walk_to(point: Vec, route: RouteRef, agent: AgentRef, walls: Filter, radii: float) -> bint:
    if crosses_barrier(barrier_of(route), unpack(route.barrier_half), agent.position, point):
        return False
    with_posts = declare(QueryFilter[1])
    with_posts[0] = walls[0]
    if agent.solid and not route.through_posts:
        with_posts.last_kind, with_posts.spared = POST, route.wanted
    return is_clear(with_posts, agent.position, point - agent.position, radii * agent.radius)


@kernel
def is_committed(route: RouteRef) -> bint:
    """Return whether the agent keeps to this way round, even if a shorter one opens."""
    has_corners: bint = route.mode == ROUTED and route.next < route.count
    return route.setbacks >= WARY and has_corners and not route.blocked


@kernel
def forget_route(route: RouteRef) -> void:
    """Start anew, as for another target."""
    route.mode = NO_ROUTE
    route.pending = route.blocked = route.jammed = route.through_posts = route.setbacks = 0
    route.barrier_half = pack(0)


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
    if route.age > JAM_MEMORY:
        route.barrier_half = pack(0)
    touched = route.wanted - capped(route.wanted - agent.position, touch)
    may_change: bint = not (is_committed(route) or route.through_posts)
    if may_change and can_walk_to(touched, route, agent, walls, SNUG):
        route.mode = DIRECT
        start_route(route, route.wanted)
        route.pending = route.blocked = False
        route.version = walls.walls.version
    elif route.mode != ROUTED:
        route.pending = True
    else:
        at_gate: bint = route.blocked and route.setbacks >= WARY
        outdated: bint = route.version != walls.walls.version and not is_committed(route)
        moved = length(route.wanted - planned_goal(route))
        route.pending |= (
            moved > DRIFT * route_length(route, agent.position) + 0.01 * agent.radius
            or (outdated and route.age > (REPLAN_AT_GATE if at_gate else REPLAN))
            or not can_walk_to(corner_at(route, route.next), route, agent, walls, SNUG)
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
        if (
            not due or is_committed(route)
        ) and distance > 2 * agent.radius + REVIEW * agent.max_speed:
            return
        radii = SNUG if hindered or distance < agent.radius + step else ROOMY
        on_corner: bint = distance <= max(step, 0.05 * agent.radius)
        if not (
            on_corner or can_walk_to(corner_at(route, route.next + 1), route, agent, walls, radii)
        ):
            return
        route.next += 1
