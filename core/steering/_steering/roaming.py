"""Containment of an agent that roams: probes feel the walls, and a force turns it away."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import atan2
from cython.cimports.steering._math.scalar import RADIANS, clamp
from cython.cimports.steering._math.turning import (
    SIDE_PROBES,
    agreement,
    aside,
    capped_aside,
    in_frame_of,
    leaned_side,
    on_side,
    probe_side,
    side_of,
    signed_size,
)
from cython.cimports.steering._math.vector import (
    ZERO,
    Turn,
    Vec,
    capped,
    cross,
    dot,
    length,
    pack,
    rotated,
    rotation,
    unit,
    unpack,
    vec,
    y_of,
)
from cython.cimports.steering._spatial.walls import is_clear
from cython.cimports.steering._steering.containment_row import ContainmentRow, Probes, look_up
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.detour import DEAD_AHEAD
from cython.cimports.steering._steering.perception import probe

from steering._kernel import kernel

# Seconds for which the side is kept once the front is free.
MEMORY: Final[float] = 0.15
SHARPEST: Final[float] = 0.6  # radians of turn in one tick
EASY_TURN: Final[float] = 3.5  # turning radii in the front probe's length
# Share of top speed to which a dead end slows the agent.
CORNERING: Final[float] = 0.4
STALLED: Final[float] = 0.2  # share of top speed
WHISKER: Final[float] = 0.75  # radii of gap within which a wall is felt
NARROWING: Final[float] = 0.15  # radians between two walls that make a dead end
# Share of a probe over which plain containment's force grows to its full strength.
ONSET: Final[float] = 0.4
# The sine of the angle at which a turn leaves a wall. Turns that ended along the wall would put
# a whole flock on one line.
DEPARTURE: Final[float] = 0.6
# Share of the turning force for that last part, so that the turn eases off.
DEPARTING: Final[float] = 0.5
# The difference between the side probes' hits, as a share of their length, at which the force in
# a passage is full. It is zero in the middle, or the agent would swing from wall to wall.
OFF_CENTER: Final[float] = 0.8
NO_HIT: Final[float] = 2.0  # any share of a probe above 1
# Bits for what is blocked. The side probes have those in between, in opposite pairs.
FRONT: Final[int] = 1
LEVEL_PAIR: Final[int] = 2 | 4
UPRIGHT_PAIR: Final[int] = 8 | 16
WHISKERS: Final[int] = 32

# The most pressing hit. Its distance is a share of the probe's length outside the body.
Threat = cython.struct(
    distance=cython.double,
    degrees=cython.double,
    normal=Vec,
    heading=Vec,
    speed=cython.double,
    cornered=bint,
    share=cython.double,  # of the force that is left when walls on both sides have cancelled
)


@kernel
def probe_end(probes: pointer[Probes], index: cython.int) -> Vec:
    """Return the end of the front probe, or of a side probe, in the agent's frame."""
    return probe_side(probes.side, index - 1) if index else vec(probes.front, 0)


@kernel
def heading_of(context: Context) -> Vec:
    heading = unit(context.agent.velocity)
    return context.agent.facing if heading == ZERO else heading


@kernel
def show_probes(context: Context, probes: pointer[Probes]) -> void:
    for index in range(1 + SIDE_PROBES):
        probe(context, rotated(probe_end(probes, index), heading_of(context)), 0)


@kernel
def note(threat: pointer[Threat], distance: float, move: Vec, normal: Vec) -> void:
    threat.distance = clamp(distance, 0, 1)
    threat.degrees = atan2(signed_size(cross(move, normal)), -dot(move, normal)) / RADIANS
    threat.normal = normal


@kernel
def sense(
    context: Context, row: pointer[ContainmentRow], probes: pointer[Probes], threat: pointer[Threat]
) -> bint:
    """Find the most pressing wall, and choose the side to turn to. Returns whether there is one."""
    agent = context.agent
    blocked = 0
    sides = ZERO
    imbalance: float = 0.0
    for index in range(1 + SIDE_PROBES):
        move = rotated(probe_end(probes, index), threat.heading)
        hit = probe(context, move, 0)
        if hit.edge:
            blocked |= 1 << index
            sides += hit.normal if index else ZERO
            imbalance += hit.share if index & 1 else -hit.share if index else 0.0
            outside = max(length(move) - agent.radius, 1e-9)
            distance = (length(move) * hit.share - agent.radius) / outside
            if distance < threat.distance:
                note(threat, distance, move, hit.normal)
    # The tip of a corner can slip between the probes.
    normal = unpack(context.walls[0].normal)
    if context.wall_count and dot(normal, threat.heading) < 0.1:
        distance = context.walls[0].gap / (WHISKER * agent.radius + threat.speed * context.dt)
        if distance < min(threat.distance, 1.0):
            blocked |= WHISKERS
            note(threat, distance, threat.heading, normal)
    if not blocked:
        return False
    between: bint = blocked & LEVEL_PAIR == LEVEL_PAIR or blocked & UPRIGHT_PAIR == UPRIGHT_PAIR
    narrowing: bint = between and dot(sides, threat.heading) < -NARROWING
    away = cross(threat.heading, threat.normal)
    # It turns away from the wall, but never changes sides while the front is blocked.
    if row.memory <= 0:
        row.side = side_of(away, threat.heading, DEAD_AHEAD)
    row.side = leaned_side(row.side, away, threat.heading)
    if blocked & FRONT or narrowing:
        row.memory = MEMORY + context.dt
    # In a narrow passage, to head away from one wall is to head for the other.
    room = threat.normal * (2 * y_of(probes.side))
    row.leaving = pack(threat.normal if is_clear(context.filter, agent.position, room, 0) else ZERO)
    toward_wall: bint = agreement(away, row.side) < 0
    threat.cornered = narrowing or toward_wall
    if blocked in (LEVEL_PAIR, UPRIGHT_PAIR) and not threat.cornered:
        threat.share = min(abs(imbalance) / OFF_CENTER, 1.0)
    threat.degrees = 0 if toward_wall else threat.degrees
    return True


