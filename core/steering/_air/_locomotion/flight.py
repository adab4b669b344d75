"""The locomotion of a flyer: its steepest angles, its least speed, and how it holds its body."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.libc.math import copysign, sin, sqrt
from cython.cimports.steering._locomotion.flight import FlightRow
from cython.cimports.steering._math.scalar import RADIANS, TINY, TINY2, clamp
from cython.cimports.steering._math.turning import aside, side_of
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    across,
    angle_from,
    capped,
    cross,
    dot,
    length,
    length2,
    level,
    perp,
    right_of,
    unit,
    upward,
    z_of,
)
from cython.cimports.steering._steering.arrival import claim_goal_from_here
from cython.cimports.steering._steering.context import NO_AIM, Context
from cython.cimports.steering._storage.agent import pace

from steering._kernel import inline_kernel, kernel

PASSES: Final[float] = 1.5  # radii from its goal within which one that cannot stop has arrived
TIGHTEST: Final[float] = 3.0  # radii of its tightest turn; less would look like spinning
ON_COURSE: Final[float] = 0.9  # cosine of the angle within which nothing turns it from its goal
DEAD_BEHIND: Final[float] = 0.05  # radians within which it turns round to the right
# Shares of top speed:
CRUISING: Final[float] = 0.3  # below this it levels out
TURNS_FROM: Final[float] = 0.05  # below this it keeps its heading
STEEPEST: Final[float] = 0.97  # the sine of the facing's pitch; upright, it would have no heading
ALIGNED: Final[float] = 0.9  # cosine within which the facing simply follows the velocity
SETTLING: Final[float] = 0.15  # seconds in which the facing and the bank do most of a change
FULL_BANK: Final[float] = 0.5  # share of max_force in a turn at which it leans the most
AT_REST: Final[float] = 1e-3  # radians of bank or turn that count as none


@inline_kernel
def heading_of(context: Context, velocity: Vec) -> Vec:
    """Return the level direction of a velocity, or the agent's own if it has none."""
    is_upright: bint = length2(level(velocity)) <= 1e-12 * length2(velocity)
    return -perp(right_of(context.agent.facing if is_upright else velocity))


@inline_kernel
def steepest(row: pointer[FlightRow], velocity: Vec) -> float:
    return row.handling.max_climb if z_of(velocity) > 0 else row.handling.max_dive


@inline_kernel
def is_too_steep(row: pointer[FlightRow], velocity: Vec) -> bint:
    return z_of(velocity) ** 2 > steepest(row, velocity) ** 2 * length2(velocity)


@kernel
def along_slope(context: Context, row: pointer[FlightRow], wanted: Vec) -> Vec:
    """Return the steepest velocity that leads to a steeper aim. For the steepest, it circles."""
    agent, sine = context.agent, steepest(row, wanted)
    cosine = sqrt(1 - sine * sine)
    heading = heading_of(context, wanted)
    if context.intent.way != NO_AIM:
        inward = clamp(2 * length(level(wanted)) * sine / (abs(z_of(wanted)) * cosine) - 1, 0, 1)
        around = copysign(sqrt(1 - inward * inward), dot(agent.velocity, perp(heading)))
        heading = heading * inward + perp(heading) * around
    return (heading * cosine + upward(copysign(sine, z_of(wanted)))) * length(wanted)


@inline_kernel
def turning_radius(context: Context, speed: float) -> float:
    """Return the radius of the tightest turn of one that cannot stop."""
    agent = context.agent
    return clamp(
        speed * speed * agent.mass / (agent.max_force + TINY), TIGHTEST * agent.radius, 1e9
    )


@kernel
def without_stopping(context: Context, wanted: Vec, least: float) -> Vec:
    """Return the velocity to ask for in place of `wanted`, which turns where that would brake."""
    agent, aim = context.agent, context.intent.aim
    ahead = unit(agent.velocity) if agent.velocity != ZERO else agent.facing
    speed = max(length(wanted), least)
    if wanted == ZERO:
        return heading_of(context, ahead) * speed
    inward = aside(ahead, side_of(cross(ahead, unit(wanted)), ahead, DEAD_BEHIND))
    if context.intent.has_goal and dot(unit(aim), unit(wanted)) > ON_COURSE:
        radius = turning_radius(context, length(agent.velocity))
        if length(aim - inward * radius) < radius - agent.radius:
            return ahead * speed  # no turn is tight enough, so it takes a run-up
    if dot(wanted, ahead) >= least:
        return wanted
    return (unit(wanted) if dot(wanted, ahead) > 0 else inward) * speed


