"""A flyer makes for a point just past an obstacle's outline, and only there looks for the next.

Gaps between outlines open and close as it moves, so one that only kept to a side would dither.
The waypoint takes the place of `Detour.side`.
"""

from typing import Final

from cython import bint, pointer, void
from cython.cimports.steering._math.turning import SIDES, kept_side, other_side
from cython.cimports.steering._math.vector import ZERO, Vec, cross, dot, length, unit, unpack
from cython.cimports.steering._spatial.walls import is_clear, sweep
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.outline import NO_WAY, PASSING, WIDE, Course, trace
from cython.cimports.steering._steering.perception import probe
from cython.cimports.steering._steering.way_round import MEMORY, is_walled_in
from cython.cimports.steering._storage.agent import Detour

from steering._kernel import kernel

TO_WAYPOINT: Final[int] = -1  # as Detour.obstacle
REACHED: Final[float] = 1.5  # radii from a waypoint
LIFT: Final[float] = 0.5  # radii that it gets off a surface before it looks for an outline
GRAZING: Final[float] = 0.7  # radii; contacts slide a flyer past what is farther off
BOUND: Final[float] = 3.0  # seconds after which it looks anew, as its aim may have moved
GOING_BACK: Final[float] = 60.0  # radii that turning back in a detour is taken to cost
BLIND: Final[float] = 6.0  # the same for a waypoint that does not see the aim


@kernel
def take_off(context: Context) -> Vec:
    """Return the move off the surfaces that the flyer touches, or 0. From there, every probe
    along them would meet them, and it would find no outline."""
    agent, away = context.agent, ZERO
    for index in range(context.wall_count):
        if context.walls[index].gap < (PASSING - 1) * agent.radius:
            away += unpack(context.walls[index].normal)
    move = unit(away) * ((REACHED + LIFT) * agent.radius)
    is_free: bint = away != ZERO and is_clear(context.filter, agent.position, move, agent.radius)
    return move if is_free else ZERO


@kernel
def by_waypoints(
    context: Context, detour: pointer[Detour], course: pointer[Course], front: float
) -> void:
    agent = context.agent
    is_bound: bint = detour.memory > 0 and detour.obstacle == TO_WAYPOINT
    ahead = course.direction * (course.distance if is_bound else min(front, course.distance))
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
    lift = take_off(context)
    if lift != ZERO:
        course.heading, course.blocked, course.detour = unit(lift), True, 1
        detour.side, detour.obstacle = agent.position + lift, TO_WAYPOINT
        detour.memory = MEMORY + BOUND
        return
    first, least = kept_side(ZERO, course.direction), NO_WAY
    if is_bound:
        first = kept_side(cross(course.direction, move), course.direction)
    for steps in range(SIDES):
        way = trace(context, course, hit, other_side(first, course.direction, steps))
        if way.cost >= least:
            continue
        point = agent.position + way.heading * way.distance
        onward = agent.position + course.direction * course.distance - point
        cost = way.cost
        if is_bound:
            cost += GOING_BACK * agent.radius * max(0.0, -dot(way.heading, agent.facing))
        if cost < least and sweep(context.filter, point, onward, agent.radius).edge:
            cost += BLIND * agent.radius
        if cost < least:
            least, course.heading, detour.side = cost, way.heading, point
    course.blocked = least < NO_WAY
    course.detour = course.blocked
    detour.obstacle, detour.memory = TO_WAYPOINT, (MEMORY + BOUND) * course.blocked