@kernel
def easy_force(context: Context, probes: pointer[Probes]) -> float:
    """Return a force with which a turn takes the probe's length, which is where the rules show."""
    agent = context.agent
    return min(agent.max_force, EASY_TURN * agent.max_speed**2 * agent.mass / probes.front)


@kernel
def in_world(context: Context, threat: pointer[Threat], force: Vec, side: Turn) -> Vec:
    """Take a force from (ahead, to a side) to the world's frame, without too sharp a turn."""
    agent = context.agent
    most = SHARPEST * max(threat.speed, CORNERING * agent.max_speed) * agent.mass / context.dt
    force = on_side(capped_aside(force, most), in_frame_of(side, threat.heading))
    return rotated(force, threat.heading)


@kernel
def turning_force(
    context: Context, row: pointer[ContainmentRow], probes: pointer[Probes], threat: pointer[Threat]
) -> Vec:
    agent = context.agent
    if (
        threat.speed < STALLED * agent.max_speed
        and context.wall_count
        and context.walls[0].gap < agent.radius
    ):
        # Without headway there is nothing to turn, so it backs off.
        out = ZERO
        for index in range(context.wall_count):
            out += unpack(context.walls[index].normal)
        out = unit(out + aside(threat.heading, row.side) * 0.1)
        return out * min(agent.max_force, agent.max_speed * context.gain)
    if threat.cornered:
        excess = threat.speed - CORNERING * agent.max_speed
        force = vec(-clamp(excess * context.gain, 0, agent.max_force), agent.max_force)
    elif probes.rules:
        degrees = look_up(probes.rules, threat.distance, threat.degrees)
        force = rotation(degrees * RADIANS) * easy_force(context, probes)
    else:
        strength = min((1 - threat.distance) / ONSET, 1.0)
        force = vec(0, strength * easy_force(context, probes))
    force = in_world(context, threat, force * threat.share, row.side)
    if context.wall_count:
        # A turn in a dead end must not carry the agent into the wall beside it.
        normal = unpack(context.walls[0].normal)
        allowed = (context.walls[0].gap - 0.5 * WHISKER * agent.radius) / (
            4 * agent.mass / context.gain
        )
        force += normal * max(
            0.0, -(dot(agent.velocity, normal) + allowed) * context.gain - dot(force, normal)
        )
    return force


@kernel
def departing_force(
    context: Context, row: pointer[ContainmentRow], probes: pointer[Probes], threat: pointer[Threat]
) -> Vec:
    """Return the force that carries a turn on until the agent heads away from the wall."""
    normal = unpack(row.leaving)
    far: bint = context.agent.wall_gap > probes.front
    if normal == ZERO or far or dot(threat.heading, normal) >= DEPARTURE:
        row.leaving = pack(ZERO)
        return ZERO
    side = -side_of(cross(normal, threat.heading), threat.heading, 0)
    return in_world(context, threat, vec(0, DEPARTING * easy_force(context, probes)), side)


@kernel
def overrule(context: Context, force: Vec) -> Vec:
    """Return the change to the total that adds a force, and cancels whatever works against it."""
    agent = context.agent
    drive, direction = context.intent.force, unit(force)
    kept = drive - direction * min(0.0, dot(drive, direction))
    change = capped(kept + force, agent.max_force) - drive
    context.intent.desired = capped(
        agent.velocity + (kept + force) * (1 / context.gain), agent.max_speed
    )
    return change


@kernel
def turn_roamer(context: Context, row: pointer[ContainmentRow], probes: pointer[Probes]) -> Vec:
    threat = declare(Threat[1])
    threat[0] = Threat(
        NO_HIT, 0, ZERO, heading_of(context), length(context.agent.velocity), False, 1
    )
    threatened = sense(context, row, probes, threat)
    force = departing_force(context, row, probes, threat)
    if threatened:
        turning = turning_force(context, row, probes, threat)
        # At a side probe's tip the turn fades, and a drive toward the wall would hold it there.
        held: bint = context.intent.driven and row.memory <= 0 and not threat.cornered
        if not held or dot(turning, threat.normal) >= dot(force, threat.normal):
            force = turning
    return ZERO if force == ZERO else overrule(context, force * max(row.head.weight, 1.0))
