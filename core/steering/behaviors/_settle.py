"""Ending a group move."""

from typing import Final

import cython
from cython import bint, pointer
from cython.cimports.steering._math.vector import Vec, length, pack
from cython.cimports.steering._simulation.context import HOLDING, MAKING_WAY, Context
from cython.cimports.steering._simulation.perception import gap_at, look_past
from cython.cimports.steering._simulation.progress import RING, gives_up
from cython.cimports.steering._simulation.right_of_way import is_nearer, same_goal
from cython.cimports.steering._storage.agent import HELD_UP, STOPPED
from cython.cimports.steering._storage.rows import RowHeader
from cython.cimports.steering.behaviors._forces import redirect

from steering._kernel import kernel, steers
from steering._simulation.mind import CORRECTING
from steering.behaviors._base import Behavior
from steering.settings import Number

# A large group would stop layer by layer, for minutes. So the timer also runs, at this rate, for an
# agent that is slower than this share of its top speed behind one whose timer runs.
SECOND_HAND: Final[float] = 0.2
CRAWL: Final[float] = 0.08
# Radii of gap that count as touching, since agents that avoid each other may never quite do.
TOUCH_MARGIN: Final[float] = 0.5
# Radii of gap; the bodies were placed in each other, and separation may still act on such a pile.
BURIED: Final[float] = -0.1


class Settle(Behavior):
    """Brings a group with one target to rest round it.

    An agent that has been held up by stopped agents for as long as the rest of its way would have
    taken stops where it is, and counts as arrived. In a large group those behind it follow suit. A
    stopped agent, which is one that has arrived or has no target, ignores its other steering. It
    makes way only while it is touched, for a limited time.
    """

    _phase, _order = CORRECTING, 0  # first, as the others ask whether the agent holds its ground

    yield_time = Number(
        5, high=3600, unit="s", help="The longest that one touch keeps stopped agents making way."
    )


Row = cython.struct(head=RowHeader, yield_time=cython.double, held_up=cython.double)
Touches = cython.struct(
    by_stopped=bint,
    by_moving=bint,
    by_rival=bint,
    by_held_up=bint,
    buried=bint,
    yielding=cython.double,
)


@kernel
def feel(context: Context) -> Touches:  # type: ignore[valid-type]
    agent = context.agent
    touches = Touches(False, False, False, False, False, 0)
    margin = TOUCH_MARGIN * agent.radius
    farthest = look_past(context, agent.radius + margin)
    for index in range(context.near.count):
        if context.near.distances2[index] > farthest:
            continue
        other = context.near.ranks[index]
        peer = context.state.peers + other
        gap = gap_at(context, index)
        if gap > margin:
            continue
        touches.buried |= gap < BURIED * agent.radius
        if peer.status & STOPPED:
            touches.by_stopped = True
            touches.yielding = max(touches.yielding, peer.yielding)
        else:
            rival: bint = same_goal(context, other)
            touches.by_moving |= not rival
            touches.by_rival |= rival
            if rival and peer.status & HELD_UP and is_nearer(context, other):
                touches.by_held_up = True
    return touches


@steers(Settle)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    touches = feel(context)
    if not agent.status & STOPPED:
        # Rivals that ring the goal keep each other off it, so one of them has to stop first.
        rings: bint = touches.by_rival and context.intent.remaining < RING * agent.radius
        rate = 1.0 if touches.by_stopped or rings else 0.0
        if rate == 0 and touches.by_held_up and length(agent.velocity) < CRAWL * agent.max_speed:
            rate = SECOND_HAND
        if rate == 0 or not context.intent.has_goal or context.intent.roving:
            row.held_up = max(0.0, row.held_up - 0.5 * context.dt)
            return 0
        row.held_up += rate * context.dt
        if not gives_up(context, row.held_up):
            return 0
    row.held_up = 0
    if touches.by_moving:
        agent.yielding = row.yield_time
    elif not touches.by_stopped:
        agent.yielding = 0
    else:
        agent.yielding = max(
            0.0, (agent.yielding if agent.yielding > 0 else touches.yielding) - context.dt
        )
    context.intent.stance = MAKING_WAY
    if touches.buried and not context.intent.has_goal and not context.intent.driven:
        return 0
    context.intent.stance = HOLDING if agent.yielding == 0 else MAKING_WAY
    agent.preferred = pack(0)
    return redirect(context, 0)