@kernel
def within_limits(context: Context, row: pointer[FlightRow], force: Vec, least: float) -> Vec:
    """Change a force so that the velocity after it is not too steep, too slow or too sudden."""
    agent = context.agent
    step = context.dt / agent.mass
    velocity = after = agent.velocity + force * step
    if least > 0 and length(agent.velocity) > 0.5 * least:
        sideways = across(after, unit(agent.velocity))
        most = length2(agent.velocity) * context.dt / (TIGHTEST * agent.radius)
        after += capped(sideways, most) - sideways
    if is_too_steep(row, after):
        sine = steepest(row, after)
        slope = heading_of(context, after) * sqrt(1 - sine * sine)
        slope += upward(copysign(sine, z_of(after)))
        after = slope * dot(after, slope)
    least = min(least, length(agent.velocity) + agent.max_force * step)
    if length2(after) < least * least:
        after = (unit(after) if after != ZERO else heading_of(context, after)) * least
    if after == velocity:
        return force
    return capped((after - agent.velocity) * (1 / step), agent.max_force)


@inline_kernel
def hold_body(context: Context, row: pointer[FlightRow], force: Vec) -> void:
    """Lean into the turn. Where the velocity would make a poor facing, ease toward a better one."""
    agent = context.agent
    ease = context.dt / (SETTLING + context.dt)
    cruising = CRUISING * pace(agent) + TINY
    speed = length(agent.velocity)
    headway = min(1.0, speed / (min(cruising, row.min_speed) if row.min_speed > 0 else cruising))
    lean = dot(force, right_of(agent.facing)) / (FULL_BANK * agent.max_force + TINY)
    bank = row.max_bank * RADIANS * clamp(lean, -1, 1) * headway
    if bank == 0 and abs(agent.bank[0]) < AT_REST:
        agent.bank[0] = 0
    else:
        agent.bank[0] += ease * (bank - agent.bank[0])
        context.stays_awake = True
    follows: bint = headway == 1 and abs(z_of(agent.velocity)) < STEEPEST * speed
    if context.intent.turns or (follows and dot(agent.facing, agent.velocity) > ALIGNED * speed):
        return
    keeps: bint = length2(level(agent.velocity)) < (TURNS_FROM * pace(agent)) ** 2 + TINY2
    sine = clamp(z_of(agent.velocity) / (speed + TINY), -STEEPEST, STEEPEST) * headway * headway
    wanted = heading_of(context, agent.facing if keeps else agent.velocity)
    turn = angle_from(agent.facing, wanted * sqrt(1 - sine * sine) + upward(sine))
    context.intent.turn = turn * (ease if length2(turn) > AT_REST * AT_REST else 0.0)
    context.intent.turns = True


@kernel
def fly(context: Context, row: pointer[FlightRow]) -> Vec:
    agent, intent = context.agent, cython.address(context.intent)
    if row.known_climb != row.max_climb or row.known_dive != row.max_dive:
        row.known_climb, row.known_dive = row.max_climb, row.max_dive
        row.handling.max_climb = sin(row.max_climb * RADIANS)
        row.handling.max_dive = sin(row.max_dive * RADIANS)
    least = min(row.min_speed, agent.max_speed)
    row.handling.turning_radius = turning_radius(context, least) if least > 0 else 0.0
    row.handling.corner_speed = agent.max_speed
    force, wanted = intent.force, intent.desired
    if least > 0:
        near = PASSES * agent.radius + length(agent.velocity) * context.dt
        if intent.has_goal and intent.remaining < near:
            claim_goal_from_here(context)
        wanted = without_stopping(context, wanted, least)
    if is_too_steep(row, wanted):
        wanted = along_slope(context, row, wanted)
    if wanted != intent.desired:
        force = capped((wanted - agent.velocity) * context.gain, agent.max_force)
        intent.desired, intent.driven = wanted, True
    if least > 0 or row.max_climb < 90 or row.max_dive < 90:
        force = within_limits(context, row, force, least)
    hold_body(context, row, force)
    return force - intent.force
