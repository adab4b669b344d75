"""The locomotion of a tracked vehicle."""

from typing import Final

import cython
from cython import bint, pointer
from cython.cimports.libc.math import cos
from cython.cimports.steering._locomotion.chassis import (
    free_velocity,
    gear_toward,
    makes_way,
    park,
    parks,
    roll,
    room_ahead,
    stop_beside_others,
    stopping_distance,
)
from cython.cimports.steering._locomotion.tank import TankRow
from cython.cimports.steering._math.scalar import RADIANS, clamp
from cython.cimports.steering._math.vector import ZERO, Vec, angle_from, length, unpack
from cython.cimports.steering._steering.approach import braking_speed
from cython.cimports.steering._steering.context import Context, Handling
from cython.cimports.steering._storage.agent import pace
from cython.cimports.steering._storage.status import STOPPED

from steering._kernel import kernel

SETS_OFF: Final[float] = 0.5  # cosine of the angle to its way, beyond which it turns on the spot
TURNS_FROM: Final[float] = 0.03  # share of top speed; for less, turning would look like trembling
BACKS_UP_TO: Final[float] = 3.0  # radii within which it does not turn round for a goal behind it
# Seconds for which it is wedged before it backs out, and for which it does so.
PATIENCE: Final[float] = 1.5
BACKING: Final[float] = 0.5
KEEN: Final[float] = 0.25  # share of its preferred speed that it must want, to count as wedged


@kernel
def choose_gear(context: Context, row: pointer[TankRow], wanted: Vec) -> cython.int:
    intent = context.intent
    near: bint = intent.has_goal and intent.remaining < BACKS_UP_TO * context.agent.radius
    may_reverse: bint = row.can_reverse and (
        makes_way(context) or (near and intent.carried == ZERO)
    )
    gear = gear_toward(context, wanted, -1 if row.reversing else 1) if may_reverse else 1
    row.reversing = gear < 0
    return gear


@kernel
def backs_out(context: Context, row: pointer[TankRow]) -> bint:
    """Run the timer of one who is wedged by a wall. A disc would squeeze through there."""
    agent = context.agent
    if row.wedged < 0:
        row.wedged = min(0.0, row.wedged + context.dt)
        return True
    speed = length(context.intent.desired)
    stands: bint = length(agent.velocity) < TURNS_FROM * speed and not agent.progress & STOPPED
    if stands and context.wall_count and speed > KEEN * length(unpack(context.intent.preferred)):
        row.wedged += context.dt
    else:
        row.wedged = max(0.0, row.wedged - context.dt)
    if row.can_reverse and row.wedged > PATIENCE:
        row.wedged = -BACKING
    return False


@kernel
def drive_tank(context: Context, row: pointer[TankRow]) -> Vec:
    agent = context.agent
    rate = row.turn_rate * RADIANS
    most = rate * context.dt
    row.handling = Handling(0, rate * agent.radius, 0, 0)
    context.intent.turn = clamp(context.intent.turn, -most, most) if context.intent.turns else 0.0
    context.intent.turns = True
    stop_beside_others(context)
    if parks(context):
        return park(context)
    if context.intent.desired == ZERO:
        return roll(context, 0)
    if backs_out(context, row):
        return roll(context, (1 if row.reversing else -1) * agent.radius / BACKING)
    wanted = free_velocity(context, agent.radius)
    heading = agent.facing * choose_gear(context, row, wanted)
    angle = angle_from(heading, wanted)
    if length(wanted) > TURNS_FROM * min(pace(agent), 10 * length(context.intent.desired)):
        context.intent.turn = clamp(
            angle * context.dt / max(agent.response, context.dt), -most, most
        )
    speed = length(wanted) * max(0.0, (cos(angle) - SETS_OFF) / (1 - SETS_OFF))
    reach = stopping_distance(context)
    room = room_ahead(context, heading, angle, length(agent.velocity) / rate + 1e-9, reach)
    if room < reach:
        speed = min(speed, braking_speed(context, room, 0))
    return roll(context, -speed if row.reversing else speed)
