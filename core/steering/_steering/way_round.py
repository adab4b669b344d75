"""Finds the heading that just clears the obstacle in an agent's way, as TangentBug does."""

from typing import Final

from cython import bint, pointer, void
from cython.cimports.steering._math.turning import SIDES, kept_side, other_side
from cython.cimports.steering._math.vector import ZERO, Vec, dot, length, unit
from cython.cimports.steering._spatial.walls import is_inside, nearest_wall, sweep
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.outline import NO_WAY, PASSING, WIDE, Course, trace
from cython.cimports.steering._steering.perception import probe
from cython.cimports.steering._steering.way_round import MEMORY
from cython.cimports.steering._steering.waypoints import follows_waypoints
from cython.cimports.steering._storage.agent import Detour

from steering._kernel import kernel

# Radii from a wall within which a path runs into it. Less than 1, as a path may run along a wall.
COVERED: Final[float] = 0.9
STEPS: Final[int] = 48  # that the search for the far side of an obstacle takes at most


@kernel
def find_way(
    context: Context, detour: pointer[Detour], course: pointer[Course], front: float
) -> void:
    """Set the course's heading. The agent keeps to its side of an obstacle until it is past."""
    agent = context.agent
    course.heading, course.detour = course.direction, min(detour.memory / MEMORY, 1.0)
    if follows_waypoints(context, detour, course, front):
        return
    hit = probe(context, course.direction * min(front, course.distance), WIDE * agent.radius)
    if not hit.edge and detour.memory > 0 and course.distance > front:
        # The obstacle that it is going round stays in the way, even beyond the probe's end.
        move = course.direction * course.distance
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


@kernel
def is_walled_in(context: Context, course: pointer[Course]) -> bint:
    """Return whether the agent is heading for a goal inside an obstacle, which no way leads to."""
    agent = context.agent
    aim = agent.position + course.direction * course.distance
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
        beyond += onward * hit.share
    farthest, step = STEPS * agent.radius, ZERO
    for _ in range(STEPS):
        distance = nearest_wall(walls, beyond, farthest).distance
        if distance >= PASSING * agent.radius and not is_inside(walls, beyond):
            # Back to where the path comes out, so that the point does not jump with the steps.
            hit = sweep(walls, beyond, -step, PASSING * agent.radius)
            return beyond - step * min(hit.share, 1.0)
        step = unit(onward) * max(abs(distance), 0.5 * agent.radius)
        beyond += step
    return point
