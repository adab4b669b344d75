"""Lets an agent decide at intervals, and carry on with its last decision in between.

A decision is a long tick of steering: its `dt` is the time since the last one, so timers keep real
time. It leaves a velocity, which the agent then takes up tick by tick. Locomotion, a vehicle's
kernel included, still runs on every tick, and so keeps the body out of walls and others.
"""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.libc.math import ceil, sqrt
from cython.cimports.steering._locomotion.moves import next_velocity
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.turning import NO_TURN, limited
from cython.cimports.steering._math.vector import ZERO, capped, length, length2, pack, unpack
from cython.cimports.steering._simulation.cadence import CadenceRow
from cython.cimports.steering._simulation.mesh_steps import (
    awaits_route,
    entrance_ahead,
    has_route,
    is_at_link,
    stay_in_queue,
)
from cython.cimports.steering._simulation.mind import (
    aim_in_place,
    decide,
    drive,
    feel_walls,
    find_vehicle,
    form_intent,
)
from cython.cimports.steering._steering.context import CADENCE, NO_AIM, Context
from cython.cimports.steering._steering.state import ALONG_X
from cython.cimports.steering._steering.tuning import BRISK_TURN
from cython.cimports.steering._storage.agent import NO_KNOCK
from cython.cimports.steering._storage.rows import kind_at
from cython.cimports.steering._storage.status import STOPPED

from steering._kernel import inline_kernel, kernel

# Of an interval, between the beats of two slots in a row. The golden ratio spreads any run evenly.
ASKING_TICKS: Final[int] = 12  # Those who want a newer route ask together, to share searches.
STAGGER: Final[float] = 0.6180339887498949
# Share of the time to its goal for which a decision may stand, so that the agent arrives on time.
APPROACH: Final[float] = 0.5
LONGEST_INTERVAL: Final[float] = 10.0  # seconds; with more, an agent would seem to have hung
MAX_INTERVAL = LONGEST_INTERVAL  # for Python
ONE_TICK: Final[float] = 1.5  # ticks; a shorter time is one tick, however it was rounded


@inline_kernel
def own_cadence(context: Context) -> pointer[CadenceRow]:
    """Return the first row of the phase CADENCE that is on, or null. Sets `context.place`."""
    for place in range(context.agent.behavior_count):
        if kind_at(context.state.tables, context.agent, place).phase == CADENCE:
            row = context.rows[place]
            if row.enabled and row.weight > 0:
                context.place = place
                return cython.cast(pointer[CadenceRow], row)
    return cython.NULL


@kernel
def drop_decision(context: Context) -> void:
    """For an agent that is not steered. It decides as soon as it is again."""
    row = own_cadence(context)
    if row:
        row.elapsed = row.left = row.longest = 0


@inline_kernel
def count_beat(context: Context, row: pointer[CadenceRow]) -> bint:
    """Let a tick pass. Returns whether the agent's turn to decide has come."""
    if row.to_beat <= 0:
        row.to_beat = 1 - (STAGGER * context.slot) % 1
    row.to_beat -= context.dt / max(row.interval, context.dt)
    has_come: bint = row.to_beat <= 0
    row.to_beat += has_come
    row.elapsed += context.dt
    row.left -= context.dt
    return has_come


@kernel
def time_to_beat(context: Context, row: pointer[CadenceRow]) -> float:
    """Return the seconds until the agent's next turn, in whole ticks."""
    return ceil(row.to_beat * row.interval / context.dt) * context.dt


@kernel
def time_allowed(context: Context) -> float:
    """Return for how long the agent can go on like this before it may have to do otherwise."""
    agent, intent = context.agent, cython.address(context.intent)
    if is_at_link(context):
        return 0
    speed2 = max(length2(agent.velocity - intent.carried), length2(intent.desired - intent.carried))
    per_speed: float = 1 / (sqrt(speed2) + TINY)
    time: float = LONGEST_INTERVAL
    if intent.has_goal and not agent.progress & STOPPED:
        time = min(time, APPROACH * (intent.remaining - intent.range) * per_speed)
    if intent.way != NO_AIM and not agent.progress & STOPPED:
        time = min(time, length(intent.aim) * per_speed)
    # In side view, it has looked for a ledge only as far as it goes in `dt`.
    return min(time, context.dt + context.state.dt) if context.freedom == ALONG_X else time


