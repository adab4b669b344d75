"""Speeds that the body can still brake: toward a stop, and into a corner."""

from typing import Final

from cython.cimports.libc.math import acos, sqrt
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import Vec, cross, dot, length
from cython.cimports.steering._simulation.context import Context
from cython.cimports.steering._simulation.perception import TargetState
from cython.cimports.steering._simulation.progress import claim_goal
from cython.cimports.steering.behaviors._approach import TOUCHING
from cython.cimports.steering.behaviors._forces import head_for, unless_set

from steering._kernel import kernel

BRAKING: Final[float] = 0.85  # share of max_force that braking counts on; the rest is for steering
# Seconds of response that braking allows for. An agent with a slower one is meant to be sluggish.
LONGEST_LAG: Final[float] = 0.1
TOLERANCE: Final[float] = 0.05  # radii from a point that count as on it; nobody sees less


@kernel
def braking_speed(context: Context, distance: float, end_speed: float) -> float:
    """Return the highest speed that can be brought down to `end_speed` within `distance`."""
    braking = BRAKING * context.agent.max_force / context.agent.mass
    lost = braking * (min(context.agent.response, LONGEST_LAG) + context.dt)
    room = end_speed * end_speed + 2 * braking * max(distance, 0.0)
    return max(end_speed, room / (sqrt(lost * lost + room) + lost + 1e-300))


@kernel
def arrival_speed(context: Context, distance: float, time: float) -> float:
    speed = min(context.agent.max_speed, max(distance, 0.0) / max(time, context.dt))
    return min(speed, braking_speed(context, distance, 0))


@kernel
def corner_speed(context: Context, before: Vec, after: Vec, room: float) -> float:
    """Return the speed at which a turn from one leg to the next swings out no more than `room`."""
    agent = context.agent
    first, second = length(before), length(after)
    if first * second == 0:
        return agent.max_speed
    cosine = clamp(dot(before, after) / (first * second), -1, 1)
    sine = abs(cross(before, after)) / (first * second) if cosine > 0 else 1.0
    bend = max(min(first, second), 2 * room) / (acos(cosine) + 1e-9)  # the radius of a fine curve
    radius = min(2 * room / (sine * sine + 1e-18), bend)
    return sqrt(BRAKING * agent.max_force / agent.mass * radius)


@kernel
def arrival(context: Context, goal: TargetState, time: float, tolerance: float) -> Vec:
    """Claim a goal, and return the velocity that ends in a stop on it, or in touch with it."""
    agent = context.agent
    offset = goal.position - agent.position
    distance = length(offset)
    tolerance = unless_set(tolerance, (TOUCHING if goal.touch > 0 else TOLERANCE) * agent.radius)
    if claim_goal(context, goal, distance, goal.touch + tolerance):
        return head_for(context, offset, 0)
    return head_for(context, offset, arrival_speed(context, distance - goal.touch, time))
