"""Keeping off walls with three probes."""

import cython
from cython.cimports.libc.math import atan2
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import GUARD, Asset, Head, TickRef, address
from cython.cimports.steering._engine.vec import (
    Vec,
    capped,
    clamp,
    cross,
    dot,
    length,
    perp,
    rotation,
    scaled,
    unit,
    vec,
)
from cython.cimports.steering.behaviors._vehicle import DEAD_AHEAD, RADIANS, probe, unless_set
from cython.cimports.steering.space._walls import Hit, clear

from steering.behaviors._base import Behavior
from steering.settings import ControllerSetting, Number

# Seconds of travel that the front probe covers, beyond a turn's radius.
WARNING = cython.declare(cython.double, 0.55)
# Seconds for which the side is kept once the front is free.
MEMORY = cython.declare(cython.double, 0.15)
SHARPEST = cython.declare(cython.double, 0.6)  # radians of turn in one tick
EASY_TURN = cython.declare(cython.double, 3.5)  # turning radii in the front probe's length
# Share of top speed to which a dead end slows the agent.
CORNERING = cython.declare(cython.double, 0.4)
STALLED = cython.declare(cython.double, 0.2)  # share of top speed
WHISKER = cython.declare(cython.double, 0.75)  # radii of gap within which a wall is felt
NARROWING = cython.declare(cython.double, 0.15)  # radians between two walls that make a dead end


