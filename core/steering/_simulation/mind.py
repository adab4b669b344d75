"""Steering: runs one agent's behaviours, and combines their forces into its intent."""

from typing import Final

import cython
from cython import bint, void
from cython.cimports.steering._math.scalar import ROUNDING
from cython.cimports.steering._math.turning import NO_TURN
from cython.cimports.steering._math.vector import ZERO, capped, length, length2, pack, unit, unpack
from cython.cimports.steering._spatial.edges import has_walls
from cython.cimports.steering._steering.arrival import forget_progress, note_goal
from cython.cimports.steering._steering.context import (
    ACTIVE,
    BLEND,
    CADENCE,
    CORRECT,
    DRIVE,
    NEVER,
    NO_AIM,
    OUTLINE,
    Context,
    Steer,
    VehicleRow,
)
from cython.cimports.steering._steering.jams import keep_right_of_way
from cython.cimports.steering._steering.leaping import feel_floor_ends, may_leap
from cython.cimports.steering._steering.marching import march
from cython.cimports.steering._steering.perception import select_walls, survey_walls
from cython.cimports.steering._steering.state import ANY_WAY, StateRef
from cython.cimports.steering._steering.tuning import BRISK_TURN
from cython.cimports.steering._storage.agent import SIMPLE_MIND, AgentRef
from cython.cimports.steering._storage.orders import is_marching
from cython.cimports.steering._storage.rows import kind_at, row_at

from steering._kernel import inline_kernel, kernel
from steering.limits import MAX_COORDINATE

# An immovable agent with this `response` does not even turn. A host pauses agents in that way.
FROZEN: Final[float] = MAX_COORDINATE
FROZEN_RESPONSE = FROZEN  # for Python

# For `Behavior._phase`:
BLENDED, CORRECTING, DRIVING, IDLING, OUTLINING = BLEND, CORRECT, DRIVE, NEVER, OUTLINE
TIMING = CADENCE


@inline_kernel
def reset_intent(context: Context) -> void:
    """Field by field, which is several times faster than copying a blank one."""
    context.intent.driven = context.intent.has_goal = context.intent.stands_in = False
    context.intent.has_room = context.intent.roving = context.intent.flees = False
    context.intent.drag = context.intent.remaining = context.intent.range = 0
    context.intent.force = context.intent.desired = context.intent.carried = ZERO
    context.intent.aim = context.intent.onward = ZERO
    context.intent.way, context.intent.stance = NO_AIM, ACTIVE
    context.intent.turns = context.intent.avoids = False
    context.intent.turn, context.intent.alarm = NO_TURN, 0
    context.intent.turn_rate = BRISK_TURN


@kernel
def prepare(context: Context, state: StateRef, agent: AgentRef, rank: cython.int) -> void:
    """Make the context ready for one agent to think."""
    context.state = state
    context.agent = agent
    context.slot = state.grid.slots[rank]
    context.rank = rank
    context.gain = agent.mass / max(agent.response, context.dt)
    reset_intent(context)
    context.events = context.request = context.wall_count = context.near.count = 0
    context.stays_awake = context.trapped = context.carries_on = False
    context.freedom = ANY_WAY
    context.sight = context.near.searched = context.summed_range = 0
    context.listed_range, context.usual_range = -1, agent.sight
    select_walls(context.filter, state, agent)
    context.orders[BLEND] = context.orders[CORRECT] = context.orders[DRIVE] = 0
    context.orders[NEVER] = context.orders[OUTLINE] = context.orders[CADENCE] = 0
    for place in range(agent.behavior_count):
        kind = kind_at(state.tables, agent, place)
        context.rows[place] = row_at(state.tables, agent, place)
        context.orders[kind.phase] |= 1 << kind.order


@inline_kernel
def run_behaviors(context: Context, phase: cython.int, order: cython.int) -> void:
    for place in range(context.agent.behavior_count):
        kind = kind_at(context.state.tables, context.agent, place)
        row = context.rows[place]
        if kind.phase == phase and kind.order == order and row.enabled and row.weight > 0:
            context.place = place
            before = context.intent.desired
            row.force = cython.cast(Steer, kind.steer)(context, row)
            if phase == CORRECT:
                part = min(row.weight, 1.0)  # a correction cannot be more than complete
                row.force = row.force * part
                context.intent.force += row.force
                context.intent.desired = before + (context.intent.desired - before) * part


