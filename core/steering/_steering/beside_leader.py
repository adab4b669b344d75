"""Places in a leader's frame, as far as the walls leave room for them."""

from typing import Final

from cython import declare
from cython.cimports.steering._math.vector import Vec, length, rotated, vec, x_of, y_of
from cython.cimports.steering._spatial.edges import QueryFilter
from cython.cimports.steering._spatial.walls import sweep
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.floors import point_on_floor, stand_in_for
from cython.cimports.steering._steering.perception import TargetState

from steering._kernel import kernel

WALL_MARGIN: Final[float] = 0.25  # radii between a wall and a place that it has moved


@kernel
def beside_leader(context: Context, leader: TargetState, frame: Vec, offset: Vec) -> TargetState:
    """Return a place in the leader's frame. What walls take from its width, it gains in depth."""
    radius, walls = context.agent.radius, declare(QueryFilter[1])
    start = stand_in_for(context, leader, walls)
    move = rotated(offset, frame)
    hit = sweep(walls, start, move, radius)
    if hit.edge:
        kept = y_of(offset) * hit.share
        move = rotated(vec(x_of(offset) - abs(y_of(offset) - kept), kept), frame)
        hit = sweep(walls, start, move, radius)
    point = start + move
    if hit.edge:
        point = start + move * hit.share + hit.normal * (WALL_MARGIN * radius)
    place = point_on_floor(walls, point)
    place.velocity = leader.velocity
    if hit.edge or place.position != point:
        place.touch = max(0.0, leader.touch - length(place.position - leader.position))
    return place
