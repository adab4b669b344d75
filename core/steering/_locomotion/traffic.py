"""What cars know of each other: the track that each is about to drive, and who goes first.

A car keeps off the tracks of those who go first. If it stands on one, it leaves it, and meanwhile
has that car's right of way over all others. This is the order of precedence.py, with a track for a
claim, because a car cannot answer a velocity in time.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._locomotion.driver import DrivenRow
from cython.cimports.steering._locomotion.traffic import (
    TRACK_POINTS,
    Overlap,
    Precedence,
    RoadUser,
    Track,
    Traffic,
)
from cython.cimports.steering._math.scalar import TINY, clamp
from cython.cimports.steering._math.vector import ZERO, Vec, dot, length, length2, unpack
from cython.cimports.steering._spatial.neighbors import MAX_CHOSEN, Nearest, pick_nearest
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import look_past, offset_to
from cython.cimports.steering._steering.precedence import is_goal, same_goal
from cython.cimports.steering._storage.rows import kind_at, row_at
from cython.cimports.steering._storage.status import BREAKING_OUT, FIXED, INSISTS, SOLID, STOPPED

from steering._kernel import kernel

# Radii, or turning radii if that is more, of track that a car shows to oncoming ones:
TRACK_RADII: Final[float] = 24.0
TRACK_TURNS: Final[float] = 8.0
RESERVED: Final[float] = 0.3  # share of that which others keep off too
ONCOMING: Final[float] = -0.3  # cosine between two ways, below which they oppose each other
SAME_WAY: Final[float] = 0.5  # and above which one car can drive on before the other
LONGEST_CHAIN: Final[float] = 400.0  # of lag; a right of way that went round in a circle ends
MIXES_WITHIN: Final[float] = 6.0  # radii of gap to one who moves and shows no track


@kernel
def track_length(context: Context) -> float:
    return max(TRACK_RADII * context.agent.radius, TRACK_TURNS * context.handling.turning_radius)


@kernel
def driven_row(context: Context, slot: cython.int) -> pointer[DrivenRow]:
    """Return the row of another agent's car, or null."""
    tables = context.state.tables
    other, own = tables.agents + slot, kind_at(tables, context.agent, context.place)
    for place in range(other.behavior_count):
        if (
            kind_at(tables, other, place).steer == own.steer
            and row_at(tables, other, place).enabled
        ):
            return cython.cast(pointer[DrivenRow], row_at(tables, other, place))
    return cython.NULL


@kernel
def shown_track(context: Context, row: pointer[DrivenRow]) -> pointer[Track]:
    """Return the track that a car has written in the tick before. It is writing its other one."""
    if not row:
        return cython.NULL
    track: pointer[Track] = row.driver.tracks + (context.state.ticks & 1)
    return track if track.tick == context.state.ticks and track.count > 0 else cython.NULL


@kernel
def precedence_of(context: Context, slot: cython.int, track: pointer[Track]) -> Precedence:
    """A right of way that its owner no longer uses lapses all along the chain at once."""
    tables, origin = context.state.tables, track.origin
    if track.lag > 0 and 0 <= origin < tables.slot_count and tables.taken[origin]:
        first = shown_track(context, driven_row(context, origin))
        if first and first.lag == 0:
            priority = tables.agents[origin].priority
            return Precedence(priority, first.standing, first.turn, origin, track.lag, slot)
    return Precedence(tables.agents[slot].priority, track.standing, track.turn, slot, 0, slot)


@kernel
def is_before(a: Precedence, b: Precedence) -> bint:
    if a.origin == b.origin:
        return a.lag < b.lag if a.lag != b.lag else a.slot < b.slot
    if a.priority != b.priority:
        return a.priority > b.priority
    if a.standing != b.standing:
        return a.standing < b.standing
    return a.turn < b.turn if a.turn != b.turn else a.origin < b.origin


