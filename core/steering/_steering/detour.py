"""The detour round a wall that lies straight ahead, for an agent that has no route."""

from cython import pointer
from cython.cimports.steering._math.vector import Vec, dot, length, unit
from cython.cimports.steering._spatial.walls import is_clear, sweep
from cython.cimports.steering._steering.context import NO_AIM, Context
from cython.cimports.steering._steering.detour import WALL_CLEARANCE, WARNING
from cython.cimports.steering._steering.forces import unless_set
from cython.cimports.steering._steering.passing import pass_wall
from cython.cimports.steering._storage.agent import Detour

from steering._kernel import kernel


@kernel
def round_walls(context: Context, desired: Vec, distance: float, detour: pointer[Detour]) -> Vec:
    """Return `desired`, turned so that it leads round the walls in its way."""
    agent = context.agent
    speed = length(desired)
    heading = desired * (1 / speed) if speed > 0 else agent.facing
    braking = 0.5 * agent.max_speed * agent.mass / (agent.max_force + 1e-9)
    reach = unless_set(distance, 2 * agent.radius + agent.max_speed * (WARNING + min(braking, 2.0)))
    heading = pass_wall(context, heading, reach, speed > 0, detour)
    return heading * speed if speed > 0 else desired


@kernel
def within_aim(context: Context, reach: float) -> float:
    if context.intent.way == NO_AIM:
        return reach
    return min(reach, length(context.intent.aim) - context.agent.radius)


@kernel
def keep_clear(context: Context, heading: Vec, ahead: float) -> Vec:
    """Return a free heading, eased away from a wall that it would only just miss."""
    agent = context.agent
    wide = WALL_CLEARANCE * agent.radius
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
