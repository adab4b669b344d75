"""Places in a leader's frame, as far as the walls leave room for them."""

from typing import Final

from cython import declare
from cython.cimports.steering._math.scalar import ANY_FLOOR
from cython.cimports.steering._math.vector import Vec, length, rotated, vec, x_of, y_of
from cython.cimports.steering._spatial.edges import OFF_MESH, Location, QueryFilter
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.surface import copy_at, is_on_mesh
from cython.cimports.steering._spatial.walls import sweep
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import TargetState, fixed_point, floor_of

from steering._kernel import kernel

WALL_MARGIN: Final[float] = 0.25  # radii between a wall and a place that it has moved


@kernel
def beside_leader(context: Context, leader: TargetState, frame: Vec, offset: Vec) -> TargetState:
    """Return a place in the leader's frame. What walls take from its width, it gains in depth."""
    radius, walls, start = context.agent.radius, declare(QueryFilter[1]), leader.position
    walls[0] = context.filter[0]
    floor = Location(start, ANY_FLOOR, OFF_MESH)  # ground only
    if is_on_mesh(walls):  # ground only
        floor = floor_of(context, leader)
        copy_at(walls, context.filter, floor, radius)
        start = floor.point
    move = rotated(offset, frame)
    hit = sweep(walls, start, move, radius)
    if hit.edge:
        kept = y_of(offset) * hit.share
        move = rotated(vec(x_of(offset) - abs(y_of(offset) - kept), kept), frame)
        hit = sweep(walls, start, move, radius)
    point = start + move
    if hit.edge:
        point = start + move * hit.share + hit.normal * (WALL_MARGIN * radius)
    place = fixed_point(point)
    floor = moved_to(walls, floor, point)  # ground only
    place.position, place.elevation = floor.point, floor.height  # ground only
    place.velocity = leader.velocity
    if hit.edge or place.position != point:
        place.touch = max(0.0, leader.touch - length(place.position - leader.position))
    return place