@kernel
def overlap_with(
    context: Context, user: pointer[RoadUser], point: Vec, way: Vec, whole: bint
) -> Overlap:
    """Measure a point against the near part of a track and what opposes `way`, or the `whole`."""
    track, found = user.track, Overlap(-1e300, 0, 0, 0)
    reserved = 1e300 if whole or track.lag > 0 else RESERVED * track_length(context)
    point -= track.start - context.agent.position
    start: Vec = ZERO
    along, least = 0.0, 1e300
    for index in range(min(track.count, TRACK_POINTS)):
        end = unpack(track.points[index])
        size = length(end - start)
        heading = (end - start) * (1 / (size + TINY))
        agreement = dot(heading, way)
        counts = size if agreement < ONCOMING else min(size, reserved - along)
        reach = clamp(dot(point - start, heading), 0, counts)
        distance2 = length2(point - start - heading * reach)
        if counts >= 0 and distance2 < least:
            least, found.along, found.agreement = distance2, along + reach, agreement
        start, along = end, along + size
    found.depth, found.rest = user.radii - sqrt(least), along - found.along
    return found


@kernel
def add_user(context: Context, other: cython.int, traffic: pointer[Traffic]) -> void:
    state, agent = context.state, context.agent
    peer, slot = state.peers + other, state.grid.slots[other]
    user: pointer[RoadUser] = traffic.users + traffic.count
    traffic.count += 1
    user.offset, user.velocity = offset_to(context, other), unpack(state.velocities[other])
    user.heading = unpack(peer.heading) * (1.0 * (not peer.status & STOPPED))
    user.radii = agent.radius + peer.radius
    row = driven_row(context, slot)
    user.track, user.goes_first, user.covers = shown_track(context, row), False, False
    user.is_rival = same_goal(context, other)
    stays: bint = user.is_rival or (row != cython.NULL and not row.can_reverse)
    user.is_firm = peer.status & FIXED != 0 or (stays and peer.status & STOPPED != 0)
    if user.track:
        user.place = precedence_of(context, slot, user.track)
        user.goes_first = is_before(user.place, traffic.place)
        user.is_firm = peer.status & STOPPED != 0 and user.track.standing == BREAKING_OUT
        user.goes_first &= not user.is_firm
    elif peer.status & (STOPPED | INSISTS) != STOPPED:
        traffic.is_mixed |= length(user.offset) < user.radii + MIXES_WITHIN * agent.radius


@kernel
def must_leave(context: Context, user: pointer[RoadUser], found: Overlap, is_held: bint) -> bint:
    """Return whether the car is in the way of one who goes first, and not just ahead of it."""
    if found.depth <= 0 or user.place.origin == context.slot or user.place.lag > LONGEST_CHAIN:
        return False
    # Its body alone is no reason, or a file would back away from its head.
    return found.along > 0 and (is_held or found.agreement < SAME_WAY)


@kernel
def survey_traffic(
    context: Context, own: pointer[Track], way: Vec, is_held: bint, traffic: pointer[Traffic]
) -> void:
    """List the nearest solid neighbours, and find whom the car must make way for."""
    agent, reach = context.agent, track_length(context)
    nearest = declare(Nearest[1])
    pick_nearest(context.near, reach, look_past(context, reach), MAX_CHOSEN, nearest)
    traffic.count, traffic.is_mixed, traffic.pusher = 0, False, -1
    traffic.place = precedence_of(context, context.slot, own)
    for index in range(nearest.count if agent.solid else 0):
        other = nearest.ranks[index]
        if context.state.peers[other].status & SOLID and not is_goal(context, other):
            add_user(context, other, traffic)
    place = Precedence(agent.priority, own.standing, own.turn, context.slot, 0, context.slot)
    stopped: bint = agent.progress & STOPPED != 0
    for index in range(traffic.count):
        user: pointer[RoadUser] = traffic.users + index
        if not user.goes_first or (stopped and user.is_rival and user.place.lag == 0):
            continue
        found = overlap_with(context, user, ZERO, ZERO if stopped else way, False)
        user.covers = found.depth > 0
        passed_on = user.place
        passed_on.lag += 1 + found.along / agent.radius
        passed_on.slot = context.slot
        if must_leave(context, user, found, is_held) and is_before(passed_on, place):
            place, traffic.pusher = passed_on, index
    traffic.place = place
