"""Ending a group move, and keeping a place."""

from typing import Final

from cython import bint, declare, pointer, void
from cython.cimports.steering._locomotion.shuffling import is_setting_off
from cython.cimports.steering._math.vector import ZERO, Vec, length, pack, unit, unpack
from cython.cimports.steering._steering.arrival import (
    arrive_again,
    ask_for_room,
    gives_up,
    join_heap,
    move_up,
    press_on,
    set_off,
)
from cython.cimports.steering._steering.context import (
    HOLDING,
    MAKING_WAY,
    Context,
    can_step_aside,
    walks_in_file,
)
from cython.cimports.steering._steering.doorways import (
    is_on_tail_of_heap,
    would_plug_door,
)
from cython.cimports.steering._steering.forces import redirect
from cython.cimports.steering._steering.giants import away_from_giant
from cython.cimports.steering._steering.homing import (
    keep_home,
    leaves_corridor,
    waits_to_file_in,
    way_home,
)
from cython.cimports.steering._steering.settling import SettleRow, Touches, feel, has_rival_near
from cython.cimports.steering._steering.tuning import (
    CLOSING_UP,
    CRAWL,
    DOOR_REVIEW,
    FAR_FROM_HOME,
    INDIRECT_BLOCK_RATE,
    MOVE_UP_AFTER,
    MOVE_UP_TRIES,
    PRESSING,
    RING_FULL_AFTER,
    SETTING_OFF_RATE,
    SHARED,
)
from cython.cimports.steering._storage.status import (
    HAS_GOAL,
    HIDDEN,
    RETURNING,
    STOPPED,
    UNDER_WAY,
)

from steering._kernel import kernel, steers
from steering._simulation.mind import CORRECTING
from steering.behaviors._base import Behavior
from steering.settings import Choice, Number


class Settle(Behavior):
    """Brings a group with one target to rest round it.

    If the target is taken, an agent stops behind those who are there, and counts as arrived. It
    tries to get closer for as long as the rest of its way would take. A stopped agent is one that
    has arrived or has no target. It ignores its other steering, steps aside for agents that push
    it, and goes back to its place afterwards.
    """

    _phase, _order = CORRECTING, 0  # first, as the others ask whether the agent holds its ground

    yield_time = Number(
        5,
        high=3600,
        unit="s",
        help="The longest time for which one touch makes stopped agents step aside.",
    )
    give_up = Choice(
        ("target_taken", "anywhere"),
        help="Where an agent may stop early and count as arrived: only where others have taken its "
        "target, or wherever a stopped agent holds it up.",
    )


ANYWHERE: Final[int] = Settle.give_up.choices.index("anywhere")


@kernel
def is_same_order(context: Context, row: pointer[SettleRow]) -> bint:
    """Return whether it was at rest among others, and its new goal is as good as the last."""
    agent, before = context.agent, context.state.peers + context.rank
    if agent.arrived != UNDER_WAY or before.status & (STOPPED | HAS_GOAL) != STOPPED | HAS_GOAL:
        return False
    near = min(max(agent.radius, 0.5 * before.remaining), 2 * SHARED * agent.radius)
    if not context.intent.has_goal or context.intent.roving or length(agent.goal - row.home) > near:
        return False
    is_there: bint = abs(context.intent.remaining - before.remaining) <= 2 * near
    return is_there and not agent.progress & HIDDEN and has_rival_near(context)


@kernel
def is_tired_of_jostling(
    context: Context, row: pointer[SettleRow], touches: pointer[Touches]
) -> bint:
    """Two whose places are too near each other would take turns on them for ever."""
    was_stopped: bint = context.state.peers[context.rank].status & STOPPED
    is_near: bint = context.intent.remaining < context.agent.radius
    if context.agent.arrived != RETURNING or touches.by_traveller or not is_near:
        row.jostles = 0
    elif was_stopped and (touches.by_moving or touches.by_stopped):
        row.jostles += 1
        return row.jostles > MOVE_UP_TRIES
    return False


@kernel
def is_bad_place(context: Context) -> bint:
    return (would_plug_door(context) or is_on_tail_of_heap(context)) and not walks_in_file(context)


@kernel
def presses_through_door(context: Context, row: pointer[SettleRow]) -> bint:
    """Run the timer of an agent that others must make room for, lest it plug a door."""
    if row.pressing <= 0:
        return False
    before, remaining = row.pressing, context.intent.remaining
    row.pressing += context.dt
    if row.pressing > PRESSING:
        row.pressing = -1
    elif before // DOOR_REVIEW != row.pressing // DOOR_REVIEW:
        if not (context.intent.has_goal and is_bad_place(context)):
            row.pressing = 0
        elif row.pressed_from - remaining > context.agent.radius:
            row.pressing, row.pressed_from = context.dt, remaining
    return row.pressing > 0


@kernel
def begin_pressing(context: Context, row: pointer[SettleRow], touches: pointer[Touches]) -> void:
    """On meeting the heap, decide whether this is a place to stop."""
    is_free: bint = (
        can_step_aside(context) and context.intent.range == 0 and row.give_up != ANYWHERE
    )
    if is_free and row.held_up == row.pressing == 0 and is_bad_place(context):
        row.pressing = -1 if touches.behind_cramped else context.dt
        row.pressed_from = context.intent.remaining


@kernel
def asks_for_room(
    context: Context, row: pointer[SettleRow], touches: pointer[Touches], is_blocked: bint
) -> bint:
    """Get those in range to close up, once it is plain that their ring has no free place."""
    if context.intent.has_room or not touches.behind_rival:
        row.asking = max(0.0, row.asking - context.dt * (1 if context.intent.has_room else 0.25))
        return False
    row.asking = min(row.asking + context.dt * (is_blocked or row.asking > 0), 2 * RING_FULL_AFTER)
    if row.asking > RING_FULL_AFTER:
        ask_for_room(context)
    return row.asking > RING_FULL_AFTER