@inline_kernel
def run_phase(context: Context, phase: cython.int) -> void:
    orders: cython.int = context.orders[phase]
    order: cython.int = 0
    while orders >> order:
        if orders >> order & 1:
            run_behaviors(context, phase, order)
        order += 1


@kernel
def blend(context: Context) -> void:
    """Combine the forces of the first phase. Each row keeps its part of the total."""
    agent = context.agent
    total = wanted = ZERO
    left = agent.max_force
    for place in range(agent.behavior_count):
        row = context.rows[place]
        if agent.mind == SIMPLE_MIND:
            wanted += row.force * row.weight
            row.force = capped(row.force, agent.max_force) * row.weight
        else:
            allowed = min(row.weight * agent.max_force, left)
            wanted += row.force * (allowed / agent.max_force if allowed > 0 else 0.0)
            row.force = capped(row.force, allowed)
            left = max(0.0, left - length(row.force))
        total += row.force
    if context.intent.has_goal or context.intent.roving:
        agent.coast = 0
    if not context.intent.driven and unpack(agent.push) == ZERO:
        coasting = (unit(agent.velocity) * agent.coast - agent.velocity) * context.gain
        wanted += coasting
        total += capped(coasting, left)
    if length2(total) > agent.max_force * agent.max_force * ROUNDING:
        part = agent.max_force / length(total)
        total = total * part
        for place in range(agent.behavior_count):
            context.rows[place].force = context.rows[place].force * part
    desired = capped(agent.velocity + wanted * (1 / context.gain), agent.max_speed)
    is_rounding: bint = length2(desired) < 1e-18 * length2(agent.velocity)
    context.intent.force, context.intent.desired = total, ZERO if is_rounding else desired


@kernel
def find_vehicle(context: Context) -> cython.int:
    """Return the place of the first vehicle behaviour that is on, or -1. An agent has one body."""
    for place in range(context.agent.behavior_count if context.orders[DRIVE] else 0):
        row = context.rows[place]
        drives: bint = kind_at(context.state.tables, context.agent, place).phase == DRIVE
        if drives and row.enabled and row.weight > 0:
            context.handling = cython.address(cython.cast(cython.pointer[VehicleRow], row).handling)
            return place
    context.handling = cython.NULL
    return -1


@kernel
def drive(context: Context, place: cython.int) -> void:
    row = context.rows[place]
    context.place = place
    kind = kind_at(context.state.tables, context.agent, place)
    row.force = cython.cast(Steer, kind.steer)(context, row)
    context.intent.force += row.force
    context.agent.preferred = context.intent.preferred


@kernel
def aim_in_place(context: Context) -> void:
    """Run only the behaviours that turn the agent, as for an immovable one."""
    agent = context.agent
    for place in range(agent.behavior_count if agent.response < FROZEN else 0):
        kind, row = kind_at(context.state.tables, agent, place), context.rows[place]
        if kind.only_turns and row.enabled and row.weight > 0:
            context.place = place
            cython.cast(Steer, kind.steer)(context, row)


@kernel
def feel_walls(context: Context) -> void:
    if has_walls(context.filter):
        survey_walls(context)
    else:
        context.agent.wall_gap = 1e18
        if may_leap(context):
            feel_floor_ends(context)


@kernel
def form_intent(context: Context) -> cython.int:
    """Run every phase but DRIVE. Returns the place of the vehicle behaviour, or -1."""
    agent = context.agent
    feel_walls(context)
    forget_progress(agent)
    for place in range(agent.behavior_count):
        context.rows[place].force = ZERO
    vehicle = find_vehicle(context)
    run_phase(context, BLEND)
    blend(context)
    if is_marching(context.state.tables, context.slot):
        march(context)
    context.intent.preferred, context.intent.yielding = pack(context.intent.desired), agent.yielding
    note_goal(context)
    run_phase(context, CORRECT)
    if context.intent.stance == ACTIVE:
        context.intent.yielding = 0
    keep_right_of_way(context)
    agent.preferred, agent.yielding = context.intent.preferred, context.intent.yielding
    return vehicle


@kernel
def decide(context: Context) -> void:
    """Leave what the agent wants in `context.intent`. Behaviours write nothing else of it."""
    vehicle = form_intent(context)
    if vehicle >= 0:
        drive(context, vehicle)
