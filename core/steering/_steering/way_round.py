"""Finds the heading that just clears the obstacle in an agent's way, as TangentBug does."""

from typing import Final

from cython import bint, pointer, void
from cython.cimports.steering._math.turning import SIDES, kept_side, other_side
from cython.cimports.steering._math.vector import (
    Vec,
    cross,
    dot,
    length,
    scaled,
    unit,
    vec,
)
from cython.cimports.steering._spatial.walls import is_inside, nearest_wall, sweep
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.outline import NO_WAY, PASSING, WIDE, Course, trace
from cython.cimports.steering._steering.perception import probe
from cython.cimports.steering._steering.way_round import MEMORY
from cython.cimports.steering._storage.agent import Detour

from steering._kernel import kernel

# Radii from a wall within which a path runs into it. Less than 1, as a path may run along a wall.
COVERED: Final[float] = 0.9
TO_WAYPOINT: Final[int] = -1  # air only: as Detour.obstacle
REACHED: Final[float] = 1.5  # air only: radii from a waypoint
GRAZING: Final[float] = 0.7  # air only: radii; contacts slide a flyer past what is farther off
BOUND: Final[float] = 3.0  # air only: seconds after which it looks anew, as its aim may have moved
GOING_BACK: Final[float] = 60.0  # air only: radii that turning back in a detour is taken to cost
HIDDEN: Final[float] = 6.0  # air only: the same for a waypoint that does not see the aim
STEPS: Final[int] = 48  # that the search for the far side of an obstacle takes at most


@kernel
def find_way(
    context: Context, detour: pointer[Detour], course: pointer[Course], front: float
) -> void:
    """Set the course's heading. The agent keeps to its side of an obstacle until it is past."""
    agent = context.agent
    course.heading, course.detour = course.direction, min(detour.memory / MEMORY, 1.0)
    if course.has_aim and not (context.handling and context.handling.turning_radius):  # air only
        by_waypoints(context, detour, course, front)
        return
    hit = probe(context, scaled(course.direction, min(front, course.distance)), WIDE * agent.radius)
    if not hit.edge and detour.memory > 0 and course.distance > front:
        # The obstacle that it is going round stays in the way, even beyond the probe's end.
        move = scaled(course.direction, course.distance)
        hit = sweep(context.filter, agent.position, move, WIDE * agent.radius)
        if hit.edge and hit.edge.obstacle != detour.obstacle:
            return
    if not hit.edge or is_walled_in(context, course):
        return
    side = first = kept_side(detour.side, course.direction)
    way = trace(context, course, hit, side)
    is_free: bint = detour.memory <= 0 or way.cost == NO_WAY
    # With no aim, a side that has come to lead back would take a prey to its hunter.
    leads_back: bint = dot(way.heading, agent.velocity) < 0
    if is_free or (detour.obstacle != hit.edge.obstacle if course.has_aim else leads_back):
        for steps in range(1, SIDES):
            other = trace(context, course, hit, other_side(first, course.direction, steps))
            if other.cost < way.cost and (is_free or dot(other.heading, agent.velocity) > 0):
                way, side = other, other_side(first, course.direction, steps)
    detour.side, detour.memory, detour.obstacle = side, MEMORY + context.dt, hit.edge.obstacle
    course.heading, course.blocked = way.heading, way.cost < NO_WAY
    course.detour = course.blocked


@kernel  # air only
def by_waypoints(
    context: Context, detour: pointer[Detour], course: pointer[Course], front: float
) -> void:
    """Fly to a point just past the outline, and only there look for the next.

    Gaps between outlines open and close as a flyer moves, so one that only kept to a side would
    dither. The waypoint is kept in `detour.side`. A plane could miss it, and so keeps to a side.
    """
    agent = context.agent
    is_bound: bint = detour.memory > 0 and detour.obstacle == TO_WAYPOINT
    ahead = scaled(course.direction, course.distance if is_bound else min(front, course.distance))
    hit = probe(context, ahead, WIDE * agent.radius)
    if not hit.edge or is_walled_in(context, course):
        detour.memory = min(detour.memory, MEMORY)
        return
    move = detour.side - agent.position
    goes_on: bint = is_bound and detour.memory > MEMORY
    is_far: bint = length(move) > REACHED * agent.radius + length(agent.velocity) * context.dt
    body = GRAZING * agent.radius
    if goes_on and is_far and not sweep(context.filter, agent.position, move, body).edge:
        course.heading, course.blocked, course.detour = unit(move), True, 1
        return
    if is_bound and not goes_on and hit.share * length(ahead) > 3 * front:
        return
    first, least = kept_side(0, course.direction), NO_WAY
    if is_bound:
        first = kept_side(cross(course.direction, move), course.direction)
    for steps in range(SIDES):
        way = trace(context, course, hit, other_side(first, course.direction, steps))
        if way.cost >= least:
            continue
        point = agent.position + scaled(way.heading, way.distance)
        onward = agent.position + scaled(course.direction, course.distance) - point
        cost = way.cost
        if is_bound:
            cost += GOING_BACK * agent.radius * max(0.0, -dot(way.heading, agent.facing))
        if cost < least and sweep(context.filter, point, onward, agent.radius).edge:
            cost += HIDDEN * agent.radius
        if cost < least:
            least, course.heading, detour.side = cost, way.heading, point
    course.blocked = least < NO_WAY
    course.detour = course.blocked
    detour.obstacle, detour.memory = TO_WAYPOINT, (MEMORY + BOUND) * course.blocked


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
