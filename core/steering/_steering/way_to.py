"""A walker's way to a place that it visits. It is the route of the running behaviour."""

from cython import bint
from cython.cimports.steering._math.scalar import ANY_FLOOR
from cython.cimports.steering._math.vector import Vec
from cython.cimports.steering._navigation.route import NO_ROUTE, route_length, stands_for
from cython.cimports.steering._spatial.edges import OFF_MESH, Location
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import TargetState
from cython.cimports.steering._steering.travel import keep_route, own_route, walk_route

from steering._kernel import kernel


@kernel
def way_left(context: Context, place: TargetState) -> float:
    """Bring the way up to date, and return its length. That is negative until it is known."""
    keep_route(context, place)
    route = own_route(context)
    return -1.0 if route.mode == NO_ROUTE else route_length(route, context.agent.position)


@kernel
def falls_short(context: Context, place: TargetState) -> bint:
    """Return whether the way only leads as near to the place as walls and the mesh allow."""
    route = own_route(context)
    spot = Location(route.wanted, 0, OFF_MESH)
    return route.blocked or not stands_for(spot, place.position, ANY_FLOOR, context.agent)


@kernel
def go_on(context: Context, place: TargetState, after: Vec, beyond: float) -> Vec:
    """Return the velocity along the way. It goes on toward `after`, and is `beyond` longer."""
    return walk_route(context, place, after, beyond)
