"""Follows an obstacle's outline, edge by edge, to the last corner that the agent can see."""

from typing import Final

import cython
from cython import bint, pointer
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import HALF_TURN, TINY, clamp
from cython.cimports.steering._math.vector import (
    Vec,
    angle_from,
    cross,
    dot,
    length,
    perp,
    rotated,
    unit,
    vec,
)
from cython.cimports.steering._spatial.edges import EdgeRef, Filter, thickness_of
from cython.cimports.steering._spatial.geometry import closest_on
from cython.cimports.steering._spatial.walls import WallHit, is_clear, sweep
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.outline import (
    ENCLOSED,
    NO_WAY,
    PASSING,
    WIDE,
    Course,
    Way,
    cost_of,
)

from steering._kernel import kernel

EDGES: Final[int] = 32  # of an outline, that one tick follows at most

# A straight way past a corner. The corner is an offset from the agent.
Tangent = cython.struct(heading=Vec, distance=cython.double, corner=Vec)


@kernel
def past_corner(corner: Vec, radius: float, side: float) -> Tangent:  # type: ignore[valid-type]
    distance = length(corner)
    sine = min(1.0, radius / (distance + TINY))
    cosine = sqrt(1 - sine * sine)
    return Tangent(rotated(unit(corner), vec(cosine, side * sine)), distance * cosine, corner)


@kernel
def past_edge(context: Context, edge: EdgeRef, side: float, reach: float) -> Tangent:  # type: ignore[valid-type]
    """Return the way past an edge's end on one side, or along the edge if that is out of reach."""
    position = context.agent.position
    radius = PASSING * context.agent.radius + thickness_of(context.filter, edge)
    toward = unit(closest_on(edge, position) - position)
    first = past_corner(edge.a - position, radius, side)
    second = past_corner(edge.b - position, radius, side)
    if side * angle_from(toward, second.heading) > side * angle_from(toward, first.heading):
        first = second
    height = cross(edge.direction, edge.a - position)
    if first.distance <= reach or edge.length == 0:
        return first
    cosine = clamp((abs(height) - radius) / reach, 0, 1)
    inward = perp(edge.direction) * (1.0 if height > 0 else -1.0)
    along = rotated(inward, vec(cosine, side * sqrt(1 - cosine * cosine)))
    if side * cross(along, first.heading) > 0 and dot(along, first.heading) > 0:
        first.heading = along
    first.distance = reach
    return first


@kernel
def trace(context: Context, course: pointer[Course], hit: WallHit, side: float) -> Way:
    """Turn to one side, from an edge in the way, until nothing is in the way."""
    agent, edge = context.agent, hit.edge
    wide = WIDE * agent.radius
    reach = NO_WAY if course.has_aim else course.distance
    heading = course.direction
    turned: float = 0.0
    for _ in range(EDGES):
        way = past_edge(context, edge, side, reach)
        turn = side * angle_from(heading, way.heading)
        turned += turn + 2 * HALF_TURN if turn < -0.5 * HALF_TURN else turn
        heading = way.heading
        if turned > ENCLOSED:
            break
        # Looking a little past the corner shows whether the body fits round it.
        move = heading * min(way.distance + agent.radius, reach)
        hit = sweep(context.filter, agent.position, move, wide)
        if not hit.edge:
            return Way(heading, cost_of(context, course, heading, way.corner, turned), 0)
        if course.has_aim and is_apart(context.filter, edge, hit.edge, 2 * PASSING * agent.radius):
            # The body fits between the two, so it heads past whichever post it can reach.
            if hit.share * length(move) >= way.distance:
                return Way(heading, cost_of(context, course, heading, way.corner, turned), 0)
            door = past_edge(context, hit.edge, -side, reach)
            move = door.heading * door.distance
            if is_clear(context.filter, agent.position, move, wide):
                return Way(door.heading, cost_of(context, course, heading, way.corner, turned), 0)
        edge = hit.edge
    return Way(course.direction, NO_WAY, 0)


@kernel
def is_apart(walls: Filter, one: EdgeRef, other: EdgeRef, width: float) -> bint:
    """Return whether two edges have a gap of this width between them."""
    if (
        cross(one.direction, other.a - one.a) * cross(one.direction, other.b - one.a) < 0
        and cross(other.direction, one.a - other.a) * cross(other.direction, one.b - other.a) < 0
    ):
        return False
    gap = min(
        length(closest_on(one, other.a) - other.a),
        length(closest_on(one, other.b) - other.b),
        length(closest_on(other, one.a) - one.a),
        length(closest_on(other, one.b) - one.b),
    )
    return gap > width + thickness_of(walls, one) + thickness_of(walls, other)
