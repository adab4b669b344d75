"""Ends jams. An agent that others hold up insists on its way, and those after it make room.

It publishes the velocity that it wants. Each neighbour of lower precedence picks a velocity that
leaves room for that one, to the side if the walls allow and else backward. If it has to move for
that, it asks the same of those behind it. So an arch at a door comes apart, and a file backs out of
a corridor. If the others cannot make room, as in a dead end, the agent defers to them in turn.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import TINY, clamp
from cython.cimports.steering._math.vector import (
    Vec,
    capped,
    cross,
    dot,
    length2,
    pack,
    perp,
    scaled,
    unit,
    unpack,
)
from cython.cimports.steering._simulation.context import Context
from cython.cimports.steering._simulation.perception import gap_at, look_past, offset_to
from cython.cimports.steering._simulation.precedence import (
    DEFERRING,
    is_goal,
    precedes,
    right_of_way,
)
from cython.cimports.steering._simulation.progress import count_delay
from cython.cimports.steering._simulation.state import FIXED, SOLID
from cython.cimports.steering._simulation.velocity_limits import (
    MAX_LIMITS,
    Limits,
    nearest_within,
    require,
)
from cython.cimports.steering._storage.agent import (
    GIVES_WAY,
    HAS_GOAL,
    HEAPED,
    HELD_UP,
    INSISTS,
    SLOWED,
    STANDING_SHIFT,
    STOPPED,
)

from steering._kernel import kernel

RANGE: Final[float] = 1.5  # radii of gap within which agents ask for room and make it
MARGIN: Final[float] = 0.15  # radii of gap that are left to the one who goes first
PASSING: Final[float] = 0.15  # summed radii to spare, from which a claimant passes freely
AHEAD: Final[float] = 0.2  # cosine of the widest angle at which another is in the way
# Share of top speed that an agent claims. The others need the rest of theirs to step aside.
GENTLY: Final[float] = 0.55
# An agent that keeps this share of its speed is going round, not jammed. It is this patient.
GOING_ROUND: Final[float] = 0.5
PATIENT: Final[float] = 0.15
KEEN: Final[float] = 0.1  # share of top speed that an agent must want, to insist on it
# Seconds. Avoidance solves most meetings sooner. The longer time bridges the moments in which the
# way is free only because others are backing off.
INSIST_AFTER: Final[float] = 0.25
KEEP_INSISTING: Final[float] = 0.5
# Seconds of insisting without getting on, and then of deferring after the last push.
DEFER_AFTER: Final[float] = 2.5
DEFER_FOR: Final[float] = 2.0
# The longest chain. A right of way that went round in a circle would otherwise last for ever.
DEEPEST: Final[int] = 48
DEAD_CENTER: Final[float] = 0.1  # summed radii within which everyone steps to the common hand

# What an agent finds among its neighbours.
Scene = cython.struct(
    blocked=cython.bint,  # someone is ahead of it
    obeyed=cython.bint,  # someone gives way to it
    count=cython.int,
    claimants=cython.int[MAX_LIMITS],  # those who go first, in order, as indices of `context.near`
)


@kernel
def is_after(context: Context, other: cython.int) -> bint:
    """Return whether the other's goal is this very agent, who need not make room for that."""
    peer = context.state.peers + other
    to_goal = offset_to(context, other) + unpack(peer.to_goal)
    return (
        peer.status & (HAS_GOAL | GIVES_WAY) == HAS_GOAL
        and length2(to_goal) < 1e-6 * peer.radius**2
    )


@kernel
def add_claimant(context: Context, scene: pointer[Scene], index: cython.int) -> void:
    ranks: cython.p_int = context.near.ranks
    place: cython.int = min(scene.count, MAX_LIMITS - 1)
    scene.count = place + 1
    while place > 0 and precedes(context, ranks[index], ranks[scene.claimants[place - 1]]):
        scene.claimants[place] = scene.claimants[place - 1]
        place -= 1
    scene.claimants[place] = index


@kernel
def survey(context: Context, involved: bint, scene: pointer[Scene]) -> void:
    state, agent = context.state, context.agent
    scene.blocked = scene.obeyed = False
    scene.count = 0
    farthest = look_past(context, (1 + RANGE) * agent.radius)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        status = state.peers[other].status
        if not (involved or status & (INSISTS | GIVES_WAY)):
            continue
        if context.near.distances2[index] > farthest or not status & SOLID:
            continue
        if gap_at(context, index) > RANGE * agent.radius:
            continue
        ahead = dot(offset_to(context, other), unpack(state.peers[context.rank].heading))
        scene.blocked |= ahead > AHEAD * sqrt(context.near.distances2[index]) and not is_goal(
            context, other
        )
        right = right_of_way(context, other)
        if right < 0 and not is_after(context, other):
            add_claimant(context, scene, index)
        elif right > 0 and status & GIVES_WAY:
            scene.obeyed |= state.claims[other].origin == context.rank


@kernel
def time_to_clear(context: Context) -> float:
    return max(RANGE * context.agent.radius / (context.agent.max_speed + TINY), 2 * context.dt)


@kernel
def speed_to_leave(context: Context, index: cython.int, away: Vec) -> float:
    """Return how fast the agent must move away from a claimant. If negative, it may come closer."""
    state, other = context.state, context.near.ranks[index]
    claim = unpack(state.claims[other].velocity)
    radii = context.agent.radius + state.peers[other].radius
    approach = dot(claim, away)
    if approach > 0:  # it counts only if the claimant would not pass by anyway
        miss = abs(cross(unit(claim), offset_to(context, other))) / radii
        approach *= clamp((1 + PASSING - miss) / PASSING, 0, 1)
    else:
        approach = min(0.0, dot(state.velocities[other], away))
    room = max(0.0, gap_at(context, index) - MARGIN * context.agent.radius)
    return approach - room / time_to_clear(context)


