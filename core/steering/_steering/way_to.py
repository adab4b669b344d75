"""A walker's way to a place that it visits. It is the route of the running behaviour."""

from typing import Final

from cython import bint, declare
from cython.cimports.steering._math.scalar import ANY_FLOOR
from cython.cimports.steering._math.vector import Vec
from cython.cimports.steering._navigation.route import NO_ROUTE, route_length, stands_for
from cython.cimports.steering._spatial.edges import (
    OFF_MESH,
    Location,
    QueryFilter,
    is_on_mesh,
    leave_out_borders,
)
from cython.cimports.steering._spatial.surface import copy_at, nearest_location
from cython.cimports.steering._spatial.walls import is_inside, nearest_wall, stop_at_wall
from cython.cimports.steering._steering.approach import FAST
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.floors import point_on_floor
from cython.cimports.steering._steering.leaping import (
    fails_by_leaps,
    follows_leaps,
    go_by_leaps,
    is_led_by_leaps,
    leaps_left,
    may_leap,
)
from cython.cimports.steering._steering.perception import TargetState, fixed_point
from cython.cimports.steering._steering.travel import keep_route, own_route, walk_route

from steering._kernel import kernel

ROOMY: Final[float] = 1.2  # radii from a place to the nearest wall


@kernel
def way_left(context: Context, place: TargetState) -> float:
    """Bring the way up to date, and return its length. That is negative until it is known."""
    if may_leap(context) and follows_leaps(context, place):
        return leaps_left(context)
    keep_route(context, place)
    route = own_route(context)
    return -1.0 if route.mode == NO_ROUTE else route_length(route, context.agent.position)


@kernel
def falls_short(context: Context, place: TargetState) -> bint:
    """Return whether the way only leads as near to the place as walls and the mesh allow."""
    if may_leap(context) and is_led_by_leaps(context):
        return fails_by_leaps(context, False)
    route = own_route(context)
    spot = Location(route.wanted, 0, OFF_MESH)
    return route.blocked or not stands_for(spot, place.position, ANY_FLOOR, context.agent)


@kernel
def go_on(context: Context, place: TargetState, after: Vec, beyond: float) -> Vec:
    """Return the velocity along the way. It goes on toward `after`, and is `beyond` longer."""
    if may_leap(context) and not context.intent.has_goal and is_led_by_leaps(context):
        return go_by_leaps(context, place, FAST, 0)
    return walk_route(context, place, after, beyond)


@kernel
def free_place(context: Context, point: Vec, height: float) -> TargetState:
    """Return a point on the floor nearest to a height. It is `found` if the body has room there."""
    walls, shapes, place = declare(QueryFilter[1]), declare(QueryFilter[1]), fixed_point(point)
    at, room = context.filter.here, ROOMY * context.agent.radius
    if is_on_mesh(context.filter):
        at = nearest_location(context.filter, point, height, 0, 0)
        place.found, place.elevation = at.polygon != OFF_MESH, at.height
    if place.found:
        copy_at(walls, context.filter, at, context.agent.radius)
        leave_out_borders(shapes, walls)
        has_room: bint = nearest_wall(shapes, point, room).distance >= room
        place.found = has_room and not is_inside(shapes, point)
    return place


@kernel
def place_in_sight(context: Context, point: Vec, share: float) -> TargetState:
    """Return the place at a share of the straight way toward a point, as far as that is free."""
    agent = context.agent
    move = stop_at_wall(context.filter, agent.position, point - agent.position, agent.radius)
    return point_on_floor(context.filter, agent.position + move * share)