class _Probing(Behavior, abstract=True):
    front_distance = Number(
        0,
        unit="length",
        help="Length of the front probe. 0 derives it from the top speed and force.",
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
    head=Head,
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
    cornered=cython.bint,
)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def choose_side(
    tick: TickRef, row: cython.pointer[Row], away: float, front_blocked: cython.bint
) -> cython.void:
    """Turn away from the wall, but never change sides while the front is blocked."""
    if row.memory <= 0:
        row.side = -1 if away < -DEAD_AHEAD else 1
    row.memory = MEMORY + tick.dt if front_blocked else row.memory


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def note(threat: cython.pointer[Threat], distance: float, move: Vec, normal: Vec) -> cython.void:
    threat.distance = clamp(distance, 0, 1)
    threat.degrees = atan2(cross(move, normal), -dot(move, normal)) / RADIANS
    threat.away = cross(threat.heading, normal)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def sense(tick: TickRef, row: cython.pointer[Row], threat: cython.pointer[Threat]) -> cython.bint:
    agent = tick.agent
    row.memory = max(0.0, row.memory - tick.dt)
    if not tick.marks and (tick.way_clear or not (tick.driven or agent.coast > 0)):
        return False
    turning = min(agent.max_speed * agent.mass / (agent.max_force + 1e-9), 4.0)
    front = unless_set(row.front_distance, 2 * agent.radius + agent.max_speed * (WARNING + turning))
    side = vec(unless_set(row.side_x, 0.5 * front), unless_set(row.side_y, 3 * agent.radius))
    threat.front = front
    threat.speed = length(agent.velocity)
    threat.heading = scaled(agent.velocity, 1 / threat.speed) if threat.speed > 0 else agent.facing
    probes: Vec[3] = [vec(front, 0), side, side.conjugate()]
    hit = cython.declare(Hit)
    threat.distance = 2
    blocked = 0
    sides = vec(0, 0)
    for index in range(3):
        move = probes[index] * threat.heading
        if probe(tick, move, 0, cython.address(hit)):
            blocked |= 1 << index
            sides += hit.normal if index else 0
            outside = max(length(move) - agent.radius, 1e-9)
            distance = (length(move) * hit.share - agent.radius) / outside
            if distance < threat.distance:
                note(threat, distance, move, hit.normal)
    # The tip of a corner can slip between the probes.
    normal = vec(tick.walls[0].x, tick.walls[0].y)
    if tick.wall_count and dot(normal, threat.heading) < 0.1:
        distance = tick.walls[0].gap / (WHISKER * agent.radius + threat.speed * tick.dt)
        if distance < min(threat.distance, 1.0):
            blocked |= 8
            note(threat, distance, threat.heading, normal)
    if not blocked or tick.way_clear:
        return False
    if tick.has_aim and clear(
        cython.address(tick.sieve), agent.position, capped(tick.aim, front), 0.9 * agent.radius
    ):
        return False
    narrowing: cython.bint = (blocked & 6) == 6 and dot(sides, threat.heading) < -NARROWING
    choose_side(tick, row, threat.away, blocked & 1 or narrowing)
    toward_wall: cython.bint = threat.away * row.side < 0
    threat.cornered = narrowing or toward_wall
    threat.degrees = 0 if toward_wall else threat.degrees
    return True


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def turning_force(
    tick: TickRef,
    row: cython.pointer[Row],
    threat: cython.pointer[Threat],
    degrees: float,
    strength: float,
) -> Vec:
    agent = tick.agent
    if (
        threat.speed < STALLED * agent.max_speed
        and tick.wall_count
        and tick.walls[0].gap < agent.radius
    ):
        # Without headway there is nothing to turn, so it backs off.
        out = vec(0, 0)
        for index in range(tick.wall_count):
            out += vec(tick.walls[index].x, tick.walls[index].y)
        out = unit(out + scaled(perp(threat.heading), 0.1 * row.side))
        return scaled(out, min(agent.max_force, agent.max_speed * tick.gain))
    # Gentle enough for the turn to take the probe's length, which is where the rules show.
    easy = EASY_TURN * agent.max_speed**2 * agent.mass / threat.front
    force = rotation(row.side * degrees * RADIANS) * strength * min(agent.max_force, easy)
    if threat.cornered:
        excess = threat.speed - CORNERING * agent.max_speed
        force = vec(-clamp(excess * tick.gain, 0, agent.max_force), row.side * agent.max_force)
    most = SHARPEST * max(threat.speed, CORNERING * agent.max_speed) * agent.mass / tick.dt
    force = threat.heading * vec(force.real, clamp(force.imag, -most, most))
    if tick.wall_count:
        # A turn in a dead end must not carry the agent into the wall beside it.
        normal = vec(tick.walls[0].x, tick.walls[0].y)
        allowed = (tick.walls[0].gap - 0.5 * WHISKER * agent.radius) / (4 * agent.mass / tick.gain)
        force += scaled(
            normal,
            max(0.0, -(dot(agent.velocity, normal) + allowed) * tick.gain - dot(force, normal)),
        )
    return force


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def contain(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    threat = cython.declare(Threat)
    if not sense(tick, row, cython.address(threat)):
        return 0
    return turning_force(
        tick, row, cython.address(threat), 90, clamp(2.5 * (1 - threat.distance), 0, 1)
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def look_up(surface: cython.pointer[Asset], down: float, across: float) -> float:
    """Interpolate a table at shares of its height and width."""
    y = clamp(down, 0, 1) * (surface.rows - 1)
    x = clamp(across, 0, 1) * (surface.columns - 1)
    top: cython.longlong = min(cython.cast(cython.longlong, y), surface.rows - 2)
    left: cython.longlong = min(cython.cast(cython.longlong, x), surface.columns - 2)
    upper = surface.data + top * surface.columns + left
    lower = upper + surface.columns
    x, y = x - left, y - top
    return (upper[0] * (1 - x) + upper[1] * x) * (1 - y) + (lower[0] * (1 - x) + lower[1] * x) * y


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def contain_fuzzily(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    threat = cython.declare(Threat)
    surface = cython.address(tick.state.assets[row.controller])
    if surface.rows < 2 or not sense(tick, row, cython.address(threat)):
        return 0
    degrees = look_up(surface, threat.distance, 0.5 + threat.degrees / 180)
    return turning_force(tick, row, cython.address(threat), degrees, 1)


Containment._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, contain)),
    GUARD,
)
FuzzyContainment._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, contain_fuzzily)),
    GUARD,
)
