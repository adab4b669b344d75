"""Ends jams. An agent that others hold up insists on its way, and those after it make room.

It publishes the velocity that it wants. Each neighbour of lower precedence picks a velocity that
leaves room for that one, to the side if the walls allow and else backward. If it has to move for
that, it asks the same of those behind it. So an arch at a door comes apart, and a file backs out of
a corridor. breaking_out.py is for the one who cannot.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import TINY, clamp
from cython.cimports.steering._math.turning import aside, side_of, size_of
from cython.cimports.steering._math.vector import (
    Vec,
    capped,
    cross,
    dot,
    length2,
    pack,
    scaled,
    unit,
    unpack,
)
from cython.cimports.steering._steering.breaking_out import GENTLY, break_out, steer_for
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import gap_at, look_past, offset_to
from cython.cimports.steering._steering.precedence import HOMING, is_goal, precedes, right_of_way
from cython.cimports.steering._steering.progress import count_delay
from cython.cimports.steering._steering.right_of_way import ROOM_RANGE
from cython.cimports.steering._steering.state import FIXED, SOLID
from cython.cimports.steering._steering.velocity_limits import (
    MAX_CLAIMANTS,
    MAX_SURROUNDINGS,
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
    OPPOSED,
    SLOWED,
    STANDING_SHIFT,
    STOPPED,
)

from steering._kernel import kernel

MARGIN: Final[float] = 0.15  # radii of gap that are left to the one who goes first
PASSING: Final[float] = 0.15  # summed radii to spare, from which a claimant passes freely
AHEAD: Final[float] = 0.2  # cosine of the widest angle at which another is in the way
# An agent that keeps this share of its speed is going round, not jammed. It is this patient.
GOING_ROUND: Final[float] = 0.5
PATIENT: Final[float] = 0.15
KEEN: Final[float] = 0.1  # share of top speed that an agent must want, to insist on it
# Seconds. Avoidance solves most meetings sooner. The longer time bridges the moments in which the
# way is free only because others are backing off.
INSIST_AFTER: Final[float] = 0.25
KEEP_INSISTING: Final[float] = 0.5
FAILING: Final[float] = 0.25  # share of the speed that is asked of it, below which it is cornered
BARRING: Final[float] = 1.0  # radii of gap within which one who stands still is in the way
# Seconds for which an agent tries to pass one who bars a gap, and then waits before it tries again.
TRYING: Final[float] = 2.5
WAITING: Final[float] = 7.5
CORRIDOR: Final[float] = 2.5  # radii of room beside an agent, below which nobody can pass it
# The longest chain. A right of way that went round in a circle would otherwise last for ever.
DEEPEST: Final[int] = 48
DEAD_CENTER: Final[float] = 0.1  # summed radii within which everyone steps to the common hand

# What an agent finds among its neighbours.
NeighborSurvey = cython.struct(
    blocked=cython.bint,  # someone is ahead of it
    obeyed=cython.bint,  # someone gives way to it
    passed_on=cython.bint,  # someone gives way further down a chain that it is in
    displaces=cython.bint,  # someone who has arrived is ahead of it
    barred=cython.bint,  # someone who makes no room is just ahead of it
    line_stands=cython.bint,  # the one whom it waits behind does not move
    failing=cython.bint,  # it does not make the room that is asked of it
    pusher=cython.int,  # the rank of the one who asks for that, or -1
    count=cython.int,
    claimants=cython.int[MAX_CLAIMANTS],  # who go first, in order, as indices of `context.near`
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
def drop_farther_claimant(context: Context, seen: pointer[NeighborSurvey], gap: float) -> void:
    """Take out the farthest claimant, if it is beyond a gap."""
    farthest: cython.int = seen.count
    for place in range(seen.count):
        if gap_at(context, seen.claimants[place]) > gap:
            farthest, gap = place, gap_at(context, seen.claimants[place])
    seen.count -= farthest < seen.count
    for place in range(farthest, seen.count):
        seen.claimants[place] = seen.claimants[place + 1]


@kernel
def add_claimant(context: Context, seen: pointer[NeighborSurvey], index: cython.int) -> void:
    ranks: cython.p_int = context.near.ranks
    if seen.count == MAX_CLAIMANTS:
        drop_farther_claimant(context, seen, gap_at(context, index))
    place: cython.int = seen.count
    if place == MAX_CLAIMANTS:
        return
    seen.count = place + 1
    while place > 0 and precedes(context, ranks[index], ranks[seen.claimants[place - 1]]):
        seen.claimants[place] = seen.claimants[place - 1]
        place -= 1
    seen.claimants[place] = index


@kernel
def ahead_of_claim(context: Context, other: cython.int) -> bint:
    """Return whether another that gives way does so in the direction that this one must go."""
    if not context.state.peers[context.rank].status & GIVES_WAY:
        return False
    return dot(offset_to(context, other), unpack(context.state.claims[context.rank].velocity)) > 0


@kernel
def stands_just_ahead(context: Context, index: cython.int) -> bint:
    agent, velocity = context.agent, unpack(context.state.velocities[context.near.ranks[index]])
    stands: bint = length2(velocity) < (KEEN * agent.max_speed) ** 2
    return stands and gap_at(context, index) < BARRING * agent.radius


@kernel
def survey(context: Context, involved: bint, seen: pointer[NeighborSurvey]) -> void:
    state, agent = context.state, context.agent
    seen.blocked = seen.obeyed = seen.passed_on = seen.displaces = seen.failing = False
    seen.barred = seen.line_stands = False
    seen.count, seen.pusher = 0, -1
    farthest = look_past(context, (1 + ROOM_RANGE) * agent.radius)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        status = state.peers[other].status
        if not (involved or status & (INSISTS | GIVES_WAY)):
            continue
        if context.near.distances2[index] > farthest or not status & SOLID:
            continue
        if gap_at(context, index) > ROOM_RANGE * agent.radius:
            continue
        ahead = dot(offset_to(context, other), unpack(state.peers[context.rank].heading))
        if ahead > AHEAD * sqrt(context.near.distances2[index]) and not is_goal(context, other):
            seen.blocked = True
            way = dot(unpack(state.peers[other].heading), unpack(state.peers[context.rank].heading))
            agent.status |= OPPOSED if status & STOPPED or way < -AHEAD else 0
            has_arrived: bint = status & HAS_GOAL and status >> STANDING_SHIFT >= HOMING
            seen.displaces |= has_arrived
            seen.barred |= stands_just_ahead(context, index) if status & STOPPED else False
        right = right_of_way(context, other)
        if right < 0 and not is_after(context, other):
            add_claimant(context, seen, index)
        elif right > 0 and status & GIVES_WAY:
            seen.passed_on |= ahead_of_claim(context, other)
            seen.obeyed |= state.claims[other].origin == context.rank


@kernel
def time_to_clear(context: Context) -> float:
    return max(ROOM_RANGE * context.agent.radius / (context.agent.max_speed + TINY), 2 * context.dt)


@kernel
def speed_to_leave(context: Context, index: cython.int, away: Vec) -> float:
    """Return how fast the agent must move away from a claimant. If negative, it may come closer."""
    state, other = context.state, context.near.ranks[index]
    claim = unpack(state.claims[other].velocity)
    radii = context.agent.radius + state.peers[other].radius
    approach = dot(claim, away)
    if approach > 0:  # it counts only if the claimant would not pass by anyway
        miss = size_of(cross(unit(claim), offset_to(context, other))) / radii
        approach *= clamp((1 + PASSING - miss) / PASSING, 0, 1)
    else:
        approach = min(0.0, dot(unpack(state.velocities[other]), away))
    room = max(0.0, gap_at(context, index) - MARGIN * context.agent.radius)
    return approach - room / time_to_clear(context)


@kernel
def add_fixed_body(context: Context, limits: pointer[Limits], normal: Vec, least: float) -> void:
    """Without room, it takes the place of a farther body, whose limit is looser."""
    if limits.count < MAX_SURROUNDINGS:
        require(limits, normal, least)
        return
    loosest: cython.int = context.wall_count
    for place in range(context.wall_count, limits.count):
        loosest = place if limits.min_speeds[place] < limits.min_speeds[loosest] else loosest
    if least > limits.min_speeds[loosest]:
        limits.normals[loosest], limits.min_speeds[loosest] = normal, least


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
            if gap < ROOM_RANGE * context.agent.radius:
                away = unit(-offset_to(context, other))
                add_fixed_body(context, limits, away, -max(0.0, gap) / time)


@kernel
def out_of_path(context: Context, other: cython.int) -> Vec:
    """Return the direction in which the agent soonest leaves a claimant's path."""
    heading = unit(unpack(context.state.claims[other].velocity))
    radii = context.agent.radius + context.state.peers[other].radius
    side = side_of(cross(heading, offset_to(context, other)), heading, DEAD_CENTER * radii)
    return -aside(heading, side)


