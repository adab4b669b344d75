"""Going back to one's place after making way."""

from cython import bint, pointer, void
from cython.cimports.steering._math.vector import ZERO, Vec, dot, length
from cython.cimports.steering._spatial.walls import is_clear
from cython.cimports.steering._steering.approach import NORMAL, arrival_speed
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.doorways import (
    has_goal_in_corridor,
    must_let_others_in,
)
from cython.cimports.steering._steering.settling import SettleRow, Touches
from cython.cimports.steering._steering.tuning import (
    AT_HOME,
    CRAWL,
    FAR_FROM_HOME,
    FILING_IN,
    HOMING_PATIENCE,
    NEAR_HOME,
)
from cython.cimports.steering._storage.status import (
    DISPLACED,
    GIVES_WAY,
)

from steering._kernel import kernel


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
        row.held_up += context.dt * (not (touches.by_traveller if is_near else touches.by_moving))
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
