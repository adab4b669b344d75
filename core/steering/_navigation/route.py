"""Keeps an agent's route up to date while it walks. planner.py finds the routes."""

from typing import Final

import numpy as np
from cython import bint, declare, void
from cython.cimports.steering._math.scalar import ANY_FLOOR
from cython.cimports.steering._math.vector import ZERO, Vec, capped, length, length2, pack, unpack
from cython.cimports.steering._navigation.route import (
    DIRECT,
    MAX_SETBACKS,
    NO_ROUTE,
    REVIEW,
    ROUTE_POINTS,
    ROUTED,
    WALK,
    WARY,
    Floors,
    Route,
    RouteRef,
    Trip,
    barrier_of,
    corner_at,
    corner_of,
    crosses_barrier,
    leg_from,
    minds_posts,
    planned_goal,
    start_route,
    wanted_of,
)
from cython.cimports.steering._spatial.edges import (
    POST,
    Location,
    QueryFilter,
    leave_out_passing,
    select_for_route,
)
from cython.cimports.steering._spatial.passage import is_cheapest, moved_to, passes, saves_cost
from cython.cimports.steering._spatial.surface import BORDER_GAP, nearest_location
from cython.cimports.steering._spatial.walls import SNUG
from cython.cimports.steering._storage.agent import AgentRef

from steering._kernel import kernel, struct_dtype
from steering._storage.kinds import SideTable

REPLAN: Final[float] = 1.0  # seconds after which a change to the walls is worth a new plan
# The same for an agent that waits at a gap, which may be open only briefly.
REPLAN_AT_GAP: Final[float] = 0.25
# Seconds for which the walls must not change before a wary agent tries a shorter way again. Each
# setback doubles that. Where they never rest, it tries after this many times as long.
DISTRUST: Final[float] = 3.0
BUSY_WORLD: Final[float] = 3.0
JAM_MEMORY: Final[float] = 30.0  # seconds on one plan after which a jam is forgotten
ROOMY: Final[float] = 1.25  # radii by which an unhindered agent clears a corner
# Share of the route's length that the target may move before it is planned anew.
DRIFT: Final[float] = 0.2
# An agent is hindered when it lacks about a third of the velocity that it prefers. It is squared.
HINDERED: Final[float] = 0.1
# Radii of way that are too short for costs to matter. Near a corner it is less, unless in a crowd.
SHORT_WAY: Final[float] = 2.0
AT_CORNER: Final[float] = 0.5
MARGIN: Final[float] = 2.0  # radii beside a mesh; its baker has cut about one off the floor
SAME_FLOOR: Final[float] = 0.25  # share of the agent's height that a target may be off its floor


def _are_sound(routes: np.ndarray) -> bool:
    counts = np.concatenate([routes["count"], routes["next"]])
    return bool(((counts >= 0) & (counts <= ROUTE_POINTS)).all())


ROUTES = SideTable("route", struct_dtype(Route), _are_sound, struct_dtype(Floors))


@kernel
def can_walk_to(trip: Trip, end: Location, radii: float, short_by: float) -> bint:
    agent, route = trip.agent, trip.route
    stop = end.point - capped(end.point - agent.position, short_by)
    if crosses_barrier(barrier_of(route), unpack(route.barrier_half), agent.position, stop):
        return False
    with_posts = declare(QueryFilter[1])
    with_posts[0] = trip.walls[0]
    select_for_route(with_posts, route.keys, route.wary)
    if minds_posts(agent) and not route.through_posts:
        with_posts.last_kind, with_posts.spared = POST, route.wanted
    if not route.minds_passing:
        leave_out_passing(with_posts)
    return passes(with_posts, trip.walls.here, end, radii * agent.radius, short_by)


@kernel
def is_committed(route: RouteRef) -> bint:
    """Return whether the agent keeps to this way round, even if a shorter one opens."""
    has_corners: bint = route.mode == ROUTED and route.next < route.count
    if route.setbacks < WARY or route.blocked or not has_corners:
        return False
    distrust = DISTRUST * (1 << (min(route.setbacks, MAX_SETBACKS) - WARY))
    return route.quiet < distrust and route.age < BUSY_WORLD * distrust


@kernel
def forget_route(route: RouteRef) -> void:
    """Start anew, as for another target."""
    route.mode = NO_ROUTE
    route.pending = route.blocked = route.jammed = route.through_posts = route.setbacks = 0
    route.swing = route.sidetracked = 0
    route.barrier_half = pack(ZERO)


@kernel
def route_length(route: RouteRef, start: Vec) -> float:
    total = route.beyond
    for index in range(route.next, route.count):
        total += length(corner_at(route, index) - start)
        start = corner_at(route, index)
    return total if route.beyond > 0 else total + length(route.end - start)


