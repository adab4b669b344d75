"""What cars and tanks share. They cannot slide off what they touch, so they steer clear of it."""

from typing import Final

import cython
from cython import bint, declare, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import TINY, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    cross,
    dot,
    in_frame,
    length,
    pack,
    perp,
    rotated,
    rotation,
    unit,
    unpack,
    vec,
    x_of,
    y_of,
)
from cython.cimports.steering._spatial.geometry import meets_disc
from cython.cimports.steering._spatial.walls import no_hit, sweep
from cython.cimports.steering._steering.arrival import claim_goal_from_here, has_stopped
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.forces import redirect
from cython.cimports.steering._steering.jams import leaves_its_way
from cython.cimports.steering._steering.parking import Parking, find_parking
from cython.cimports.steering._steering.perception import look_past, offset_to
from cython.cimports.steering._steering.precedence import is_goal, same_goal
from cython.cimports.steering._steering.state import ALONG_FACING
from cython.cimports.steering._steering.velocity_limits import Limits, nearest_within, require
from cython.cimports.steering._storage.status import HELD_UP, HIDDEN, SOLID, STOPPED

from steering._kernel import kernel

# Radii:
MARGIN: Final[float] = 0.08  # of gap that it tries to keep; under half of what a narrow door leaves
STEP: Final[float] = 0.5  # of the straight pieces in which it looks along a curve
FIRST_STEP: Final[float] = 0.125
PARKED: Final[float] = 0.5  # beside its goal, within which it does not shuffle to get nearer
ABREAST: Final[float] = 0.05  # before or beyond its goal that count as none
MOST_STEPS: Final[int] = 16  # on a long curve the pieces grow instead
DEFLECTIONS: Final[int] = 3  # things that it steers round at once, the first in its way
LEAN: Final[float] = 0.15  # tangent of the angle at which it leaves a wall that it touches
LEAD: Final[float] = 0.25  # seconds for which one who drives off is trusted to go on
TOWARD: Final[float] = 0.9  # cosine of the angle within which it heads for its goal
SHIFT: Final[float] = 0.3  # cosine by which the other gear must be better
WEDGED: Final[float] = 0.25  # share of its speed; with less left, it gives up the margin

# The first thing that a move meets. `share` is above 1 if there is none; `body` is a rank, or -1.
Bump = cython.struct(share=cython.double, normal=Vec, velocity=Vec, body=cython.int)


@kernel
def first_bump(context: Context, start: Vec, move: Vec, margin: float) -> Bump:  # type: ignore[valid-type]
    """Look along a move from an offset of the agent. The bodies must be in `context.near`."""
    agent, state = context.agent, context.state
    radius, hit = agent.radius + margin, no_hit()
    if agent.wall_gap < radius + length(start) + length(move):
        hit = sweep(context.filter, agent.position + start, move, radius)
    bump = Bump(hit.share, hit.normal, ZERO, -1)
    for index in range(context.near.count if agent.solid else 0):
        other = context.near.ranks[index]
        if not state.peers[other].status & SOLID or is_goal(context, other):
            continue
        velocity, offset = unpack(state.velocities[other]), start - offset_to(context, other)
        if dot(velocity, move) > 0 and dot(offset, move) < 0:
            offset -= velocity * LEAD
        share = meets_disc(offset, move, radius + state.peers[other].radius)
        if share < bump.share:
            bump = Bump(share, unit(offset + move * share), velocity, other)
    return bump


@kernel
def round_parked(context: Context, reach: float) -> Vec:
    """Return the velocity past one who is parked in its way, or 0 if avoidance finds the way.

    That keeps to the common hand, though only the other may be open. And it counts on sliding off
    a rival, without which a group would stop in a file.
    """
    agent, preferred = context.agent, unpack(context.intent.preferred)
    other = first_bump(context, ZERO, unit(preferred) * reach, 0).body
    if other < 0 or not context.state.peers[other].status & STOPPED:
        return ZERO
    offset = offset_to(context, other)
    radii = (1 + MARGIN) * (agent.radius + context.state.peers[other].radius)
    look_past(context, length(offset) + radii + agent.radius)
    # From just inside the other's flank, so that those before and behind it do not count.
    flank = perp(unit(preferred)) * (0.8 * context.state.peers[other].radius)
    beside = unit(flank) * radii - flank
    right: bint = first_bump(context, offset + flank, beside, 0).share > 1
    left: bint = first_bump(context, offset - flank, -beside, 0).share > 1
    if same_goal(context, other):
        if not (left and right) or length(agent.position + offset - agent.goal) < 0.5 * radii:
            return ZERO
        right = cross(offset, preferred) > 0
    elif left == right:
        return ZERO
    sine = min(1.0, radii / (length(offset) + TINY))
    heading = rotated(unit(offset), vec(sqrt(1 - sine * sine), sine if right else -sine))
    return heading * length(preferred)


