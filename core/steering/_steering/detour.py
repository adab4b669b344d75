"""The detour round a wall that lies straight ahead, for an agent that has no route."""

from typing import Final

from cython import bint, declare, pointer
from cython.cimports.steering._math.vector import Vec, cross, dot, length, perp, scaled, unit
from cython.cimports.steering._spatial.walls import WallHit, is_clear, no_hit, sweep
from cython.cimports.steering._steering.context import NO_AIM, Context
from cython.cimports.steering._steering.detour import DEAD_AHEAD, WARNING
from cython.cimports.steering._steering.forces import unless_set
from cython.cimports.steering._steering.outline import Course
from cython.cimports.steering._steering.perception import probe
from cython.cimports.steering._steering.way_round import find_way
from cython.cimports.steering._storage.agent import Detour

from steering._kernel import kernel

# Radii from the agent's centre to a wall that it goes round.
CLEARANCE: Final[float] = 1.5
MEMORY: Final[float] = 0.3  # seconds for which the side is kept once the way looks free
CORNERS: Final[int] = 4  # walls that one tick's detour may turn along


@kernel  # ground only
def along_wall(context: Context, heading: Vec, reach: float, hit: WallHit, side: float) -> Vec:
    """Return the direction to a point beyond the hit, back on the wall's line but clear of it."""
    radius = context.agent.radius
    depth = reach * (1 - hit.share) * -dot(heading, hit.normal)
    beyond = scaled(perp(hit.normal), -side * max(2 * radius, min(depth, reach)))
    return unit(heading * (reach * hit.share) + beyond + hit.normal * ((CLEARANCE - 1) * radius))


@kernel
def round_walls(context: Context, desired: Vec, distance: float, detour: pointer[Detour]) -> Vec:
    """Return `desired`, turned so that it leads round the walls in its way."""
    agent = context.agent
    speed = length(desired)
    heading = scaled(desired, 1 / speed) if speed > 0 else agent.facing
    braking = 0.5 * agent.max_speed * agent.mass / (agent.max_force + 1e-9)
    reach = unless_set(distance, 2 * agent.radius + agent.max_speed * (WARNING + min(braking, 2.0)))
    heading = follow_wall(context, heading, reach, speed > 0, detour)  # ground only
    heading = pass_outline(context, heading, reach, speed > 0, detour)  # air only
    return heading * speed if speed > 0 else desired


@kernel
def within_aim(context: Context, reach: float) -> float:
    if context.intent.way == NO_AIM:
        return reach
    return min(reach, length(context.intent.aim) - context.agent.radius)


@kernel  # air only
def pass_outline(
    context: Context, heading: Vec, reach: float, moves: bint, detour: pointer[Detour]
) -> Vec:
    """A surface has no two ends to choose between, so a flyer looks for its outline."""
    detour.memory = max(0.0, detour.memory - context.dt)
    has_aim: bint = context.intent.way != NO_AIM
    course = declare(Course[1])
    course[0] = Course(
        heading, within_aim(context, 1e300 if has_aim else reach), has_aim, False, 0, 0
    )
    if not moves or course.distance <= 0:
        return heading
    find_way(context, detour, course, reach)
    return keep_clear(context, course.heading, within_aim(context, reach))


@kernel  # ground only
def follow_wall(
    context: Context, heading: Vec, reach: float, moves: bint, detour: pointer[Detour]
) -> Vec:
    agent, ahead = context.agent, within_aim(context, reach)
    hit = probe(context, heading * ahead, agent.radius) if ahead > 0 else no_hit()
    if not hit.edge or not moves:
        detour.memory -= context.dt
        detour.side = detour.side if detour.memory > 0 else 0
        return keep_clear(context, heading, ahead) if moves else heading
    if detour.side == 0:
        detour.side = -1 if cross(heading, hit.normal) < -DEAD_AHEAD else 1
    detour.memory = MEMORY
    for _ in range(CORNERS):
        heading = along_wall(context, heading, ahead, hit, detour.side)
        ahead = min(reach, ahead * hit.share + 3 * agent.radius)
        hit = sweep(context.filter, agent.position, heading * ahead, agent.radius)
        if not hit.edge:
            break
    return keep_clear(context, heading, ahead)


@kernel
def keep_clear(context: Context, heading: Vec, ahead: float) -> Vec:
    """Return a free heading, eased away from a wall that it would only just miss."""
    agent = context.agent
    wide = CLEARANCE * agent.radius
    ahead -= wide - agent.radius
    if ahead <= 0 or agent.wall_gap > ahead + wide:
        return heading
    hit = sweep(context.filter, agent.position, heading * ahead, wide)
    if not hit.edge:
        return heading
    shift = min(wide - agent.radius, wide * -dot(heading, hit.normal))
    eased = unit(heading * (ahead * hit.share + 2 * agent.radius) + hit.normal * shift)
    return (
        eased if is_clear(context.filter, agent.position, eased * ahead, agent.radius) else heading
    )