@kernel
def find_floor(trip: Trip, point: Vec, height: float) -> Location:
    """Return the location on the mesh that a target stands for. It is found from the last one."""
    agent, floors, ground = trip.agent, trip.floors, trip.walls.walls.ground
    known: bint = (
        floors.version == ground.version and 0 <= floors.wanted.polygon < ground.still_count
    )
    same_height: bint = height == ANY_FLOOR or height == floors.asked_height
    if known and floors.asked == point and same_height:
        return floors.wanted
    known = known and length(point - floors.asked) < SHORT_WAY * agent.radius
    if known:
        floors.wanted = moved_to(trip.walls, floors.wanted, point)
        rise = 0.0 if height == ANY_FLOOR else floors.wanted.height - height
        known = floors.wanted.point == point and abs(rise) < SAME_FLOOR * agent.height
    if not known:
        gap = 2 * BORDER_GAP * agent.radius
        floors.wanted = nearest_location(trip.walls, point, height, 1e300, gap)
    floors.asked, floors.version = point, ground.version
    floors.asked_height = floors.wanted.height if height == ANY_FLOOR else height
    return floors.wanted


@kernel
def stands_for(spot: Location, point: Vec, height: float, agent: AgentRef) -> bint:
    """Return whether an agent at the location that is nearest to a point has reached that point.

    A point under the ground is reached, as game code often leaves the elevation at 0.
    """
    too_high: bint = height != ANY_FLOOR and height > spot.height + agent.height
    return length(spot.point - point) <= MARGIN * agent.radius and not too_high


@kernel
def may_go_straight(trip: Trip, touch: float) -> bint:
    if is_committed(trip.route) or trip.route.through_posts:
        return False
    if not can_walk_to(trip, wanted_of(trip), SNUG, touch):
        return False
    near: bint = length(trip.route.wanted - trip.agent.position) < SHORT_WAY * trip.agent.radius
    return near or is_cheapest(trip.walls, trip.walls.here, trip.route.wanted)


@kernel
def review_route(trip: Trip, touch: float) -> void:
    """Go straight if possible. Otherwise ask for a route, unless this one still serves."""
    agent, route, version = trip.agent, trip.route, trip.walls.walls.version
    route.quiet, route.seen = route.quiet + REVIEW if route.seen == version else 0, version
    route.minds_passing &= trip.walls.walls.passing_branches > 0
    if route.age > JAM_MEMORY:
        route.barrier_half = pack(ZERO)
    if may_go_straight(trip, touch):
        route.mode = DIRECT
        start_route(trip, wanted_of(trip))
        route.pending = route.blocked = False
        route.version = version
    elif route.mode != ROUTED:
        route.pending = True
    else:
        at_gap: bint = route.blocked and route.setbacks >= WARY
        has_changed: bint = route.version != version or route.minds_passing
        outdated: bint = has_changed and not is_committed(route)
        moved = length(route.wanted - planned_goal(route))
        route.pending |= (
            moved > DRIFT * route_length(route, agent.position) + 0.01 * agent.radius
            or (outdated and route.age > (REPLAN_AT_GAP if at_gap else REPLAN))
            or not can_walk_to(trip, corner_of(trip, route.next), SNUG, 0)
        )


@kernel
def can_skip_corner(trip: Trip, distance: float, step: float, hindered: bint) -> bint:
    route, radius = trip.route, trip.agent.radius
    after = corner_of(trip, route.next + 1)
    if not can_walk_to(trip, after, SNUG if hindered or distance < radius + step else ROOMY, 0):
        return False
    if distance < (SHORT_WAY if hindered else AT_CORNER) * radius + step:
        return True
    return saves_cost(trip.walls, trip.walls.here, corner_at(route, route.next), after.point)


@kernel
def pass_corners(trip: Trip, dt: float, due: bint) -> void:
    """Skip the corners that can be seen past. Far ones are tested only when a review is `due`."""
    agent, route = trip.agent, trip.route
    step = length(agent.velocity) * dt
    preferred = unpack(agent.preferred)
    hindered: bint = length2(preferred - agent.velocity) > HINDERED * length2(preferred)
    while route.next < route.count and leg_from(trip, route.next).kind == WALK:
        if route.next + 1 == route.count and route.beyond > 0:
            route.pending = True  # only the first corners of a long route are kept
            return
        distance = length(corner_at(route, route.next) - agent.position)
        far: bint = distance > 2 * agent.radius + REVIEW * agent.max_speed
        if far and (not due or is_committed(route)):
            return
        on_corner: bint = distance <= max(step, 0.05 * agent.radius)
        if not (on_corner or can_skip_corner(trip, distance, step, hindered)):
            return
        route.next += 1