@kernel
def deflected(context: Context, desired: Vec, swing: float, reach: float, margin: float) -> Vec:
    limits = declare(Limits[1])
    limits.count = 0
    velocity, speed = desired, length(desired)
    for _ in range(DEFLECTIONS):
        move = unit(velocity) * reach
        bump = first_bump(context, ZERO, move, margin)
        if bump.share > 1:
            break
        cosine = 1 + dot(move, bump.normal) * bump.share / swing
        closing = speed * sqrt(max(0.0, 1 - cosine * cosine))
        require(limits, bump.normal, min(0.0, dot(bump.velocity, bump.normal)) - closing)
        velocity = nearest_within(limits, desired, speed)
    return velocity


@kernel
def free_velocity(context: Context, swing: float) -> Vec:
    """Return the velocity nearest to the desired one that a turn of radius `swing` can save."""
    agent, desired = context.agent, context.intent.desired
    reach, margin = swing, MARGIN * agent.radius
    if context.intent.has_goal and not makes_way(context):
        reach = min(reach, context.intent.remaining + length(context.intent.carried) * LEAD)
    look_past(context, agent.radius + margin + reach)
    if not makes_way(context):
        detour = round_parked(context, reach)
        desired = desired if detour == ZERO else detour
    velocity = deflected(context, desired, swing, reach, margin)
    if length(velocity) < WEDGED * length(desired):
        velocity = deflected(context, desired, swing, reach, 0)
    for index in range(context.wall_count):
        depth = clamp(1 - context.walls[index].gap / margin, 0, 1)
        velocity += unpack(context.walls[index].normal) * (LEAN * depth * length(velocity))
    return velocity


@kernel
def room_ahead(context: Context, heading: Vec, angle: float, radius: float, reach: float) -> float:
    """Return how far it can go, up to `reach`, if it turns by `angle` and then goes straight."""
    look_past(context, context.agent.radius + reach)
    step = max(STEP * context.agent.radius, reach / MOST_STEPS)
    start: Vec = ZERO
    gone = 0.0
    for index in range(MOST_STEPS + 1):
        piece = min(step if index else FIRST_STEP * context.agent.radius, reach - gone)
        piece = piece if angle else reach - gone
        turn = clamp(angle, -piece / radius, piece / radius)
        # It cannot turn before it has moved, so the first piece is no chord.
        move = (rotated(heading, rotation(0.5 * turn)) if index else heading) * piece
        bump = first_bump(context, start, move, 0)
        if bump.share <= 1:
            return gone + piece * bump.share
        start, gone, angle = start + move, gone + piece, angle - turn
        heading = rotated(heading, rotation(turn))
        if gone >= reach:
            break
    return reach


@kernel
def stopping_distance(context: Context) -> float:
    """Return a generous distance in which it stops, from the speed that it has or may gain."""
    agent = context.agent
    speed = length(agent.velocity)
    rolls = speed * (LEAD + context.dt + speed * agent.mass / (agent.max_force + TINY))
    return agent.radius + min(rolls, 1e3 * agent.radius)


@kernel
def makes_way(context: Context) -> bint:
    agent = context.agent
    steps_aside: bint = agent.progress & STOPPED and context.intent.yielding > 0
    return steps_aside or leaves_its_way(agent)


@kernel
def stop_beside_others(context: Context) -> void:
    """Arrive at once at the best place in a heap, where a walker would still try to slip in."""
    if context.agent.progress & HELD_UP:
        parking = declare(Parking[1])
        find_parking(context, parking)
        if parking.is_there:
            claim_goal_from_here(context)


@kernel
def parks(context: Context) -> bint:
    """Return whether all that is left is to roll the last bit to a goal, or to stay there."""
    agent, intent = context.agent, context.intent
    if (
        not intent.has_goal
        or intent.carried != ZERO
        or leaves_its_way(agent)
        or agent.progress & HIDDEN
    ):
        return False
    if not has_stopped(agent) and intent.remaining > PARKED * agent.radius:
        return False
    toward = dot(unit(intent.desired), unit(agent.goal - agent.position))
    return intent.desired == ZERO or toward > TOWARD


@kernel
def park(context: Context) -> Vec:
    agent = context.agent
    offset = in_frame(agent.goal - agent.position, agent.facing)
    speed = dot(context.intent.desired, agent.facing)
    near = max(ABREAST * agent.radius, 0.25 * abs(y_of(offset)))
    if not has_stopped(agent):
        if abs(x_of(offset)) > near:
            return roll(context, speed)
        claim_goal_from_here(context)
    context.intent.preferred = pack(ZERO)
    return roll(context, 0)


@kernel
def gear_toward(context: Context, wanted: Vec, gear: cython.int) -> cython.int:
    """Return 1 or -1 for the end of the body that needs less turning, and `gear` if in doubt."""
    ahead = dot(unit(wanted), context.agent.facing)
    return gear if abs(ahead) < SHIFT else 1 if ahead > 0 else -1


@kernel
def roll(context: Context, speed: float) -> Vec:
    """Return the force that asks for a speed along the facing."""
    context.freedom = ALONG_FACING
    return redirect(context, context.agent.facing * speed)
