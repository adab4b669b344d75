"""Which way a fleeing agent runs when straight away from its threat leads into a wall.

Probes to all sides give an outline of the free ground. For each the agent plays the chase ahead:
it runs to the probe's end and on along the outline, one way or the other, and the threat follows.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.scalar import HALF_TURN, TINY, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    dot,
    length,
    length2,
    pack,
    rotated,
    rotation,
    unit,
    unpack,
)
from cython.cimports.steering._spatial.walls import sweep
from cython.cimports.steering._steering.containment_row import Getaway
from cython.cimports.steering._steering.context import Context, random
from cython.cimports.steering._steering.getaway import FEELERS, Chase
from cython.cimports.steering._steering.outline import WIDE
from cython.cimports.steering._storage.agent import pace

from steering._kernel import kernel

STEPS: Final[int] = 32  # of a chase that is played ahead
LEADS: Final[float] = 3.0  # times the distance from the threat, that the agent runs in it
SHORTEST: Final[float] = 30.0  # radii that it runs at least, which is round the end of a small room
REVIEW: Final[float] = 0.1  # seconds between plans
MARGIN: Final[float] = 1.0  # radii of gap that it keeps from walls
STANDING: Final[float] = 0.1  # share of the agent's speed below which a threat is no chaser
WARY: Final[float] = 0.7  # the share that it expects at least, as a chaser may still speed up
FORGETS: Final[float] = 2.0  # seconds in which a threat that has slowed down is trusted
# Shares of the danger that a quarter turn adds: from the last plan, and from straight away.
FICKLE: Final[float] = 1.0
WILFUL: Final[float] = 0.3
# Times the danger counts for any other heading than the last, and for the other way round the room.
SWERVING: Final[float] = 1.3
DOUBLING_BACK: Final[float] = 2.0
FADING: Final[float] = 0.95  # what each step counts of the one before, as it is less certain


@kernel
def danger_of(
    context: Context, chase: pointer[Chase], probe: cython.int, side: cython.int, enough: float
) -> float:
    """Return how near the threat gets on one way, as a sum that is cut short at `enough`."""
    agent, step = context.agent, chase.step
    stride, change = chase.speed * step, agent.max_force / agent.mass * step
    swing = stride * max(1.0, 0.5 * chase.speed / (change + TINY))
    position, velocity, threat = ZERO, agent.velocity, chase.threat
    danger, weight = 0.0, 1.0
    for _ in range(STEPS):
        for _ in range(FEELERS):
            if length2(chase.outline[probe] - position) > swing * swing:
                break
            probe = (probe + side + FEELERS) % FEELERS
        wanted = unit(chase.outline[probe] - position) * chase.speed
        before, was_apart = velocity, position - threat
        velocity += capped(wanted - velocity, change)
        position += (before + velocity) * (0.5 * step)
        lead = velocity * (length(position - threat) / (chase.speed + chase.threat_speed))
        threat += capped(position + lead - threat, chase.threat_speed * step)
        closing = position - threat - was_apart
        moment = clamp(-dot(was_apart, closing) / (length2(closing) + TINY), 0.5, 1)
        nearness = agent.radius**2 / (length2(was_apart + closing * moment) + 0.1 * agent.radius**2)
        danger += weight * nearness * nearness * nearness
        weight *= FADING
        if danger >= enough:
            break
    return danger


@kernel
def free_way(context: Context, heading: Vec, reach: float) -> float:
    agent = context.agent
    hit = sweep(context.filter, agent.position, heading * reach, WIDE * agent.radius)
    if not hit.edge:
        return reach
    return max(0.0, hit.share * reach - MARGIN * agent.radius / max(-dot(heading, hit.normal), 0.5))


@kernel
def make_plan(context: Context, plan: pointer[Getaway], front: float) -> void:
    agent, chase = context.agent, declare(Chase[1])
    away, before = unit(context.intent.desired), unpack(plan.way)
    chase.threat = unpack(context.intent.threat)
    chase.threat_speed = max(plan.threat_speed, WARY * pace(agent))
    reach = max(SHORTEST * agent.radius, LEADS * length(chase.threat)) + front
    plan.way = pack(ZERO)
    if free_way(context, away, 0.5 * reach) == 0.5 * reach:
        return
    chase.speed = pace(agent)
    chase.step = reach / (STEPS * chase.speed)
    first, least = away if before == ZERO else unit(before), 1e300
    kept: cython.int = 0 if before == ZERO else plan.side
    for probe in range(FEELERS):
        heading = rotated(first, rotation(2 * HALF_TURN * probe / FEELERS))
        chase.outline[probe] = heading * free_way(context, heading, reach)
    for probe in range(FEELERS):
        if length(chase.outline[probe]) < 2 * agent.radius + chase.speed * REVIEW:
            continue
        heading = unit(chase.outline[probe])
        bias = 1 + FICKLE * (1 - dot(heading, first)) + WILFUL * (1 - dot(heading, away))
        for side in range(-1, 2, 2):
            own = bias * (SWERVING if probe else 1) * (DOUBLING_BACK if side == -kept else 1)
            danger = own * danger_of(context, chase, probe, side, least / own)
            if danger < least:
                least, plan.way, plan.side = danger, pack(chase.outline[probe]), side


@kernel
def way_past_threat(context: Context, plan: pointer[Getaway], front: float) -> Vec:
    """Return the straight stretch to run next, or 0 if straight away will do."""
    kept = plan.threat_speed * max(0.0, 1 - context.dt / FORGETS)
    plan.threat_speed = max(context.intent.threat_speed, kept)
    is_chased: bint = plan.threat_speed > STANDING * pace(context.agent) > 0
    if not is_chased or context.handling or context.intent.desired == ZERO:
        plan.way = pack(ZERO)
    elif plan.wait <= 0:
        make_plan(context, plan, front)
        plan.wait = REVIEW * (0.75 + 0.5 * random(context, 0))  # spreads a herd over the ticks
    plan.wait = max(0.0, plan.wait - context.dt)
    return unpack(plan.way)
