"""Ending a group move, and keeping a place."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._locomotion.shuffling import is_setting_off
from cython.cimports.steering._math.vector import ZERO, Vec, dot, length, pack, unit, unpack
from cython.cimports.steering._spatial.walls import is_clear
from cython.cimports.steering._steering.approach import NORMAL, arrival_speed
from cython.cimports.steering._steering.arrival import (
    arrive_again,
    ask_for_room,
    gives_up,
    join_heap,
    move_up,
    press_on,
    set_off,
    takes_goal,
)
from cython.cimports.steering._steering.context import HOLDING, MAKING_WAY, Context
from cython.cimports.steering._steering.doorways import (
    has_goal_in_corridor,
    must_let_others_in,
    would_plug_door,
)
from cython.cimports.steering._steering.forces import redirect
from cython.cimports.steering._steering.perception import gap_at, look_past, offset_to
from cython.cimports.steering._steering.precedence import is_nearer, same_goal
from cython.cimports.steering._steering.tuning import (
    AT_HOME,
    CLOSING_UP,
    CRAWL,
    DOOR_REVIEW,
    FAR_FROM_HOME,
    FILING_IN,
    HOMING_PATIENCE,
    IN_EACH_OTHER,
    INDIRECT_BLOCK_RATE,
    LOOSE,
    MOVE_UP_AFTER,
    MOVE_UP_TRIES,
    PRESSING,
    ROUND_A_CORNER,
    SETTING_OFF_RATE,
    SHARED,
    TOUCH_MARGIN,
)
from cython.cimports.steering._storage.rows import RowHeader
from cython.cimports.steering._storage.status import (
    CRAMPED,
    DISPLACED,
    GIVES_WAY,
    HAS_GOAL,
    HELD_UP,
    HIDDEN,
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

Row = cython.struct(
    head=RowHeader,
    yield_time=cython.double,
    held_up=cython.double,  # seconds; for a stopped agent, those for which its place has been wrong
    home=Vec,  # where it stood before it was pushed; if it has a goal, the one that it stopped for
    from_home=cython.float,  # its distance from there plus its radius, or 0 if it was not pushed
    give_up=cython.int,
    tries=cython.int,  # to reach a place that looked free
    pressing=cython.float,  # seconds since it last got on in a door; negative once it has given up
    pressed_from=cython.float,  # how far it had to go then
    waited=cython.float,  # seconds, for others to go first into a corridor
)
Touches = cython.struct(
    by_stopped=cython.bint,
    by_moving=cython.bint,  # who have another goal, or a corner still to pass
    by_taker=cython.bint,  # of its goal
    by_held_up=cython.bint,
    behind_rival=cython.bint,  # or behind a taker, even loosely
    barred=cython.bint,  # from its way home
    buried=cython.bint,
    by_cramped=cython.bint,  # a rival behind it, even loosely
    behind_cramped=cython.bint,
    yielding=cython.double,
)


@kernel
def feel(context: Context, row: pointer[Row]) -> Touches:  # type: ignore[valid-type]
    agent = context.agent
    touches = Touches(False, False, False, False, False, False, False, False, False, 0)
    margin = (LOOSE if agent.progress & STOPPED else TOUCH_MARGIN) * agent.radius
    look_past(context, agent.radius + margin)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        peer = context.state.peers + other
        if context.near.distances2[index] > (agent.radius + margin + peer.radius) ** 2:
            continue
        gap = gap_at(context, index)
        rival: bint = same_goal(context, other)
        takes: bint = peer.status & STOPPED and takes_goal(context, other)
        follows: bint = rival and is_nearer(context, other)
        touches.behind_rival |= takes or follows
        if rival and peer.status & CRAMPED:
            touches.behind_cramped |= follows
            touches.by_cramped |= not follows
        if gap > TOUCH_MARGIN * agent.radius:
            continue
        touches.buried |= gap < IN_EACH_OTHER * agent.radius
        touches.by_taker |= takes
        if peer.status & STOPPED:
            touches.by_stopped = True
            touches.yielding = max(touches.yielding, peer.yielding)
            touches.barred |= dot(offset_to(context, other), row.home - agent.position) > 0
        else:
            # A heap that has grown into a door must make room for those who are still outside.
            # Vehicles cannot step aside for that.
            is_outside: bint = peer.remaining > ROUND_A_CORNER * length(unpack(peer.to_goal))
            is_outside &= not context.handling
            touches.by_moving |= (not rival or is_outside) and peer.speed > 0
            touches.by_held_up |= follows and peer.status & HELD_UP != 0
    return touches


@kernel
def is_same_order(context: Context, row: pointer[Row]) -> bint:
    """Return whether it was at rest among others, and its new goal is as good as the last."""
    agent, before = context.agent, context.state.peers + context.rank
    if agent.arrived != UNDER_WAY or before.status & (STOPPED | HAS_GOAL) != STOPPED | HAS_GOAL:
        return False
    near = min(max(agent.radius, 0.5 * before.remaining), 2 * SHARED * agent.radius)
    if not context.intent.has_goal or context.intent.roving or length(agent.goal - row.home) > near:
        return False
    if abs(context.intent.remaining - before.remaining) > 2 * near or agent.progress & HIDDEN:
        return False
    reach = (1 + LOOSE) * agent.radius
    look_past(context, reach)
    for index in range(context.near.count):
        if gap_at(context, index) < LOOSE * agent.radius:
            if same_goal(context, context.near.ranks[index]):
                return True
    return False


@kernel
def presses_through_door(context: Context, row: pointer[Row]) -> bint:
    """Run the timer of an agent that others must make room for, lest it plug a door."""
    if row.pressing <= 0:
        return False
    before, remaining = row.pressing, context.intent.remaining
    row.pressing += context.dt
    if row.pressing > PRESSING:
        row.pressing = -1
    elif before // DOOR_REVIEW != row.pressing // DOOR_REVIEW:
        if not (context.intent.has_goal and would_plug_door(context)):
            row.pressing = 0
        elif abs(remaining - row.pressed_from) > context.agent.radius:
            gained: bint = remaining < row.pressed_from
            row.pressing = context.dt if gained else row.pressing
            row.pressed_from = min(remaining, row.pressed_from)
    return row.pressing > 0


@kernel
def waits_to_file_in(context: Context, row: pointer[Row]) -> bint:
    """Return whether it lets others go back first, into a corridor where none can pass."""
    if context.agent.arrived != DISPLACED or not context.intent.has_goal:
        row.waited = 0
        return False
    if row.waited == 0:
        row.waited = context.dt if has_goal_in_corridor(context) else FILING_IN
    waits: bint = row.waited < FILING_IN and must_let_others_in(context)
    row.waited += context.dt * waits
    return waits


@kernel
def stops_early(context: Context, row: pointer[Row], touches: pointer[Touches]) -> bint:
    """Run the timer of an agent that is under way."""
    agent = context.agent
    row.tries *= agent.arrived != UNDER_WAY
    rate = 1.0 if touches.by_taker or (touches.by_stopped and row.give_up == ANYWHERE) else 0.0
    crawls: bint = length(agent.velocity - context.intent.carried) < CRAWL * agent.max_speed
    if rate == 0 and touches.by_held_up and crawls:
        rate = INDIRECT_BLOCK_RATE
    if context.intent.range > 0 and not context.intent.has_room:
        ask_for_room(context)
        rate *= crawls
    if rate == 0 or not context.intent.has_goal or context.intent.roving or context.intent.has_room:
        row.held_up = max(0.0, row.held_up - 0.5 * context.dt)
        return False
    may_press: bint = row.held_up == 0 and row.pressing == 0 and row.give_up != ANYWHERE
    if (
        may_press
        and not (context.handling or context.intent.range > 0)
        and would_plug_door(context)
    ):
        row.pressing = -1 if touches.behind_cramped else context.dt
        row.pressed_from = context.intent.remaining
    row.held_up += rate * context.dt * (SETTING_OFF_RATE if is_setting_off(agent) else 1)
    if not gives_up(context, row.held_up):
        return False
    row.held_up = 0
    return True


@kernel
def keep_up(context: Context, row: pointer[Row], touches: pointer[Touches]) -> void:
    """Move up when those who had taken the goal have gone, or have left room beside them."""
    agent = context.agent
    if touches.by_taker:
        join_heap(context)
    is_there: bint = (
        context.intent.desired == context.intent.carried or context.intent.remaining <= agent.radius
    )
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
def way_home(context: Context, row: pointer[Row], touches: pointer[Touches]) -> Vec:
    """Return the velocity with which an agent without a goal goes back to where it stood."""
    agent = context.agent
    pushed: bint = touches.by_moving or context.intent.yielding > 0
    pushed |= context.state.peers[context.rank].status & GIVES_WAY != 0
    offset = row.home - agent.position
    distance = length(offset)
    # Only game code moves an agent faster than this, and then that is its new place.
    placed: bint = abs(distance + agent.radius - row.from_home) > 2 * agent.max_speed * context.dt
    if row.from_home == 0 or placed:
        row.home, row.from_home, row.held_up = agent.position, agent.radius * pushed, 0
        return ZERO
    row.from_home = distance + agent.radius
    context.stays_awake = True
    if distance < (FAR_FROM_HOME if touches.by_moving else AT_HOME) * agent.radius:
        row.from_home *= pushed
        return ZERO
    slow: bint = dot(agent.velocity, offset) < CRAWL * agent.max_speed * distance
    row.held_up += context.dt * ((slow or touches.barred) and not touches.by_moving)
    if row.held_up > HOMING_PATIENCE or not is_clear(context.filter, agent.position, offset, 0):
        row.from_home = 0
        return ZERO
    return offset * (arrival_speed(context, distance, NORMAL) / distance)


@steers(Settle)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    touches = declare(Touches[1])
    touches[0] = feel(context, row)
    idle: bint = not (context.intent.has_goal or context.intent.driven or agent.coast > 0)
    row.from_home *= idle
    if agent.progress & STOPPED:
        if context.intent.has_goal and not context.state.peers[context.rank].status & STOPPED:
            row.home = agent.goal
    elif is_same_order(context, row):
        arrive_again(context)
    elif waits_to_file_in(context, row):
        context.intent.preferred, context.stays_awake = pack(ZERO), True
        return redirect(context, ZERO)
    elif presses_through_door(context, row):
        press_on(context)
        return ZERO
    elif stops_early(context, row, touches):
        row.home = agent.goal
    else:
        row.pressing *= touches.behind_rival or row.pressing > 0
        return ZERO
    row.pressing = min(row.pressing, 0.0)
    if row.pressing < 0:
        ask_for_room(context)
    if touches.by_moving:
        context.intent.yielding = row.yield_time
    elif not touches.by_stopped:
        context.intent.yielding = 0
    else:
        timer = context.intent.yielding if context.intent.yielding > 0 else touches.yielding
        context.intent.yielding = max(0.0, timer - context.dt)
    context.intent.stance = MAKING_WAY
    if touches.buried and not context.intent.has_goal and not context.intent.driven:
        return ZERO
    if context.intent.has_goal:
        keep_up(context, row, touches)
    velocity = way_home(context, row, touches) if idle else context.intent.carried
    if idle and velocity != ZERO and row.from_home > (1 + FAR_FROM_HOME) * agent.radius:
        set_off(context)
        context.intent.yielding = 0
    if context.intent.yielding == 0 and velocity == context.intent.carried:
        context.intent.stance = HOLDING
    if touches.by_cramped and context.intent.range > 0 and not context.intent.stands_in:
        ask_for_room(context)
        velocity += unit(agent.goal - agent.position) * (CLOSING_UP * agent.max_speed)
        context.intent.stance = MAKING_WAY
    context.intent.preferred = pack(velocity)
    return redirect(context, velocity)
