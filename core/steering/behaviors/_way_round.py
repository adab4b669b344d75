"""Finds the heading that just clears the obstacle in an agent's way, as TangentBug does.

It follows the obstacle's outline, edge by edge, to the last corner that the agent can see.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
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
    scaled,
    unit,
    vec,
)
from cython.cimports.steering._simulation.context import Context
from cython.cimports.steering._simulation.perception import probe
from cython.cimports.steering._spatial.edges import EdgeRef, Filter, thickness_of
from cython.cimports.steering._spatial.walls import (
    closest_on,
    is_clear,
    is_inside,
    nearest_wall,
    sweep,
)
from cython.cimports.steering.behaviors._containment_row import ContainmentRow
from cython.cimports.steering.behaviors._way_round import MEMORY, WIDE, Course

from steering._kernel import kernel

PASSING: Final[float] = 1.1  # radii from a corner; more than WIDE, so that the way past is free
EDGES: Final[int] = 32  # of an outline, that one tick follows at most
# Radians from the wanted direction. An outline that goes on past this encloses the agent.
ENCLOSED: Final[float] = 4.0
NO_WAY: Final[float] = 1e300  # as a length
# Seconds of travel that turning round is taken to cost, so that an agent in motion carries on.
TURNING_COST: Final[float] = 0.5
# Radii from a wall within which a path runs into it. Less than 1, as a path may run along a wall.
COVERED: Final[float] = 0.9
STEPS: Final[int] = 48  # that the search for the far side of an obstacle takes at most

# A straight way past a corner. The corner is an offset from the agent.
Tangent = cython.struct(heading=Vec, distance=cython.double, corner=Vec)
Way = cython.struct(heading=Vec, cost=cython.double)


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
    inward = scaled(perp(edge.direction), 1.0 if height > 0 else -1.0)
    along = rotated(inward, vec(cosine, side * sqrt(1 - cosine * cosine)))
    if side * cross(along, first.heading) > 0 and dot(along, first.heading) > 0:
        first.heading = along
    first.distance = reach
    return first


@kernel
def trace(context: Context, course: pointer[Course], edge: EdgeRef, side: float) -> Way:  # type: ignore[valid-type]
    """Turn to one side, from an edge in the way, until nothing is in the way."""
    agent = context.agent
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
        move = scaled(heading, min(way.distance + agent.radius, reach))
        hit = sweep(context.filter, agent.position, move, wide)
        if not hit.edge:
            return Way(heading, cost_of(context, course, heading, way.corner, turned))
        if course.has_aim and is_apart(context.filter, edge, hit.edge, 2 * PASSING * agent.radius):
            # The body fits between the two, so it heads past whichever post it can reach.
            if hit.share * length(move) >= way.distance:
                return Way(heading, cost_of(context, course, heading, way.corner, turned))
            door = past_edge(context, hit.edge, -side, reach)
            move = scaled(door.heading, door.distance)
            if is_clear(context.filter, agent.position, move, wide):
                return Way(door.heading, cost_of(context, course, heading, way.corner, turned))
        edge = hit.edge
    return Way(course.direction, NO_WAY)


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


@kernel
def cost_of(
    context: Context, course: pointer[Course], heading: Vec, corner: Vec, turned: float
) -> float:
    """Return the length of the way by a corner. With no aim, only the turn counts."""
    velocity = context.agent.velocity
    cost = 0.5 * TURNING_COST * (length(velocity) - dot(velocity, heading))
    if not course.has_aim:
        return cost + turned * course.distance
    return cost + length(corner) + length(scaled(course.direction, course.distance) - corner)


@kernel
def find_way(
    context: Context, row: pointer[ContainmentRow], course: pointer[Course], front: float
) -> void:
    """Set the course's heading. The agent keeps to its side of an obstacle until it is past."""
    agent = context.agent
    course.heading, course.detour = course.direction, min(row.memory / MEMORY, 1.0)
    hit = probe(context, scaled(course.direction, min(front, course.distance)), WIDE * agent.radius)
    if not hit.edge and row.memory > 0 and course.distance > front:
        # The obstacle that it is going round stays in the way, even beyond the probe's end.
        move = scaled(course.direction, course.distance)
        hit = sweep(context.filter, agent.position, move, WIDE * agent.radius)
        if hit.edge and hit.edge.obstacle != row.obstacle:
            return
    if not hit.edge or is_walled_in(context, course):
        return
    ways = declare(Way[2])
    side = -1.0 if row.side < 0 else 1.0
    ways[0] = trace(context, course, hit.edge, side)
    is_free: bint = row.memory <= 0 or ways[0].cost == NO_WAY
    # With no aim, a side that has come to lead back would take a prey to its hunter.
    leads_back: bint = dot(ways[0].heading, agent.velocity) < 0
    if is_free or (row.obstacle != hit.edge.obstacle if course.has_aim else leads_back):
        ways[1] = trace(context, course, hit.edge, -side)
        if ways[1].cost < ways[0].cost and (is_free or dot(ways[1].heading, agent.velocity) > 0):
            ways[0], side = ways[1], -side
    row.side, row.memory, row.obstacle = side, MEMORY + context.dt, hit.edge.obstacle
    course.heading, course.blocked = ways[0].heading, ways[0].cost < NO_WAY
    course.detour = course.blocked


@kernel
def is_walled_in(context: Context, course: pointer[Course]) -> bint:
    """Return whether the agent is heading for a goal inside an obstacle, which no way leads to."""
    agent = context.agent
    aim = agent.position + scaled(course.direction, course.distance)
    is_goal: bint = context.intent.has_goal and length(aim - agent.goal) < 2 * agent.radius
    return course.has_aim and is_goal and is_inside(context.filter, agent.goal)


@kernel
def past_obstacle(context: Context, point: Vec, onward: Vec) -> Vec:
    """Return where a path comes out of an obstacle that covers it. If none does, return `point`."""
    agent = context.agent
    covered = COVERED * agent.radius
    if agent.wall_gap > length(point - agent.position) + length(onward) + covered:
        return point
    walls, beyond = context.filter, point
    if nearest_wall(walls, point, covered).distance >= covered and not is_inside(walls, point):
        hit = sweep(walls, point, onward, covered)
        if not hit.edge:
            return point
        beyond += scaled(onward, hit.share)
    farthest, step = STEPS * agent.radius, vec(0, 0)
    for _ in range(STEPS):
        distance = nearest_wall(walls, beyond, farthest).distance
        if distance >= PASSING * agent.radius and not is_inside(walls, beyond):
            # Back to where the path comes out, so that the point does not jump with the steps.
            hit = sweep(walls, beyond, -step, PASSING * agent.radius)
            return beyond - scaled(step, min(hit.share, 1.0))
        step = scaled(unit(onward), max(abs(distance), 0.5 * agent.radius))
        beyond += step
    return point