@kernel
def keep_decision(context: Context, row: pointer[CadenceRow], span: float) -> void:
    """Store the intent, which is meant for the next `span` seconds."""
    agent, intent = context.agent, cython.address(context.intent)
    row.left, row.ramp = min(span, row.longest), span
    context.dt = span
    row.velocity = next_velocity(context)
    row.most_force = max(agent.max_force, length(row.velocity - agent.velocity) * agent.mass / span)
    row.request, row.stays_awake = context.request, context.stays_awake
    row.freedom, row.entrance = context.freedom, entrance_ahead(context)
    row.driven, row.desired = intent.driven, pack(intent.desired)
    row.turns, row.turn_rate = intent.turns, intent.turn_rate
    intent.drag = 0  # the velocity allows for it
    if context.handling:
        row.intent = context.intent
        # These would be left over from another agent.
        row.intent.leader = intent.leader if intent.has_goal else 0
        if not intent.flees:
            row.intent.threat, row.intent.threat_speed = pack(ZERO), 0


@inline_kernel
def follow_decision(context: Context, row: pointer[CadenceRow], vehicle: cython.int) -> void:
    """Set the force of this tick, which takes the agent toward the velocity that it has chosen."""
    agent, dt = context.agent, context.dt
    gain = agent.mass / max(dt, min(row.ramp, agent.response))
    context.intent.force = capped((row.velocity - agent.velocity) * gain, row.most_force)
    row.ramp -= dt
    if vehicle >= 0:
        drive(context, vehicle)
        row.intent.aim -= agent.velocity * dt
        row.intent.remaining = max(0.0, row.intent.remaining - length(agent.velocity) * dt)


@inline_kernel
def face_anew(context: Context) -> void:
    """A behaviour that chooses the facing does so for one tick at a time."""
    if not context.intent.turns:
        return
    context.intent.turn = NO_TURN
    aim_in_place(context)
    if context.intent.turn_rate != BRISK_TURN and not context.handling:
        context.intent.turn = limited(context.intent.turn, context.intent.turn_rate * context.dt)


@kernel
def decide_ahead(context: Context, row: pointer[CadenceRow]) -> void:
    """Decide for the time until the next turn. After a surprise, decide for this tick alone."""
    agent, tick, gain = context.agent, context.dt, context.gain
    span = max(tick, min(time_to_beat(context, row), row.longest))
    lasts: bint = span > ONE_TICK * tick and not agent.knocked and unpack(agent.push) == ZERO
    span = span if lasts else tick
    agent.calm += (row.elapsed - tick) * (agent.calm > 0)
    context.dt, context.gain = row.elapsed, agent.mass / max(agent.response, span)
    vehicle = form_intent(context)
    row.longest = max(tick, time_allowed(context))
    row.elapsed = row.left = 0
    if lasts:
        keep_decision(context, row, span)
    context.dt, context.gain = tick, gain
    face_anew(context)
    if lasts:
        follow_decision(context, row, vehicle)
    elif vehicle >= 0:
        drive(context, vehicle)


@inline_kernel
def carry_on(context: Context, row: pointer[CadenceRow]) -> void:
    agent, state, intent = context.agent, context.state, cython.address(context.intent)
    vehicle: cython.int = find_vehicle(context)
    context.carries_on, context.usual_range = True, 0
    context.request, context.freedom = row.request, row.freedom
    # Only decisions count toward sleep, or it might doze off before it has seen a change.
    context.stays_awake = row.stays_awake or state.walls_changed
    agent.calm = max(0.0, agent.calm - context.dt)
    feel_walls(context)
    if row.entrance:
        stay_in_queue(context, row.entrance)
    if vehicle >= 0:
        context.intent = row.intent
    else:
        intent.driven, intent.desired = row.driven, unpack(row.desired)
        intent.turns, intent.turn_rate = row.turns, row.turn_rate
        intent.avoids, intent.alarm = agent.avoids, agent.alarm
    face_anew(context)
    follow_decision(context, row, vehicle)


@kernel
def decide_or_carry_on(context: Context) -> void:
    """Like `decide`, for an agent that has a behaviour of the phase CADENCE."""
    row = own_cadence(context)
    lone_row: cython.p_uchar = context.state.lone_rows + context.slot
    if not row:
        lone_row[0] = 0
        decide(context)
        return
    place: cython.int = context.place
    is_due: bint = count_beat(context, row)
    is_due |= row.left < 0.5 * context.dt or context.agent.knocked != NO_KNOCK
    if is_due or (row.request != 0 and not awaits_route(context, row.request - 1)):
        decide_ahead(context, row)
    else:
        carry_on(context, row)
    if context.request and row.interval > context.dt and context.state.ticks % ASKING_TICKS:
        context.request *= not has_route(context, context.request - 1)
    lone_row[0] = (1 + place) * (row.left > ONE_TICK * context.dt and not context.handling)
