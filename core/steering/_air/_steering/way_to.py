"""A flyer's way to a place that it visits. It is the route of the running behaviour."""

from typing import Final

import cython
from cython import bint
from cython.cimports.steering._math.vector import Vec, length
from cython.cimports.steering._navigation.route import NO_ROUTE, is_on_last_leg, route_length
from cython.cimports.steering._spatial.walls import is_inside, nearest_wall, stop_at_wall
from cython.cimports.steering._steering.approach import (
    FAST,
    arrival_speed,
    braking_speed,
    corner_speed,
)
from cython.cimports.steering._steering.arrival import claim_goal
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.forces import head_for
from cython.cimports.steering._steering.landing import land
from cython.cimports.steering._steering.perception import TargetState, fixed_point
from cython.cimports.steering._steering.travel import (
    berth_of,
    fly_route,
    hovers,
    keep_route,
    own_route,
    with_detours,
)

from steering._kernel import kernel

ROOMY: Final[float] = 1.2  # radii from a place to the nearest wall


@kernel
def way_left(context: Context, place: TargetState) -> float:
    """Bring the way up to date, and return its length. That is negative until it is known."""
    keep_route(context, place)
    route = own_route(context)
    return -1.0 if route.mode == NO_ROUTE else route_length(route, context.agent.position)


@kernel
def falls_short(context: Context, place: TargetState) -> bint:
    """Return whether the way only leads as near to the place as walls allow."""
    return own_route(context).blocked


@kernel
def go_on(context: Context, place: TargetState, after: Vec, beyond: float) -> Vec:
    """Return the velocity along the way. It goes on toward `after`, and is `beyond` longer."""
    agent, route = context.agent, own_route(context)
    if route.mode != NO_ROUTE and (route.blocked or not is_on_last_leg(route)):
        return fly_route(context, place, after, beyond)
    lift = land(context, cython.address(place))
    offset = place.position - agent.position
    distance = length(offset)
    claim_goal(context, place, distance + beyond, 0)
    turn = corner_speed(context, offset, after - place.position, agent.radius)
    speed = min(
        arrival_speed(context, distance + beyond, FAST), braking_speed(context, distance, turn)
    )
    return with_detours(context, head_for(context, offset + lift, speed * (not hovers(context))))


@kernel
def free_place(context: Context, point: Vec, height: float) -> TargetState:
    """Return a point. It is `found` if the body has room there."""
    place, room = fixed_point(point), ROOMY * berth_of(context)
    has_room: bint = nearest_wall(context.filter, point, room).distance >= room
    place.found = has_room and not is_inside(context.filter, point)
    return place


@kernel
def place_in_sight(context: Context, point: Vec, share: float) -> TargetState:
    """Return the place at a share of the straight way toward a point, as far as that is free."""
    agent = context.agent
    move = stop_at_wall(context.filter, agent.position, point - agent.position, agent.radius)
    return fixed_point(agent.position + move * share)
