"""Speeds that the body can still brake: toward a stop, and into a corner."""

from typing import Final

import cython
from cython.cimports.libc.math import acos, sqrt
from cython.cimports.steering._math.scalar import TINY, TINY2, clamp
from cython.cimports.steering._math.turning import size_of
from cython.cimports.steering._math.vector import IN_AIR, Vec, capped, cross, dot, length, unit
from cython.cimports.steering._steering.approach import FAST, TOUCHING
from cython.cimports.steering._steering.arrival import claim_goal, has_stopped, track_point
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.floors import is_on_other_floor
from cython.cimports.steering._steering.forces import head_for, unless_set
from cython.cimports.steering._steering.landing import land
from cython.cimports.steering._steering.perception import TargetState
from cython.cimports.steering._steering.surround import way_round_rivals

from steering._kernel import kernel

BRAKING: Final[float] = 0.85  # share of max_force that braking counts on; the rest is for steering
# Seconds of response that braking allows for. An agent with a slower one is meant to be sluggish.
LONGEST_LAG: Final[float] = 0.1
# Radii a second. Distance over time alone would creep for ever. At this speed the last half radius
# takes under a quarter of a second.
LAST_STRETCH: Final[float] = 3.1
TOLERANCE: Final[float] = 0.05  # radii from a point that count as on it; nobody sees less


@kernel
def stopping_distance(context: Context, speed: float) -> float:
    """Return a distance that is ample for a FAST arrival from a speed."""
    return speed * (FAST + speed * context.agent.mass / (context.agent.max_force + TINY))


@kernel
def braking_speed(context: Context, distance: float, end_speed: float) -> float:
    """Return the highest speed that can be brought down to `end_speed` within `distance`."""
    braking = BRAKING * context.agent.max_force / context.agent.mass
    lost = braking * (min(context.agent.response, LONGEST_LAG) + context.dt)
    room = end_speed * end_speed + 2 * braking * max(distance, 0.0)
    return max(end_speed, room / (sqrt(lost * lost + room) + lost + 1e-300))


@kernel
def closing_speed(context: Context, distance: float, time: float) -> float:
    """Return the speed at which to close a distance, whatever the top speed."""
    return min(max(distance, 0.0) / max(time, context.dt), braking_speed(context, distance, 0))


@kernel
def last_stretch_speed(context: Context, distance: float, speed: float) -> float:
    """Return a steady speed until the body, left to brake, would roll just to the end."""
    agent = context.agent
    braking = agent.max_force / agent.mass
    lag = max(agent.response - context.dt, 0.0)
    hard = max(
        0.0, speed - braking * max(agent.response, context.dt)
    )  # beyond what max_force answers
    rolls = (speed - hard) * lag + hard * (speed - 0.5 * hard) / (braking + TINY)
    return clamp((distance - rolls) / context.dt, 0, LAST_STRETCH * agent.radius)


@kernel
def arrival_speed(context: Context, distance: float, time: float) -> float:
    return min(context.agent.max_speed, closing_speed(context, distance, time))


@kernel
def speed_at_lock(context: Context, lock: float) -> float:
    """Return a vehicle's top speed in a turn that is this share of its tightest."""
    top = context.agent.max_speed
    return top + lock * (min(top, context.handling.corner_speed) - top)


@kernel
def turn_in_distance(context: Context, before: Vec, after: Vec) -> float:
    """Return how far ahead of a corner a vehicle must begin its turn, to end on the next leg."""
    if not context.handling:
        return 0
    cosine = clamp(dot(unit(before), unit(after)), 0, 1)
    return context.handling.turning_radius * sqrt((1 - cosine) / (1 + cosine))


@kernel
def corner_speed(context: Context, before: Vec, after: Vec, room: float) -> float:
    """Return the speed at which a turn from one leg to the next swings out no more than `room`."""
    agent = context.agent
    first, second = length(before), length(after)
    if first * second == 0:
        return agent.max_speed
    cosine = clamp(dot(before, after) / (first * second), -1, 1)
    sine = size_of(cross(before, after)) / (first * second) if cosine > 0 else 1.0
    bend = max(min(first, second), 2 * room) / (acos(cosine) + 1e-9)  # the radius of a fine curve
    radius = min(2 * room / (sine * sine + 1e-18), bend)
    speed = sqrt(BRAKING * agent.max_force / agent.mass * radius)
    if context.handling:
        lock = min(1.0, sine * sine + context.handling.turning_radius / bend)
        speed = min(speed, speed_at_lock(context, lock))
    return speed


@kernel
def out_of_range(context: Context, goal: TargetState, offset: Vec) -> Vec:
    """Return the part of a goal's velocity that would take it out of range."""
    near_edge = clamp(1 + (length(offset) - goal.touch) / context.agent.radius, 0, 1)
    return unit(offset) * (near_edge * max(0.0, dot(goal.carries, unit(offset))))


@kernel
def arrival(context: Context, goal: TargetState, time: float, tolerance: float) -> Vec:
    """Claim a goal, and return the velocity that ends at rest on it, or in touch with it.

    At a goal that moves, to be at rest is to move along with it.
    """
    agent = context.agent
    lift = land(context, cython.address(goal))
    offset = goal.position - agent.position
    distance = length(offset)
    usual = (TOUCHING if goal.touch > 0 else TOLERANCE) * agent.radius
    tolerance = unless_set(tolerance, usual)
    goal.hidden |= is_on_other_floor(context, goal)
    if goal.is_point:
        goal.carries = track_point(context, goal.position)
    carried, speed = goal.carries, 0.0
    if goal.touch > 0:  # it does not back away from the one whom it is after
        carried -= offset * (min(0.0, dot(carried, offset)) / (distance * distance + TINY2))
    if goal.range > 0 and not goal.hidden:
        goal.carries = carried = out_of_range(context, goal, offset)
    if not claim_goal(context, goal, distance, goal.touch + tolerance):
        offset = way_round_rivals(context, goal)
        distance = length(offset) if context.intent.has_room else distance - goal.touch
        if has_stopped(agent):  # it leans back gently, or other forces would make it tremble
            speed = closing_speed(context, distance - max(0.0, tolerance - usual), time)
        else:
            closing = dot(agent.velocity - carried, unit(offset))
            speed = max(
                closing_speed(context, distance, time),
                last_stretch_speed(context, distance, closing),
            )
        offset = offset + lift if IN_AIR else offset
    return capped(head_for(context, offset, speed) + carried, agent.max_speed)
