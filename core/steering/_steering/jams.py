"""Decides how an agent behaves in a jam, and when it is stuck. Nothing else writes `Agent.jam`.

| From | When | To |
|---|---|---|
| NO_JAM | it is slow, or makes room for another | DELAYED |
| DELAYED | others have been in its way for a while | INSISTING |
| any | walls keep it from giving way | BREAKING_FREE, or at a bend ESCAPING |
| ESCAPING | backing round the bend has not helped | BREAKING_FREE |
| any | the timer of its state runs out | the highest one whose timer still runs |

An agent may give way to one who goes first in any of these states. right_of_way.py finds how.
"""

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    dot,
    length2,
    pack,
    unit,
    unpack,
)
from cython.cimports.steering._spatial.walls import SNUG, is_clear
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.forces import steer_for
from cython.cimports.steering._steering.jams import insists, is_in_jam
from cython.cimports.steering._steering.perception import offset_to
from cython.cimports.steering._steering.right_of_way import NeighborSurvey, make_room, survey
from cython.cimports.steering._steering.state import STUCK
from cython.cimports.steering._steering.tuning import (
    CORNERED_AFTER,
    CORRIDOR,
    FREE_ALONG_WALL,
    GENTLY,
    GOING_ROUND,
    INSIST_AFTER,
    INSISTENT,
    KEEP_INSISTING,
    LONGEST_DELAY,
    LONGEST_WAY_OUT,
    ONE_PLACE,
    PATIENT,
    RETRYING,
    SLOWEST_PROGRESS,
    STUCK_AFTER,
    TRIES_EVERY,
    TRYING,
    WAITS_FOR_OTHERS,
    WAY_OUT,
)
from cython.cimports.steering._storage.agent import AgentRef
from cython.cimports.steering._storage.status import (
    BREAKING_FREE,
    BREAKING_OUT,
    DELAYED,
    ESCAPING,
    HEAPED,
    HELD_UP,
    HOMING,
    INSISTING,
    NO_JAM,
    STOPPED,
    UNDER_WAY,
)

from steering._kernel import kernel


@kernel
def is_in_corridor(context: Context) -> bint:
    if context.wall_count < 2:
        return False
    first, second = context.walls[0], context.walls[1]
    facing: bint = dot(unpack(first.normal), unpack(second.normal)) < -0.5
    return facing and first.gap + second.gap < CORRIDOR * context.agent.radius


@kernel
def insist(context: Context, seen: pointer[NeighborSurvey], insisted: bint, slow: bint) -> bint:
    """Run the timer that makes an agent insist. Returns whether it does."""
    agent, dt = context.agent, context.dt
    wanted2 = length2(unpack(context.intent.preferred))
    # Round a goal that is taken there is nothing to gain. Nor is there in a corridor, where two who
    # have changed places would push each other off them for ever.
    in_vain: bint = agent.progress & (STOPPED | HELD_UP) != 0
    in_vain |= context.state.peers[context.rank].status & HEAPED != 0
    in_vain |= agent.standing == HOMING and seen.displaces and is_in_corridor(context)
    if in_vain or wanted2 <= (INSISTENT * agent.max_speed) ** 2:
        agent.held = 0
    elif (slow and seen.blocked) or (insisted and seen.obeyed and context.wall_count):
        rate = PATIENT if length2(agent.velocity) > GOING_ROUND**2 * wanted2 else 1.0
        agent.held = KEEP_INSISTING if insisted else agent.held + rate * dt
    else:
        agent.held = max(0.0, agent.held - dt)
    return agent.held > (0.0 if insisted else INSIST_AFTER)


@kernel
def stand_and_wait(context: Context, seen: pointer[NeighborSurvey]) -> void:
    """Stand still in a line that stands. At a gap that someone bars, try again now and then."""
    delay = context.agent.delay
    if seen.depth or delay < TRYING:
        return
    between_tries: bint = delay % TRIES_EVERY > RETRYING
    if seen.line_stands or (seen.barred and context.wall_count and between_tries):
        steer_for(context, ZERO)
        seen.claim = seen.claim if seen.barred else pack(ZERO)


@kernel
def out_of_corner(context: Context, pusher: cython.int) -> Vec:
    """Return the direction along one of the two walls that does not lead to the pusher, or 0."""
    if context.wall_count < 2:
        return ZERO
    agent = context.agent
    first, second = unpack(context.walls[0].normal), unpack(context.walls[1].normal)
    along_first = unit(second - first * dot(first, second))
    along_second = unit(first - second * dot(first, second))
    toward = offset_to(context, pusher)
    way = along_first if dot(along_first, toward) < dot(along_second, toward) else along_second
    is_free: bint = is_clear(
        context.filter, agent.position, way * (FREE_ALONG_WALL * agent.radius), SNUG * agent.radius
    )
    is_own_way: bint = (
        dot(way, unit(unpack(context.intent.preferred))) > 0.7 and agent.arrived == UNDER_WAY
    )
    return way if is_free and not is_own_way else ZERO


