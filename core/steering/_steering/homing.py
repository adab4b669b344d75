"""Going back to one's place after making way."""

from typing import Final

from cython import bint, pointer, void
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    dot,
    length,
    length2,
    pack,
    unit,
    unpack,
)
from cython.cimports.steering._spatial.walls import is_clear
from cython.cimports.steering._steering.approach import NORMAL, arrival_speed
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.doorways import (
    has_goal_in_corridor,
    is_in_one_file,
    must_let_others_in,
)
from cython.cimports.steering._steering.perception import gap_at, look_past, offset_to
from cython.cimports.steering._steering.precedence import same_goal
from cython.cimports.steering._steering.settling import SettleRow, Touches
from cython.cimports.steering._steering.tuning import (
    AT_HOME,
    CRAWL,
    FAR_FROM_HOME,
    FILING_IN,
    HOMING_PATIENCE,
    INDIRECT_BLOCK_RATE,
    LOOSE,
    NEAR_HOME,
)
from cython.cimports.steering._storage.status import (
    AT_GOAL,
    DISPLACED,
    GIVES_WAY,
    HAS_GOAL,
    HOMING,
    RETURNING,
    UNDER_WAY,
)

from steering._kernel import kernel

EXITS: Final[int] = 2  # times that an agent leaves a corridor for others, until its next order
STEP_OUT: Final[float] = 5.0  # radii that it goes on beyond the corridor's end


@kernel
def keep_home(context: Context, row: pointer[SettleRow], pushed: bint) -> void:
    """Remember where an agent without a goal stood, from the moment that it is pushed."""
    agent = context.agent
    distance = length(row.home - agent.position) + agent.radius
    # Only game code moves an agent faster than this, and then that is its new place.
    if row.from_home == 0 or abs(distance - row.from_home) > 2 * agent.max_speed * context.dt:
        row.home, row.from_home, row.held_up = agent.position, agent.radius * pushed, 0
    else:
        row.from_home, context.stays_awake = distance, True


@kernel
def way_home(context: Context, row: pointer[SettleRow], touches: pointer[Touches]) -> Vec:
    """Return the velocity with which an agent without a goal goes back to where it stood."""
    agent = context.agent
    pushed: bint = touches.by_moving or context.intent.yielding > 0
    pushed |= context.state.peers[context.rank].status & GIVES_WAY != 0
    keep_home(context, row, pushed)
    offset = row.home - agent.position
    distance = length(offset)
    if distance < (FAR_FROM_HOME if touches.by_moving else AT_HOME) * agent.radius:
        row.from_home *= pushed
        return ZERO
    is_near: bint = distance < NEAR_HOME * agent.radius
    slow: bint = dot(agent.velocity, offset) < CRAWL * agent.max_speed * distance
    if slow or (touches.barred and is_near):
        rate = 1.0 if is_near or not touches.by_moving else INDIRECT_BLOCK_RATE
        row.held_up += context.dt * rate * (not touches.by_traveller)
    elif not is_near:
        row.held_up = max(0.0, row.held_up - context.dt)
    if row.held_up > HOMING_PATIENCE or not is_clear(context.filter, agent.position, offset, 0):
        row.from_home = 0
        return ZERO
    return offset * (arrival_speed(context, distance, NORMAL) / distance)


@kernel
def waits_to_file_in(context: Context, row: pointer[SettleRow]) -> bint:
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
def way_to_shut_out(context: Context, toward: Vec) -> Vec:
    """Return the direction to one who can get to its place only by passing this agent, or 0."""
    look_past(context, (1 + LOOSE) * context.agent.radius)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        peer, offset = context.state.peers + other, offset_to(context, other)
        if peer.standing != HOMING or not peer.status & HAS_GOAL or dot(offset, toward) < 0:
            continue
        is_beyond: bint = dot(unpack(peer.to_goal), -offset) > length2(offset)
        is_near: bint = gap_at(context, index) < LOOSE * context.agent.radius
        if is_beyond and is_near and not same_goal(context, other):
            return unit(offset)
    return ZERO


@kernel
def leaves_corridor(context: Context, row: pointer[SettleRow], touches: pointer[Touches]) -> bint:
    """Return whether the agent goes out along `row.exit`, to let one in whose place is farther in.

    That one has to back out before it. Outside, they wait for each other as usual.
    """
    agent = context.agent
    if row.leaving <= 0:
        is_asked: bint = touches.by_moving and not touches.by_traveller and context.wall_count == 2
        is_held: bint = agent.arrived == DISPLACED and agent.stalled > HOMING_PATIENCE
        is_asked &= is_held or agent.arrived == AT_GOAL or agent.arrived == RETURNING
        way = way_to_shut_out(context, ZERO) if is_asked and row.exits < EXITS else ZERO
        row.leaving = (
            row.leaving - context.dt if way != ZERO else min(0.0, row.leaving + context.dt)
        )
        if row.leaving > -HOMING_PATIENCE:
            return False
        row.exits += 1
        row.exit, row.leaving = pack(way), FILING_IN * has_goal_in_corridor(context)
        return row.leaving > 0
    way = way_to_shut_out(context, unpack(row.exit))
    row.leaving -= context.dt
    if not is_in_one_file(context):
        row.leaving = min(row.leaving, STEP_OUT * agent.radius / (agent.max_speed + TINY))
    elif way != ZERO:
        row.exit = pack(way)
    cornered: bint = context.state.peers[context.rank].status & GIVES_WAY
    if cornered or agent.arrived == UNDER_WAY or row.leaving < 0:
        row.leaving = 0
    return row.leaving > 0
