"""Ending a group move."""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._engine.crowd import is_nearer, same_goal
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import HELD_UP, SETTLE, STOPPED, Head, TickRef, address
from cython.cimports.steering._engine.vec import Vec, length, slim
from cython.cimports.steering.behaviors._vehicle import arrive_now, redirect
from cython.cimports.steering.space._neighbors import look

from steering.behaviors._base import Behavior
from steering.settings import Number

# Radii of gap; separation may still act on such a pile.
# A large group would stop layer by layer, for minutes. So the timer also runs, at this rate, for an
# agent that is slower than this share of its top speed behind one whose timer runs.
SECOND_HAND = cython.declare(cython.double, 0.2)
SLOW = cython.declare(cython.double, 0.08)
# Radii of gap that count as touching, since agents that avoid each other may never quite do.
TOUCH_MARGIN = cython.declare(cython.double, 0.5)
BURIED = cython.declare(cython.double, -0.1)


class Settle(Behavior):
    """Brings a group with one target to rest round it.

    An agent that has been held up by stopped agents for as long as the rest of its way would have
    taken stops where it is, and counts as arrived. In a large group those behind it follow suit. A
    stopped agent, which is one that has arrived or has no target, ignores its other steering. It
    makes way only while it is touched, for a limited time.
    """

    yield_time = Number(
        5, high=3600, unit="s", help="The longest that one touch keeps stopped agents making way."
    )


Row = cython.struct(head=Head, yield_time=cython.double, held_up=cython.double)
Touches = cython.struct(
    by_stopped=cython.bint,
    by_moving=cython.bint,
    by_rival=cython.bint,
    by_held_up=cython.bint,
    buried=cython.bint,
    yielding=cython.double,
)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def feel(tick: TickRef) -> Touches:  # type: ignore[valid-type]
    agent = tick.agent
    touches = Touches(False, False, False, False, False, 0)
    margin = TOUCH_MARGIN * agent.radius
    farthest = look(tick, agent.radius + margin + tick.state.reach)
    for index in range(tick.near_count):
        if tick.near_distance2[index] > farthest:
            continue
        other = tick.near[index]
        peer = cython.address(tick.state.peers[other])
        gap = sqrt(tick.near_distance2[index]) - agent.radius - peer.radius
        if gap > margin:
            continue
        touches.buried |= gap < BURIED * agent.radius
        if peer.status & STOPPED:
            touches.by_stopped = True
            touches.yielding = max(touches.yielding, peer.yielding)
        else:
            rival: cython.bint = same_goal(tick, other)
            touches.by_moving |= not rival
            touches.by_rival |= rival
            if rival and peer.status & HELD_UP and is_nearer(tick, other):
                touches.by_held_up = True
    return touches


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    agent = tick.agent
    touches = feel(tick)
    if not agent.status & STOPPED:
        # Rivals that ring the goal keep each other off it, so one of them has to stop first.
        rings: cython.bint = touches.by_rival and tick.remaining < 2.5 * agent.radius
        rate = 1.0 if touches.by_stopped or rings else 0.0
        if rate == 0 and touches.by_held_up and length(agent.velocity) < SLOW * agent.max_speed:
            rate = SECOND_HAND
        if rate == 0 or not tick.has_goal or tick.roving:
            row.held_up = max(0.0, row.held_up - 0.5 * tick.dt)
            return 0
        agent.status |= HELD_UP
        row.held_up += rate * tick.dt
        offset = agent.goal - agent.position
        if row.held_up * agent.max_speed <= max(
            abs(offset.real) + abs(offset.imag), tick.remaining
        ):
            return 0
        arrive_now(tick)
        agent.status |= STOPPED
    row.held_up = 0
    if touches.by_moving:
        agent.yielding = row.yield_time
    elif not touches.by_stopped:
        agent.yielding = 0
    else:
        agent.yielding = max(
            0.0, (agent.yielding if agent.yielding > 0 else touches.yielding) - tick.dt
        )
    tick.settles = True
    if touches.buried and not tick.has_goal and not tick.driven:
        return 0
    tick.holding = agent.yielding == 0
    agent.intent = slim(0)
    return redirect(tick, 0)


Settle._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    SETTLE,
)