@kernel
def make_room(context: Context, seen: pointer[NeighborSurvey]) -> void:
    """Change the intent for those who go first."""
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
    for place in range(seen.count):
        other = context.near.ranks[seen.claimants[place]]
        away = unit(-offset_to(context, other))
        speed = speed_to_leave(context, seen.claimants[place], away)
        require(limits, away, speed)
        yields |= dot(desired, away) < speed
        if dot(claim, away) < min(speed, 0.0):
            allowed = min(allowed, min(speed, 0.0) / dot(claim, away))
        if dot(claim, away) < 0 and dot(claim, unpack(state.peers[other].heading)) > 0:
            seen.line_stands |= stands_just_ahead(context, seen.claimants[place])
        in_the_way: bint = min(dot(desired, away), dot(agent.velocity, away)) < speed
        if speed > 0 and in_the_way and pusher < 0:
            pusher, least = other, speed
            seen.failing = dot(agent.velocity, away) < FAILING * speed
            side = out_of_path(context, other)
            lacking = max(0.0, speed - max(0.0, dot(desired, away)))
            wanted += scaled(side, lacking - min(0.0, dot(desired, side)) * (lacking > 0))
    seen.pusher = pusher
    if yields:
        desired = nearest_within(limits, wanted, agent.max_speed)
        steer_for(context, desired)
    if pusher >= 0 and state.claims[pusher].depth < DEEPEST:
        agent.status |= GIVES_WAY
        agent.origin = state.grid.slots[state.claims[pusher].origin]
        agent.depth = state.claims[pusher].depth + 1
        agent.claim = pack(capped(desired, max(GENTLY * agent.max_speed, least)))
        context.intent.drag = 0
        context.stays_awake = True
    else:
        agent.claim = pack(scaled(claim, allowed))