@kernel
def break_out(context: Context, seen: pointer[NeighborSurvey], escaped: bint) -> cython.int:
    """Run the timers of an agent that is cornered. Returns its state, or NO_JAM if it is not."""
    agent, dt = context.agent, context.dt
    lasts = min(WAY_OUT * agent.radius / (agent.max_speed + TINY), LONGEST_WAY_OUT) + CORNERED_AFTER
    is_cornered: bint = seen.failing and context.wall_count and seen.pusher >= 0
    escapes: bint = escaped
    way_out = unpack(agent.claim)
    agent.cornered = (
        agent.cornered + (WAITS_FOR_OTHERS * dt if seen.passed_on else dt)
        if is_cornered
        else max(0.0, agent.cornered - dt)
    )
    if agent.cornered > CORNERED_AFTER and is_cornered:
        way_out = ZERO
        if not (agent.breaking_out > 0 and escaped):
            way_out = out_of_corner(context, seen.pusher) * (GENTLY * agent.max_speed)
        agent.cornered, agent.breaking_out, agent.breakout_left = 0, dt, lasts
        escapes = way_out != ZERO
    elif agent.breaking_out > 0:
        meets: bint = seen.obeyed and context.wall_count and not escaped
        agent.breakout_left = lasts if meets else agent.breakout_left - dt
        agent.breaking_out = agent.breaking_out + dt if agent.breakout_left > 0 else 0.0
    if agent.breaking_out == 0:
        return NO_JAM
    agent.standing = BREAKING_OUT
    if not escapes:
        return BREAKING_FREE
    seen.claim = pack(way_out)
    if not seen.depth:
        steer_for(context, way_out)
    return ESCAPING


@kernel
def count_delay(context: Context, hindered: bint) -> void:
    """Add up the time that the agent loses without getting on."""
    agent = context.agent
    moved_on: bint = abs(agent.remaining - agent.delay_from) > ONE_PLACE * agent.radius
    if agent.delay == 0 or moved_on or agent.progress & STOPPED or not context.intent.has_goal:
        agent.delay, agent.delay_from = 0, agent.remaining
    before = agent.delay
    agent.delay = max(0.0, before + (context.dt if hindered else -0.5 * context.dt))
    if before < LONGEST_DELAY <= agent.delay and agent.stalled < STUCK_AFTER:
        context.events |= STUCK


@kernel
def becomes_stuck(agent: AgentRef, dt: float) -> bint:
    """Time how long the agent has made no progress. Returns whether that is now too long."""
    progress2 = min(
        agent.radius**2, (SLOWEST_PROGRESS * STUCK_AFTER) ** 2 * length2(unpack(agent.preferred))
    )
    if agent.progress & STOPPED or length2(agent.position - agent.anchor) >= progress2:
        agent.anchor = agent.position
        agent.stalled = 0
        return False
    before = agent.stalled
    agent.stalled += dt
    return before < STUCK_AFTER <= agent.stalled


@kernel
def follow_jam(context: Context, was: cython.int, slow: bint) -> void:
    """Take the agent from the state that it was in to the next."""
    agent = context.agent
    seen = declare(NeighborSurvey[1])
    survey(context, slow or is_in_jam(was), seen)
    if not (slow or is_in_jam(was) or seen.count):
        return
    if not is_in_jam(was):
        agent.held = agent.cornered = agent.breaking_out = agent.delay = 0
    seen.claim = pack(capped(unpack(context.intent.preferred), GENTLY * agent.max_speed))
    if seen.count:
        make_room(context, seen)
    goes_first: bint = insist(context, seen, insists(was), slow)
    stand_and_wait(context, seen)
    breakout: cython.int = break_out(context, seen, was == ESCAPING)
    count_delay(context, slow or (seen.depth > 0 and not agent.progress & STOPPED))
    waits: bint = agent.held > 0 or agent.cornered > 0 or agent.delay > 0 or seen.depth > 0
    agent.jam = breakout if breakout else INSISTING if goes_first else DELAYED if waits else NO_JAM
    agent.claim, agent.depth, agent.opposed = seen.claim, seen.depth, seen.opposed
    agent.origin = seen.origin if seen.depth else agent.origin
