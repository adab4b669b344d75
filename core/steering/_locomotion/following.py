"""Drives a car along its plan: how it steers, and how fast it may go."""

from typing import Final

from cython import bint, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._locomotion.chassis import stopping_distance
from cython.cimports.steering._locomotion.manoeuvres import ASIDE, Arc, Plan
from cython.cimports.steering._locomotion.traffic import RoadUser, Traffic, overlap_with
from cython.cimports.steering._math.scalar import TINY, TINY2, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    angle_from,
    dot,
    in_frame,
    length,
    length2,
    unit,
    unpack,
    vec,
    x_of,
    y_of,
)
from cython.cimports.steering._spatial.geometry import meets_disc
from cython.cimports.steering._steering.approach import braking_speed, speed_at_lock
from cython.cimports.steering._steering.context import Context

from steering._kernel import kernel

# Radii:
AT_END: Final[float] = 0.04  # before the end of an arc that count as there
OVERRUN: Final[float] = 0.04  # beyond a stop at which it aims, or it would creep up to it
ASTRAY: Final[float] = 0.25  # beside its plan, from which it needs another
STEERS_OVER: Final[float] = 0.4  # the least way over which it evens out an angle
KEEPS_OFF: Final[float] = 0.12  # beside a track; less than it plans with
SHORT_OF_BODY: Final[float] = 0.15  # at which it stops; cars that touch can lock each other in
GAP: Final[float] = 0.5  # that it leaves before a track, as room to turn in
BEHIND: Final[float] = 0.7  # summed radii by which another must trail, to be following it
SAME_WAY: Final[float] = 0.8  # and the least cosine between their ways
RETURN: Final[float] = 3.0  # times STEERS_OVER, in which it gets back onto the plan
LEAD: Final[float] = 0.15  # seconds for which one who drives off is trusted to go on


@kernel
def gear_of(arc: pointer[Arc]) -> float:
    return 1.0 if arc.length > 0 else -1.0


@kernel
def from_end(context: Context, plan: pointer[Plan]) -> Vec:
    """Return the way that is left of the present arc, and how far the car is to the right of it."""
    arc: pointer[Arc] = plan.arcs + plan.next
    offset = context.agent.position - plan.start - unpack(arc.end)
    offset = in_frame(offset, unpack(arc.facing) * gear_of(arc))
    return vec(-x_of(offset), y_of(offset) - 0.5 * arc.curvature * x_of(offset) ** 2)


@kernel
def pass_arcs(context: Context, plan: pointer[Plan]) -> void:
    while plan.next < plan.count and x_of(from_end(context, plan)) < AT_END * context.agent.radius:
        plan.next += 1


@kernel
def has_left(context: Context, plan: pointer[Plan]) -> bint:
    radius, place = context.agent.radius, from_end(context, plan)
    is_behind: bint = x_of(place) > abs(plan.arcs[plan.next].length) + radius
    return is_behind or abs(y_of(place)) > ASTRAY * radius


@kernel
def curvature_on(context: Context, plan: pointer[Plan]) -> float:
    """It moves straight in each tick and turns afterwards, so it steers half a move ahead."""
    agent, place = context.agent, from_end(context, plan)
    arc: pointer[Arc] = plan.arcs + plan.next
    move = length(agent.velocity) * context.dt
    way = max(STEERS_OVER * agent.radius, 1.5 * move)
    curvature: float = arc.curvature
    if x_of(place) < move and plan.next + 1 < plan.count and arc[1].length * arc.length > 0:
        curvature = arc[1].curvature
    angle = angle_from(agent.facing, unpack(arc.facing)) - arc.curvature * (x_of(place) - move / 2)
    curvature += (angle - y_of(place) / (RETURN * way)) / way
    grip = agent.max_force / agent.mass
    tightest = min(1 / context.handling.turning_radius, grip / (length2(agent.velocity) + TINY2))
    return clamp(curvature, -tightest, tightest)


@kernel
def speed_in(context: Context, arc: pointer[Arc]) -> float:
    agent = context.agent
    lock = min(1.0, abs(arc.curvature) * context.handling.turning_radius)
    gripping = sqrt(0.85 * agent.max_force / agent.mass / (abs(arc.curvature) + TINY))
    return min(gripping, speed_at_lock(context, lock if arc.length > 0 else 1.0))


@kernel
def share_off_track(context: Context, user: pointer[RoadUser], start: Vec, move: Vec) -> float:
    """Return the share of a move before it leads onto a track, or above 1."""
    margin, way = KEEPS_OFF * context.agent.radius, unit(move)
    after = overlap_with(context, user, start + move, way, False).depth + margin
    if after <= 0:
        return 2
    before = overlap_with(context, user, start, way, False).depth + margin
    return 2 if after <= before else clamp(-before / (after - before), 0, 1)


@kernel
def room_on(
    context: Context, traffic: pointer[Traffic], start: Vec, move: Vec, waits: bint
) -> float:
    """Return how far along a move others let the car go, which may be negative; or 1e300."""
    room, size, gap = 1e300, length(move), GAP * context.agent.radius
    for index in range(traffic.count):
        user: pointer[RoadUser] = traffic.users + index
        offset = start - user.offset
        if dot(user.velocity, move) > 0 and dot(offset, move) < 0:
            offset -= user.velocity * LEAD
        share = meets_disc(offset, move, user.radii)
        if share <= 1:
            room = min(room, share * size - SHORT_OF_BODY * context.agent.radius)
        # One who comes up from behind must mind the car, which would else be overtaken in turn.
        follows: bint = dot(user.heading, user.offset) < -BEHIND * user.radii
        follows &= dot(user.heading, move) > SAME_WAY * size and user.place.lag == 0
        if waits and user.goes_first and not (user.covers or follows):
            share = share_off_track(context, user, start, move)
            if share <= 1:
                room = min(room, share * size - gap)
    return room


@kernel
def speed_on(context: Context, plan: pointer[Plan], traffic: pointer[Traffic]) -> float:
    """Return the speed that suits the arcs to come and the traffic. It is negative in reverse."""
    agent, gear = context.agent, gear_of(plan.arcs + plan.next)
    aside: bint = plan.purpose == ASIDE and not plan.is_open
    speed = agent.max_speed if aside else length(unpack(context.intent.preferred))
    reach, gone = stopping_distance(context) + agent.radius, 0.0
    start: Vec = ZERO
    for index in range(plan.next, plan.count + 1):
        arc: pointer[Arc] = plan.arcs + index
        if gone > reach or (index == plan.count and plan.is_open):
            break
        if index == plan.count or gear_of(arc) != gear:
            speed = min(speed, braking_speed(context, gone + OVERRUN * agent.radius, 0))
            break
        speed = min(speed, braking_speed(context, gone, speed_in(context, arc)))
        move = plan.start - agent.position + unpack(arc.end) - start
        room = room_on(context, traffic, start, move, not aside)
        speed = min(speed, braking_speed(context, gone + room, 0)) if room < 1e300 else speed
        start, gone = start + move, gone + length(move)
    return gear * speed
