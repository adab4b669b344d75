"""Who must make room for an agent that insists on its way, and how. jams.py says when it does.

It publishes the velocity that it wants. Each neighbour of lower precedence picks a velocity that
leaves room for that one, to the side if the walls allow and else backward. If it has to move for
that, it asks the same of those behind it. So an arch at a door comes apart, and a file backs out of
a corridor.
"""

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
    unit,
    unpack,
    vec,
)
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.forces import steer_for
from cython.cimports.steering._steering.perception import gap_at, look_past, offset_to
from cython.cimports.steering._steering.precedence import is_goal, precedes, right_of_way
from cython.cimports.steering._steering.right_of_way import NeighborSurvey
from cython.cimports.steering._steering.state import ALONG_X, agent_at
from cython.cimports.steering._steering.tuning import (
    BARRING,
    CRAWLER,
    DEAD_CENTER,
    DEEPEST,
    FAILING,
    GENTLY,
    IN_THE_WAY,
    INSISTENT,
    PASSES_FREELY,
    ROOM_MARGIN,
    ROOM_RANGE,
)
from cython.cimports.steering._steering.velocity_limits import (
    MAX_CLAIMANTS,
    MAX_SURROUNDINGS,
    Limits,
    nearest_within,
    require,
)
from cython.cimports.steering._storage.status import (
    FIXED,
    GIVES_WAY,
    HAS_GOAL,
    HOMING,
    INSISTS,
    SOLID,
    STOPPED,
)

from steering._kernel import kernel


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
    stands: bint = length2(velocity) < (INSISTENT * agent.max_speed) ** 2
    return stands and gap_at(context, index) < BARRING * agent.radius


@kernel
def is_crawler(context: Context, other: cython.int) -> bint:
    """Return whether another is so slow by nature that there is no point in waiting behind it."""
    return agent_at(context.state, other).max_speed < CRAWLER * context.agent.max_speed


@kernel
def survey(context: Context, involved: bint, seen: pointer[NeighborSurvey]) -> void:
    state, agent = context.state, context.agent
    seen.blocked = seen.obeyed = seen.passed_on = seen.displaces = seen.failing = False
    seen.barred = seen.line_stands = seen.opposed = False
    seen.count, seen.pusher, seen.depth = 0, -1, 0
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
        if ahead > IN_THE_WAY * sqrt(context.near.distances2[index]) and not is_goal(
            context, other
        ):
            seen.blocked = True
            way = dot(unpack(state.peers[other].heading), unpack(state.peers[context.rank].heading))
            stays: bint = status & STOPPED or is_crawler(context, other)
            seen.opposed |= stays or way < -IN_THE_WAY
            has_arrived: bint = status & HAS_GOAL and state.peers[other].standing >= HOMING
            seen.displaces |= has_arrived
            seen.barred |= stands_just_ahead(context, index) if stays else False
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
        approach *= clamp((1 + PASSES_FREELY - miss) / PASSES_FREELY, 0, 1)
    else:
        approach = min(0.0, dot(unpack(state.velocities[other]), away))
    room = max(0.0, gap_at(context, index) - ROOM_MARGIN * context.agent.radius)
    return approach - room / time_to_clear(context)


@kernel
def add_fixed_body(limits: pointer[Limits], first: cython.int, normal: Vec, least: float) -> void:
    """Without room, it takes the place of a farther body, whose limit is looser."""
    if limits.count < MAX_SURROUNDINGS:
        require(limits, normal, least)
        return
    loosest: cython.int = first
    for place in range(first, limits.count):
        loosest = place if limits.min_speeds[place] < limits.min_speeds[loosest] else loosest
    if least > limits.min_speeds[loosest]:
        limits.normals[loosest], limits.min_speeds[loosest] = normal, least


@kernel
def add_surroundings(context: Context, limits: pointer[Limits]) -> void:
    """The way out leads neither into walls nor into agents that nothing moves."""
    state, time = context.state, time_to_clear(context)
    if context.freedom == ALONG_X:
        require(limits, vec(0, 1), 0)
        require(limits, vec(0, -1), 0)
    for index in range(context.wall_count):
        wall = context.walls[index]
        require(limits, unpack(wall.normal), -max(0.0, wall.gap) / time)
    first: cython.int = limits.count
    for index in range(context.near.count):
        other = context.near.ranks[index]
        if state.peers[other].status & (FIXED | SOLID | INSISTS) == FIXED | SOLID:
            gap = gap_at(context, index)
            if gap < ROOM_RANGE * context.agent.radius:
                away = unit(-offset_to(context, other))
                add_fixed_body(limits, first, away, -max(0.0, gap) / time)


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
    claim = unpack(seen.claim)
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
            wanted += side * (lacking - min(0.0, dot(desired, side)) * (lacking > 0))
    seen.pusher = pusher
    if yields:
        desired = nearest_within(limits, wanted, agent.max_speed)
        steer_for(context, desired)
    if pusher >= 0 and state.claims[pusher].depth < DEEPEST:
        seen.origin = state.grid.slots[state.claims[pusher].origin]
        seen.depth = state.claims[pusher].depth + 1
        seen.claim = pack(capped(desired, max(GENTLY * agent.max_speed, least)))
        context.intent.drag = 0
        context.stays_awake = True
    else:
        seen.claim = pack(claim * allowed)