@kernel
def add_surroundings(context: Context, limits: pointer[Limits]) -> void:
    """The way out leads neither into walls nor into agents that nothing moves."""
    state, time = context.state, time_to_clear(context)
    for index in range(context.wall_count):
        wall = context.walls[index]
        require(limits, unpack(wall.normal), -max(0.0, wall.gap) / time)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        if state.peers[other].status & (FIXED | SOLID | INSISTS) == FIXED | SOLID:
            gap = gap_at(context, index)
            if gap < RANGE * context.agent.radius and limits.count < MAX_LIMITS // 2:
                require(limits, unit(-offset_to(context, other)), -max(0.0, gap) / time)


@kernel
def aside(context: Context, other: cython.int) -> Vec:
    """Return the direction in which the agent soonest leaves a claimant's path."""
    heading = unit(unpack(context.state.claims[other].velocity))
    radii = context.agent.radius + context.state.peers[other].radius
    to_the_right: bint = cross(heading, -offset_to(context, other)) > DEAD_CENTER * radii
    return perp(heading) if to_the_right else -perp(heading)


@kernel
def make_room(context: Context, scene: pointer[Scene]) -> bint:
    """Change the intent for those who go first. Returns whether they hold the agent back."""
    state, agent = context.state, context.agent
    limits = declare(Limits[1])
    limits.count = 0
    add_surroundings(context, limits)
    desired = wanted = context.intent.desired
    pusher: cython.int = -1
    claim = unpack(agent.claim)
    allowed = 1.0  # share of its own claim
    yields: bint = False
    least = 0.0
    for place in range(scene.count):
        other = context.near.ranks[scene.claimants[place]]
        away = unit(-offset_to(context, other))
        speed = speed_to_leave(context, scene.claimants[place], away)
        require(limits, away, speed)
        yields |= dot(desired, away) < speed
        if dot(claim, away) < min(speed, 0.0):
            allowed = min(allowed, min(speed, 0.0) / dot(claim, away))
        in_the_way: bint = min(dot(desired, away), dot(agent.velocity, away)) < speed
        if speed > 0 and in_the_way and pusher < 0:
            pusher, least = other, speed
            side = aside(context, other)
            lacking = max(0.0, speed - max(0.0, dot(desired, away)))
            wanted += scaled(side, lacking - min(0.0, dot(desired, side)) * (lacking > 0))
    if yields:
        desired = nearest_within(limits, wanted, agent.max_speed)
        context.intent.desired, context.intent.driven = desired, True
        context.intent.force = capped(
            scaled(desired - agent.velocity, context.gain), agent.max_force
        )
    if pusher >= 0 and state.claims[pusher].depth < DEEPEST:
        agent.status |= GIVES_WAY
        agent.origin = state.grid.slots[state.claims[pusher].origin]
        agent.depth = state.claims[pusher].depth + 1
        agent.claim = pack(capped(desired, max(GENTLY * agent.max_speed, least)))
        context.intent.drag = 0
        context.stays_awake = True
    else:
        agent.claim = pack(scaled(claim, allowed))
    return allowed < 1


@kernel
def insist(context: Context, scene: pointer[Scene], slow: bint, held_back: bint) -> void:
    """Run the timers that make an agent insist, and defer when that is in vain."""
    agent, dt = context.agent, context.dt
    was: cython.int = context.state.peers[context.rank].status
    keen: bint = length2(unpack(agent.preferred)) > (KEEN * agent.max_speed) ** 2
    rate = (
        PATIENT
        if length2(agent.velocity) > GOING_ROUND**2 * length2(unpack(agent.preferred))
        else 1.0
    )
    # Round a goal that is taken, there is nothing to gain.
    if not keen or agent.status & (STOPPED | HELD_UP) or was & HEAPED:
        agent.held = 0
    elif (slow and scene.blocked) or (was & INSISTS and scene.obeyed and context.wall_count):
        agent.held = KEEP_INSISTING if was & INSISTS else agent.held + rate * dt
    else:
        agent.held = max(0.0, agent.held - dt)
    if agent.held > (0.0 if was & INSISTS else INSIST_AFTER):
        agent.status |= INSISTS
    if agent.futile < 0:
        agent.futile = -DEFER_FOR if agent.status & GIVES_WAY else min(0.0, agent.futile + dt)
    elif agent.status & INSISTS and slow and scene.obeyed and not held_back:
        agent.futile = agent.futile + dt if agent.futile < DEFER_AFTER else -DEFER_FOR
    else:
        agent.futile = max(0.0, agent.futile - dt)
    if agent.futile < 0 and agent.status >> STANDING_SHIFT < DEFERRING:
        agent.status = agent.status & ((1 << STANDING_SHIFT) - 1) | DEFERRING << STANDING_SHIFT


@kernel
def give_way(context: Context, slow: bint) -> void:
    agent = context.agent
    was_slowed: bint = context.state.peers[context.rank].status & SLOWED
    scene = declare(Scene[1])
    survey(context, slow or was_slowed, scene)
    if not (slow or was_slowed or scene.count):
        return
    if not was_slowed:
        agent.held = agent.futile = agent.delay = 0
    agent.claim = pack(capped(unpack(agent.preferred), GENTLY * agent.max_speed))
    held_back: bint = scene.count and make_room(context, scene)
    insist(context, scene, slow, held_back)
    count_delay(context, slow or (agent.status & GIVES_WAY and not agent.status & STOPPED))
    if agent.held > 0 or agent.futile != 0 or agent.delay > 0:
        agent.status |= SLOWED
