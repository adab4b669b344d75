"""Tells the way that a leader means to go from the way that it happens to face.

A leader turns whenever it moves: when it is brushed aside, goes back to its place, or is a player
who taps a key. Followers who heeded that would run round it each time.
"""

from typing import Final

import cython
from cython import bint, pointer
from cython.cimports.steering._math.turning import size_of
from cython.cimports.steering._math.vector import (
    IN_AIR,
    ZERO,
    angle_from,
    dot,
    length,
    unit,
    unpack,
)
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.lead import Lead
from cython.cimports.steering._steering.perception import TargetState
from cython.cimports.steering._steering.tuning import BRISK_TURN
from cython.cimports.steering._storage.agent import NO_TARGET, TargetRef
from cython.cimports.steering._storage.status import FIXED, HOMING, IDLE, TRAVELLING

from steering._kernel import kernel

# A leader has set off once it has gone this many radii, and as far as it goes in these seconds.
SETS_OFF: Final[float] = 2.0
TAP: Final[float] = 0.25
HALT: Final[float] = 0.1  # seconds; a shorter stop is only a gap between two moves
LAG: Final[float] = 3.5  # ticks for which the facing still follows a move
TREMBLE: Final[float] = 0.1  # radii a second, below which a leader stands
BENT: Final[float] = 0.5  # the cosine between two moves, below which the second is a new start
SURE_AFTER: Final[float] = 1.0  # seconds; going back to its place takes a leader less

# How far a leader's move is its own will.
UNWILLING: Final[int] = 0
MAY_WANT: Final[int] = 1
WANTS: Final[int] = 2
BOUND: Final[int] = 3  # for a goal that is more than a step away
SCRIPT: Final[int] = 4


@kernel
def will_of(context: Context, ref: TargetRef, leader: TargetState) -> cython.int:
    state = context.state
    ref = context.agent.target if ref.generation == NO_TARGET else ref
    if leader.is_point or not (IN_AIR or state.tables.taken[ref.slot]):
        return SCRIPT
    peer = state.peers + state.grid.ranks[ref.slot]
    if peer.status & FIXED:
        return SCRIPT
    if peer.standing == HOMING or dot(unpack(peer.heading), leader.velocity) <= 0:
        return UNWILLING
    if peer.standing == TRAVELLING and peer.remaining > SETS_OFF * leader.radius:
        return BOUND
    return MAY_WANT if peer.standing == IDLE else WANTS


@kernel
def follow_lead(
    context: Context, lead: pointer[Lead], ref: TargetRef, leader: TargetState, radius: float
) -> bint:
    """Bring `lead` up to date. Returns whether the leader has been turned where it stands.

    `radius` is the follower's.
    """
    dt, will, speed = context.dt, will_of(context, ref, leader), length(leader.velocity)
    if lead.heading == ZERO:
        lead.heading = lead.facing = lead.course = leader.facing
        lead.spot, lead.under_way = leader.position, speed > 0
    moves: bint = speed > TREMBLE * leader.radius
    goes: bint = moves and will != UNWILLING
    lead.still = 0 if moves else min(lead.still + dt, SURE_AFTER + LAG * dt)
    lead.going = min(max(lead.going, 0.0), SURE_AFTER) + dt if goes else min(lead.going, 0.0) - dt
    if lead.going < -HALT or (moves and dot(leader.velocity, lead.course) < BENT * speed):
        lead.under_way, lead.going = False, 0.0 if goes else -HALT
    lead.course = unit(leader.velocity) if moves else lead.course
    way = leader.position - lead.spot
    slack = max(SETS_OFF * max(leader.radius, radius), TAP * speed)
    if goes and (will == BOUND or length(way) > slack):
        is_sure: bint = will != MAY_WANT or lead.going > SURE_AFTER
        lead.under_way |= is_sure or dot(way, leader.velocity) > 0
    # A follower does not look while it is on a link, and may have missed the end of the way.
    if lead.under_way and (goes or length(way) > slack):
        lead.heading, lead.spot = leader.facing, leader.position
    before, lead.facing = lead.facing, leader.facing
    if before == leader.facing or goes:
        return False
    if lead.still > max(HALT, LAG * dt):
        return True
    # Only game code turns a steered body faster than this.
    return will != SCRIPT and size_of(angle_from(before, leader.facing)) > 1.05 * BRISK_TURN * dt