@kernel
def stops_early(context: Context, row: pointer[SettleRow], touches: pointer[Touches]) -> bint:
    """Run the timer of an agent that is under way."""
    agent = context.agent
    row.tries *= agent.arrived != UNDER_WAY
    rate = 1.0 if touches.by_taker or (touches.by_stopped and row.give_up == ANYWHERE) else 0.0
    crawls: bint = length(agent.velocity - context.intent.carried) < CRAWL * agent.max_speed
    if rate == 0 and touches.by_held_up and crawls:
        rate = INDIRECT_BLOCK_RATE
    if context.intent.range > 0:
        rate *= asks_for_room(context, row, touches, rate > 0 or crawls) and crawls
    if rate == 0 or not context.intent.has_goal or context.intent.roving or context.intent.has_room:
        row.held_up = max(0.0, row.held_up - 0.5 * context.dt)
        return False
    begin_pressing(context, row, touches)
    row.held_up += rate * context.dt * (SETTING_OFF_RATE if is_setting_off(agent) else 1)
    is_hopeless: bint = touches.by_taker and walks_in_file(context)
    if not gives_up(context, 1e20 if is_hopeless else row.held_up):
        return False
    row.held_up = 0
    return True


@kernel
def goes_on(context: Context, row: pointer[SettleRow], touches: pointer[Touches]) -> bint:
    """Return whether an agent that is under way stays so."""
    if is_same_order(context, row) or is_tired_of_jostling(context, row, touches):
        arrive_again(context)
        return False
    if presses_through_door(context, row):
        press_on(context)
        return True
    if stops_early(context, row, touches):
        row.home = context.agent.goal
        return False
    row.pressing *= touches.behind_rival or row.pressing > 0
    return True


@kernel
def keep_up(context: Context, row: pointer[SettleRow], touches: pointer[Touches]) -> void:
    """Move up when those who had taken the goal have gone, or have left room beside them."""
    agent = context.agent
    if touches.by_taker:
        join_heap(context)
    near = agent.radius + min(length(agent.goal - row.home), agent.radius)
    is_there: bint = context.intent.desired == context.intent.carried
    is_there |= context.intent.remaining <= near
    row.tries *= not is_there
    tries_room: bint = context.intent.has_room and row.tries < MOVE_UP_TRIES
    if is_there or row.give_up == ANYWHERE or (touches.behind_rival and not tries_room):
        row.held_up = 0
        return
    row.held_up += context.dt
    context.stays_awake = True
    if row.held_up > MOVE_UP_AFTER:
        row.held_up = 0
        row.tries += tries_room
        move_up(context)


@kernel
def prefer(context: Context, velocity: Vec) -> Vec:
    context.intent.preferred = pack(velocity)
    return redirect(context, velocity)


@kernel
def stay(context: Context, row: pointer[SettleRow], touches: pointer[Touches], idle: bint) -> Vec:
    """Return the force for an agent that has stopped."""
    agent = context.agent
    if touches.by_moving:
        context.intent.yielding = row.yield_time
    elif not touches.by_stopped:
        context.intent.yielding = 0
    else:
        timer = context.intent.yielding if context.intent.yielding > 0 else touches.yielding
        context.intent.yielding = max(0.0, timer - context.dt)
    context.intent.stance = MAKING_WAY
    if touches.buried and not context.intent.has_goal and not context.intent.driven:
        keep_home(context, row, False)
        return ZERO
    if context.intent.has_goal:
        keep_up(context, row, touches)
    velocity = way_home(context, row, touches) if idle else context.intent.carried
    if idle and velocity != ZERO and row.from_home > (1 + FAR_FROM_HOME) * agent.radius:
        set_off(context)
        context.intent.yielding = 0
    if touches.by_cramped and context.intent.range > 0 and not context.intent.stands_in:
        ask_for_room(context)
        velocity += unit(agent.goal - agent.position) * (CLOSING_UP * agent.max_speed)
    if context.intent.yielding == 0 and velocity == context.intent.carried:
        context.intent.stance = HOLDING
    return prefer(context, velocity)


@steers(Settle)
def steer(context: Context, row: pointer[SettleRow]) -> Vec:
    agent, touches = context.agent, declare(Touches[1])
    feel(context, row, touches)
    idle: bint = not (context.intent.has_goal or context.intent.driven or agent.coast > 0)
    row.from_home *= idle
    has_order: bint = not idle and (agent.arrived == UNDER_WAY or context.intent.roving)
    if touches.giant >= 0 and not (has_order or context.handling):
        if idle:
            keep_home(context, row, True)
        context.intent.stance, context.intent.yielding = MAKING_WAY, row.yield_time
        return prefer(context, away_from_giant(context, touches.giant))
    row.exits *= agent.arrived != UNDER_WAY
    may_leave: bint = context.intent.has_goal and (touches.by_moving or row.leaving != 0)
    if may_leave and not context.handling and leaves_corridor(context, row, touches):
        context.intent.roving = True
        set_off(context)
        return prefer(context, unpack(row.exit) * agent.max_speed)
    if not agent.progress & STOPPED:
        if waits_to_file_in(context, row):
            context.stays_awake = True
            return prefer(context, ZERO)
        if goes_on(context, row, touches):
            return ZERO
    elif context.intent.has_goal and not context.state.peers[context.rank].status & STOPPED:
        row.home = agent.goal
    row.pressing, row.waited = min(row.pressing, 0.0), 0
    if row.pressing < 0:
        ask_for_room(context)
    return stay(context, row, touches, idle)