@kernel
def is_in_corridor(context: Context) -> bint:
    if context.wall_count < 2:
        return False
    first, second = context.walls[0], context.walls[1]
    facing: bint = dot(unpack(first.normal), unpack(second.normal)) < -0.5
    return facing and first.gap + second.gap < CORRIDOR * context.agent.radius


@kernel
def insist(context: Context, seen: pointer[NeighborSurvey], slow: bint) -> void:
    """Run the timer that makes an agent insist."""
    agent, dt = context.agent, context.dt
    was: cython.int = context.state.peers[context.rank].status
    wanted2 = length2(unpack(agent.preferred))
    # Round a goal that is taken there is nothing to gain. Nor is there in a corridor, where two who
    # have changed places would push each other off them for ever.
    in_vain: bint = agent.status & (STOPPED | HELD_UP) or was & HEAPED
    in_vain |= (
        agent.status >> STANDING_SHIFT == HOMING and seen.displaces and is_in_corridor(context)
    )
    if in_vain or wanted2 <= (KEEN * agent.max_speed) ** 2:
        agent.held = 0
    elif (slow and seen.blocked) or (was & INSISTS and seen.obeyed and context.wall_count):
        rate = PATIENT if length2(agent.velocity) > GOING_ROUND**2 * wanted2 else 1.0
        agent.held = KEEP_INSISTING if was & INSISTS else agent.held + rate * dt
    else:
        agent.held = max(0.0, agent.held - dt)
    if agent.held > (0.0 if was & INSISTS else INSIST_AFTER):
        agent.status |= INSISTS


@kernel
def stand_and_wait(context: Context, seen: pointer[NeighborSurvey]) -> void:
    """Stand still in a line that stands. At a gap that someone bars, try again now and then."""
    agent = context.agent
    if agent.status & GIVES_WAY or agent.delay < TRYING:
        return
    between_tries: bint = agent.delay % (TRYING + WAITING) > TRYING
    if seen.line_stands or (seen.barred and context.wall_count and between_tries):
        steer_for(context, 0)
        agent.claim = agent.claim if seen.barred else pack(0)


@kernel
def give_way(context: Context, slow: bint) -> void:
    agent = context.agent
    was_slowed: bint = context.state.peers[context.rank].status & SLOWED
    seen = declare(NeighborSurvey[1])
    survey(context, slow or was_slowed, seen)
    if not (slow or was_slowed or seen.count):
        return
    if not was_slowed:
        agent.held = agent.cornered = agent.breaking_out = agent.delay = 0
    claimed = unpack(agent.claim)
    agent.claim = pack(capped(unpack(agent.preferred), GENTLY * agent.max_speed))
    if seen.count:
        make_room(context, seen)
    insist(context, seen, slow)
    stand_and_wait(context, seen)
    cornered: bint = seen.failing and context.wall_count
    break_out(context, seen.pusher if cornered else -1, seen.passed_on, seen.obeyed, claimed)
    count_delay(context, slow or (agent.status & GIVES_WAY and not agent.status & STOPPED))
    timed: bint = agent.held > 0 or agent.cornered > 0 or agent.breaking_out > 0 or agent.delay > 0
    if timed or agent.status & GIVES_WAY:
        agent.status |= SLOWED
