"""Keeping off walls with three probes."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import atan2
from cython.cimports.steering._math.scalar import RADIANS, clamp
from cython.cimports.steering._math.vector import (
    Vec,
    capped,
    cross,
    dot,
    length,
    perp,
    rotated,
    rotation,
    scaled,
    unit,
    unpack,
    vec,
    x_of,
    y_of,
)
from cython.cimports.steering._simulation.context import CLEAR_AIM, NO_AIM, Context, asset
from cython.cimports.steering._simulation.perception import probe
from cython.cimports.steering._spatial.walls import is_clear
from cython.cimports.steering._storage.rows import Asset, RowHeader
from cython.cimports.steering.behaviors._forces import unless_set
from cython.cimports.steering.behaviors._obstacle_avoidance import DEAD_AHEAD

from steering._kernel import kernel, steers
from steering.behaviors._base import Behavior
from steering.settings import ControllerSetting, Number

# Seconds of travel that the front probe covers, beyond a turn's radius.
WARNING: Final[float] = 0.55
# Seconds for which the side is kept once the front is free.
MEMORY: Final[float] = 0.15
SHARPEST: Final[float] = 0.6  # radians of turn in one tick
EASY_TURN: Final[float] = 3.5  # turning radii in the front probe's length
# Share of top speed to which a dead end slows the agent.
CORNERING: Final[float] = 0.4
STALLED: Final[float] = 0.2  # share of top speed
WHISKER: Final[float] = 0.75  # radii of gap within which a wall is felt
NARROWING: Final[float] = 0.15  # radians between two walls that make a dead end


class _Probing(Behavior, abstract=True):
    _order = 1  # after those that say where the agent is going

    front_distance = Number(
        0,
        unit="length",
        help="Length of the front probe. 0 means automatic, from the top speed and force.",
    )
    side_x = Number(
        0, unit="length", help="How far ahead the side probes end. 0 means half the front probe."
    )
    side_y = Number(
        0,
        unit="length",
        help="How far to each side they end. 0 means three times the radius.",
    )


class Containment(_Probing):
    """Keeps a roaming agent off walls with one probe ahead and one to each side.

    The side probes let it skim along walls that a single probe would miss. It does not act while
    the straight way to a target is free, so an agent can still arrive beside a wall.
    """


class FuzzyContainment(_Probing):
    """Keeps a roaming agent off walls by fuzzy rules.

    The nearest hit of three probes gives a distance and an angle, and the controller turns them
    into the direction of a force of constant length. In a corner the agent brakes and keeps
    turning one way. It does not act while the straight way to a target is free.
    """

    controller = ControllerSetting(help="The fuzzy sets and rules. If unset, the default ones.")


Row = cython.struct(
    head=RowHeader,
    front_distance=cython.double,
    side_x=cython.double,
    side_y=cython.double,
    controller=cython.int,
    side=cython.float,
    memory=cython.float,
)
# The most pressing hit. Its distance is a share of the probe's length outside the body.
Threat = cython.struct(
    distance=cython.double,
    degrees=cython.double,
    heading=Vec,
    speed=cython.double,
    away=cython.double,
    front=cython.double,
    cornered=bint,
)


@kernel
def choose_side(context: Context, row: pointer[Row], away: float, front_blocked: bint) -> void:
    """Turn away from the wall, but never change sides while the front is blocked."""
    if row.memory <= 0:
        row.side = -1 if away < -DEAD_AHEAD else 1
    row.memory = MEMORY + context.dt if front_blocked else row.memory


@kernel
def note(threat: pointer[Threat], distance: float, move: Vec, normal: Vec) -> void:
    threat.distance = clamp(distance, 0, 1)
    threat.degrees = atan2(cross(move, normal), -dot(move, normal)) / RADIANS
    threat.away = cross(threat.heading, normal)


@kernel
def sense(context: Context, row: pointer[Row], threat: pointer[Threat]) -> bint:
    agent = context.agent
    row.memory = max(0.0, row.memory - context.dt)
    way_clear: bint = context.intent.way == CLEAR_AIM
    if not context.marks and (way_clear or not (context.intent.driven or agent.coast > 0)):
        return False
    turning = min(agent.max_speed * agent.mass / (agent.max_force + 1e-9), 4.0)
    front = unless_set(row.front_distance, 2 * agent.radius + agent.max_speed * (WARNING + turning))
    side = vec(unless_set(row.side_x, 0.5 * front), unless_set(row.side_y, 3 * agent.radius))
    threat.front = front
    threat.speed = length(agent.velocity)
    threat.heading = scaled(agent.velocity, 1 / threat.speed) if threat.speed > 0 else agent.facing
    probes: Vec[3] = [vec(front, 0), side, vec(x_of(side), -y_of(side))]
    threat.distance = 2
    blocked = 0
    sides = vec(0, 0)
    for index in range(3):
        move = rotated(probes[index], threat.heading)
        hit = probe(context, move, 0)
        if hit.edge:
            blocked |= 1 << index
            sides += hit.normal if index else 0
            outside = max(length(move) - agent.radius, 1e-9)
            distance = (length(move) * hit.share - agent.radius) / outside
            if distance < threat.distance:
                note(threat, distance, move, hit.normal)
    # The tip of a corner can slip between the probes.
    normal = unpack(context.walls[0].normal)
    if context.wall_count and dot(normal, threat.heading) < 0.1:
        distance = context.walls[0].gap / (WHISKER * agent.radius + threat.speed * context.dt)
        if distance < min(threat.distance, 1.0):
            blocked |= 8
            note(threat, distance, threat.heading, normal)
    if not blocked or way_clear:
        return False
    if context.intent.way != NO_AIM and is_clear(
        context.filter, agent.position, capped(context.intent.aim, front), 0.9 * agent.radius
    ):
        return False
    narrowing: bint = (blocked & 6) == 6 and dot(sides, threat.heading) < -NARROWING
    choose_side(context, row, threat.away, blocked & 1 or narrowing)
    toward_wall: bint = threat.away * row.side < 0
    threat.cornered = narrowing or toward_wall
    threat.degrees = 0 if toward_wall else threat.degrees
    return True


@kernel
def turning_force(
    context: Context,
    row: pointer[Row],
    threat: pointer[Threat],
    degrees: float,
    strength: float,
) -> Vec:
    agent = context.agent
    if (
        threat.speed < STALLED * agent.max_speed
        and context.wall_count
        and context.walls[0].gap < agent.radius
    ):
        # Without headway there is nothing to turn, so it backs off.
        out = vec(0, 0)
        for index in range(context.wall_count):
            out += unpack(context.walls[index].normal)
        out = unit(out + scaled(perp(threat.heading), 0.1 * row.side))
        return scaled(out, min(agent.max_force, agent.max_speed * context.gain))
    # Gentle enough for the turn to take the probe's length, which is where the rules show.
    easy = EASY_TURN * agent.max_speed**2 * agent.mass / threat.front
    force = rotation(row.side * degrees * RADIANS) * strength * min(agent.max_force, easy)
    if threat.cornered:
        excess = threat.speed - CORNERING * agent.max_speed
        force = vec(-clamp(excess * context.gain, 0, agent.max_force), row.side * agent.max_force)
    most = SHARPEST * max(threat.speed, CORNERING * agent.max_speed) * agent.mass / context.dt
    force = rotated(vec(x_of(force), clamp(y_of(force), -most, most)), threat.heading)
    if context.wall_count:
        # A turn in a dead end must not carry the agent into the wall beside it.
        normal = unpack(context.walls[0].normal)
        allowed = (context.walls[0].gap - 0.5 * WHISKER * agent.radius) / (
            4 * agent.mass / context.gain
        )
        force += scaled(
            normal,
            max(0.0, -(dot(agent.velocity, normal) + allowed) * context.gain - dot(force, normal)),
        )
    return force


@steers(Containment)
def contain(context: Context, row: pointer[Row]) -> Vec:
    threat = declare(Threat[1])
    if not sense(context, row, threat):
        return 0
    return turning_force(context, row, threat, 90, clamp(2.5 * (1 - threat.distance), 0, 1))


@kernel
def look_up(surface: pointer[Asset], down: float, across: float) -> float:
    """Interpolate a table at shares of its height and width."""
    y = clamp(down, 0, 1) * (surface.rows - 1)
    x = clamp(across, 0, 1) * (surface.columns - 1)
    top: cython.longlong = min(cython.cast(cython.longlong, y), surface.rows - 2)
    left: cython.longlong = min(cython.cast(cython.longlong, x), surface.columns - 2)
    upper = surface.data + top * surface.columns + left
    lower = upper + surface.columns
    x, y = x - left, y - top
    return (upper[0] * (1 - x) + upper[1] * x) * (1 - y) + (lower[0] * (1 - x) + lower[1] * x) * y


@steers(FuzzyContainment)
def contain_fuzzily(context: Context, row: pointer[Row]) -> Vec:
    threat = declare(Threat[1])
    surface = asset(context, row.controller)
    if surface.rows < 2 or not sense(context, row, threat):
        return 0
    degrees = look_up(surface, threat.distance, 0.5 + threat.degrees / 180)
    return turning_force(context, row, threat, degrees, 1)
