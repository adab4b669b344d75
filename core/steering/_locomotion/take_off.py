"""Lets a leaper leave the ground once it will meet nobody.

If its planned leap is not free, it tries one from where it stands, and other places to land.
It also hops over what holds it up on the floor: a snag, or in side view another agent.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, sizeof, void
from cython.cimports.libc.string import memset
from cython.cimports.steering._locomotion.airspace import all_near, first_at_landing, first_in_way
from cython.cimports.steering._locomotion.leaps import Stride, begin_leap, raise_event
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    across,
    dot,
    length,
    perp,
    unit,
    unpack,
    vec,
    x_of,
)
from cython.cimports.steering._navigation.ballistics import (
    TIMINGS,
    flight_time,
    least_apex,
    shape_leap,
)
from cython.cimports.steering._navigation.leap_graph import LeapGraph
from cython.cimports.steering._navigation.leap_planner import foothold_of, is_planned
from cython.cimports.steering._spatial.neighbors import slots_within
from cython.cimports.steering._spatial.surface import walk
from cython.cimports.steering._steering.arrival import has_stopped
from cython.cimports.steering._steering.jams import is_in_jam
from cython.cimports.steering._steering.state import STUCK
from cython.cimports.steering._steering.tuning import LONGEST_DELAY
from cython.cimports.steering._storage.agent import AgentRef, has_no_speed
from cython.cimports.steering._storage.leapers import (
    FROM_SIDE,
    JUMP,
    LEAPS,
    MOVED_AS_CHARACTER,
    OVER_LINK,
    RUNNING_UP,
    WALKS,
    Leap,
    leaper_at,
)
from cython.cimports.steering._storage.status import HAS_GOAL, STOPPED

# Radii from its take-off within which an agent begins its run-up: if it walks freely, and if not.
# On a mesh, one who is held up within the third may leap from where it is.
NEAR: Final[float] = 0.5
IN_CROWD: Final[float] = 2.2
ALONG_BRINK: Final[float] = 10.0
SPOT_SPACING: Final[float] = 2.3  # radii between the places on which it may land instead
SPOTS: Final[int] = 9
SAME_GOAL: Final[float] = 4.0  # radii
LOOK_EVERY: Final[float] = 0.15  # seconds, while it waits
# Seconds. Of some who stand in each other's way, one backs off after so long, and for so long.
STANDOFF: Final[float] = 0.5
BACKS_OFF: Final[float] = 1.5
LONGEST_RING: Final[int] = 8
SNAGGED: Final[float] = 0.7  # seconds without progress, after which it hops
RETHINK: Final[float] = 1.0  # seconds without progress, after which it plans again
HELD_FOR: Final[float] = 0.15  # seconds without progress, after which it looks for another leap


@cython.cfunc
def course_of(leap: pointer[Leap]) -> Vec:
    return leap.end.point - leap.start.point


@cython.cfunc
def is_held(agent: AgentRef) -> bint:
    return agent.stalled > 2 * HELD_FOR or (is_in_jam(agent.jam) and agent.delay > HELD_FOR)


@cython.cfunc
def is_rival(agent: AgentRef, other: AgentRef) -> bint:
    is_same: bint = length(other.goal - agent.goal) < SAME_GOAL * agent.radius
    return is_same and other.progress & HAS_GOAL != 0


@cython.cfunc
def is_near_take_off(stride: pointer[Stride], radii: float) -> bint:
    agent, leaper = stride.agent, stride.leaper
    feet, start = foothold_of(agent, leaper), leaper.leap.start
    distance = length(start.point - feet.point)
    if (
        leaper.plan != LEAPS
        or distance > radii * agent.radius + length(agent.velocity) * stride.state.dt
    ):
        return False
    if abs(start.height - feet.height) > max(agent.height, 2 * agent.radius) + distance:
        return False
    return leaper.view == FROM_SIDE or not walk(stride.walls, stride.walls.here, start.point).border


@cython.cfunc
def is_at_take_off(stride: pointer[Stride]) -> bint:
    is_hindered: bint = stride.leaper.waited > 0 or stride.agent.jam != 0 or is_held(stride.agent)
    return is_near_take_off(stride, IN_CROWD if is_hindered else NEAR)


def may_take_off(stride: pointer[Stride]) -> bint:
    agent, leaper = stride.agent, stride.leaper
    if not leaper.stands or has_stopped(agent) or agent.knocked:
        return False
    if not is_planned(agent, leaper):
        return leaper.plan == WALKS and is_snagged(stride)
    if has_no_speed(agent) or leaper.backs_off > 0 or (leaper.is_passive and leaper.blocked):
        return False
    may_be_barred: bint = agent.solid and not leaper.is_passive and is_held(agent)
    return is_at_take_off(stride) or may_be_barred or is_snagged(stride)


@cython.cfunc
def aside_of(stride: pointer[Stride], leap: pointer[Leap], spot: cython.int) -> Vec:
    """Return the way from a leap's landing to another: onward, and on a mesh to the sides."""
    way = unit(leap.end.point - leap.brink)
    way = (way if way != ZERO else vec(1, 0)) * (SPOT_SPACING * stride.agent.radius)
    if stride.leaper.view == FROM_SIDE:
        return way * (spot if spot < 5 else 4 - spot)
    return way * (spot // 3) + perp(way) * ((spot + 1) % 3 - 1)


@cython.cfunc
def finds_free_arc(
    stride: pointer[Stride], graph: LeapGraph, leap: pointer[Leap], others: list
) -> bint:
    """Shape a leap as a drop if it is one, or else as ever higher jumps."""
    timing: cython.int
    attempt: cython.int
    apex: float
    if first_at_landing(stride, leap, others) >= 0:
        return False
    for attempt in range(leap.kind == JUMP, 4):
        apex = 0.0
        if attempt:
            leap.brink, leap.kind = leap.brink if leap.kind == JUMP else leap.start.point, JUMP
            rise = leap.end.height - leap.start.height
            least = least_apex(graph.ability, length(leap.end.point - leap.brink), rise)
            if least < 0:
                return False
            apex = least + (graph.ability.jump_height - least) * (attempt - 1) / 2
        for timing in range(TIMINGS):
            is_free: bint = shape_leap(graph.ability, leap, apex, timing)
            if is_free and first_in_way(stride, leap, others) < 0 and graph.is_clear(leap):
                return True
    return False


@cython.cfunc
def leaps_otherwise(
    stride: pointer[Stride], graph: LeapGraph, model: Leap, spots: cython.int, others: list
) -> bint:
    """Begin a free leap from the start of a model, to its end or to one of some spots near that."""
    leap = declare(Leap[1])
    for spot in range(spots if model.kind != OVER_LINK else 0):
        leap[0] = model
        if spot and not graph.stand_near(stride.walls, leap, aside_of(stride, leap, spot)):
            continue
        is_onward: bint = dot(course_of(leap), course_of(cython.address(model))) >= 0
        if is_onward and finds_free_arc(stride, graph, leap, others):
            stride.leaper.leap = leap[0]
            begin_leap(stride, RUNNING_UP)
            return True
    return False


@cython.cfunc
def leaps_from_here(
    stride: pointer[Stride], graph: LeapGraph, spots: cython.int, others: list
) -> bint:
    """On a mesh, begin a leap that runs beside the planned one."""
    leap, feet = declare(Leap[1]), foothold_of(stride.agent, stride.leaper)
    leap[0] = stride.leaper.leap
    aside = across(feet.point - leap.start.point, unit(course_of(leap)))
    if stride.leaper.view == FROM_SIDE:
        return False
    if not graph.stand_near(stride.walls, leap, aside):
        leap.end = stride.leaper.leap.end
    leap.brink = feet.point if leap.kind == JUMP else leap.brink + aside
    leap.start.point = feet.point
    is_level: bint = abs(feet.height - leap.start.height) < stride.agent.radius + abs(leap.above)
    return is_level and leaps_otherwise(stride, graph, leap[0], spots, others)


@cython.cfunc
def is_barred_by_stranger(stride: pointer[Stride], way: float) -> bint:
    """Return whether the agent touches one ahead who comes toward it, or means to stay there."""
    agent, tables = stride.agent, stride.state.tables
    slot: cython.int
    for slot in slots_within(stride.state.grid, agent.position, 4 * agent.radius):
        other, theirs = tables.agents + slot, leaper_at(tables, slot)
        is_target: bint = agent.target.slot == slot and agent.target.generation > 0
        if is_target or not other.solid or way * x_of(other.position - agent.position) <= 0:
            continue
        heading = x_of(unpack(other.preferred))
        if theirs and theirs.waited > 0:
            heading = x_of(course_of(cython.address(theirs.leap)))
        if way * heading < 0 and (stride.leaper.plan == LEAPS or not is_rival(agent, other)):
            return True
        if other.progress & STOPPED and not is_rival(agent, other):
            return True
    return False


@cython.cfunc
def hops(stride: pointer[Stride], graph: LeapGraph, heading: Vec, in_leaps: list) -> bint:
    """Begin a short jump along the floor that the agent is on."""
    agent, leap = stride.agent, declare(Leap[1])
    feet, way = foothold_of(agent, stride.leaper), unit(heading) * (2 * SPOT_SPACING * agent.radius)
    memset(leap, 0, sizeof(Leap))
    leap.start, leap.brink, leap.end, leap.kind = feet, feet.point, feet, JUMP
    leap.duration = flight_time(graph.ability.gravity, graph.ability.jump_height, 0)
    if graph.stand_near(stride.walls, leap, ZERO):
        leap.start.height = leap.end.height  # a round body stands lower on a slope than its box
    if not graph.stand_near(stride.walls, leap, way):
        leap.end = leap.start
        if not graph.stand_near(stride.walls, leap, way * 0.5):
            return False
    others = all_near(stride, leap, 2 * length(way)) + in_leaps if agent.solid else []
    return leaps_otherwise(stride, graph, leap[0], SPOTS, others)


@cython.cfunc
def is_snagged(stride: pointer[Stride]) -> bint:
    """Return whether a character is held by something that the level does not show."""
    agent, leaper = stride.agent, stride.leaper
    if agent.stalled < SNAGGED or leaper.physique.mover != MOVED_AS_CHARACTER or leaper.is_passive:
        return False
    is_going: bint = agent.progress & HAS_GOAL != 0 and unpack(agent.preferred) != ZERO
    is_alone: bint = len(slots_within(stride.state.grid, agent.position, 4 * agent.radius)) < 2
    return is_going and (is_alone or not agent.solid)


@cython.cfunc
def closes_ring(stride: pointer[Stride]) -> bint:
    """Return whether the agent is the last of some who each wait for the next."""
    slot: cython.int = stride.leaper.waits_for
    for _ in range(LONGEST_RING):
        theirs = leaper_at(stride.state.tables, slot) if 0 <= slot < stride.slot else cython.NULL
        if not theirs or theirs.waited <= STANDOFF:
            break
        slot = theirs.waits_for
    return slot == stride.slot


@cython.cfunc
def note_blocker(stride: pointer[Stride], slot: cython.int) -> void:
    leaper, tables = stride.leaper, stride.state.tables
    other, theirs = tables.agents + slot, leaper_at(tables, slot)
    leaper.crowded_out = other.progress & STOPPED != 0 and is_rival(stride.agent, other)
    leaper.waits_for = slot
    if theirs and min(leaper.waited, theirs.waited) > STANDOFF and slot < stride.slot:
        course = course_of(cython.address(leaper.leap))
        is_head_on: bint = dot(course, course_of(cython.address(theirs.leap))) < 0
        leaper.backs_off = BACKS_OFF * (is_head_on or closes_ring(stride))


def take_off(stride: pointer[Stride], graph: LeapGraph, in_leaps: list) -> bint:
    """Begin a leap, or wait. `in_leaps` has the slots of the solid agents who are in one."""
    agent, leaper, state = stride.agent, stride.leaper, stride.state
    leap, beyond = cython.address(leaper.leap), 4 * SPOT_SPACING * agent.radius
    beat = cython.cast(cython.longlong, min(LOOK_EVERY / state.dt, 1e6)) + 1
    looks: bint = (state.ticks + stride.slot) % beat == 0
    if not is_at_take_off(stride):
        leaper.waited = 0
        leaper.pending |= looks and agent.stalled > RETHINK and leaper.age > RETHINK
        if looks and is_snagged(stride):
            return hops(stride, graph, unpack(agent.preferred), in_leaps)
        if leaper.view == FROM_SIDE:
            aim = leap.start if leaper.plan == LEAPS else leaper.end
            way = aim.point - foothold_of(agent, leaper).point
            is_barred: bint = looks and is_barred_by_stranger(stride, x_of(way))
            return is_barred and hops(stride, graph, way, in_leaps)
        if not (looks and is_near_take_off(stride, ALONG_BRINK)):
            return False
        return leaps_from_here(stride, graph, 1, all_near(stride, leap, beyond) + in_leaps)
    if looks or leaper.waited == 0:
        others = all_near(stride, leap, beyond) + in_leaps if agent.solid else []
        blocker = first_at_landing(stride, leap, others)
        blocker = blocker if blocker >= 0 else first_in_way(stride, leap, others)
        if blocker < 0:
            begin_leap(stride, RUNNING_UP)
            return True
        if leaps_from_here(stride, graph, SPOTS, others):
            return True
        if leaps_otherwise(stride, graph, leap[0], SPOTS, others):
            return True
        note_blocker(stride, blocker)
    if leaper.waited < LONGEST_DELAY <= leaper.waited + state.dt:
        raise_event(stride, STUCK)
    leaper.waited += state.dt
    agent.calm = 0
    return False
