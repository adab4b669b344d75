"""Lets a leaper leave the ground once it will meet nobody, in the air or where it lands."""

from typing import Final

import cython
from cython import bint, declare, pointer
from cython.cimports.steering._locomotion.leaps import Stride, begin_leap, raise_event
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    dot,
    length,
    perp,
    unit,
    unpack,
    vec,
    x_of,
)
from cython.cimports.steering._navigation.ballistics import along_leap, flight_time, least_apex
from cython.cimports.steering._navigation.leap_graph import LeapGraph
from cython.cimports.steering._navigation.leap_planner import foothold_of, is_planned, pose_at
from cython.cimports.steering._spatial.neighbors import slots_within
from cython.cimports.steering._spatial.surface import walk
from cython.cimports.steering._steering.arrival import has_stopped
from cython.cimports.steering._steering.jams import is_in_jam
from cython.cimports.steering._steering.state import STUCK
from cython.cimports.steering._steering.tuning import LONGEST_DELAY
from cython.cimports.steering._storage.agent import AgentRef, has_no_speed
from cython.cimports.steering._storage.leapers import (
    FROM_SIDE,
    IN_FLIGHT,
    JUMP,
    LEAPS,
    OVER_LINK,
    RUNNING_UP,
    Foothold,
    Leap,
    Leaper,
    is_in_leap,
    leaper_at,
)
from cython.cimports.steering._storage.status import HAS_GOAL, STOPPED

# Radii from its take-off within which an agent begins its run-up: if it walks freely, and if not.
NEAR: Final[float] = 0.5
IN_CROWD: Final[float] = 2.2
ELBOW_ROOM: Final[float] = 1.05  # summed radii
BRUSHES: Final[float] = 0.2  # radii by which it may come nearer to one who is beside it
SPOT_SPACING: Final[float] = 2.3  # radii between the places on which it may land instead
SPOTS: Final[int] = 9
MOMENTS: Final[int] = 24  # at which a flight is compared with others
# Seconds. Of two who each stand where the other wants to land, one backs off after so long, and
# for so long.
STANDOFF: Final[float] = 0.5
BACKS_OFF: Final[float] = 1.5
HELD_FOR: Final[float] = 0.15  # seconds in a jam, after which it jumps over one who is in its way
SAME_GOAL: Final[float] = 4.0  # radii
LOOK_EVERY: Final[int] = 4  # ticks, while it waits


def is_at_take_off(stride: pointer[Stride]) -> bint:
    agent, leaper = stride.agent, stride.leaper
    is_meant: bint = leaper.plan == LEAPS and is_planned(agent, leaper)
    if not (is_meant and leaper.stands) or has_stopped(agent):
        return False
    feet, start = foothold_of(agent, leaper), leaper.leap.start
    way = start.point - feet.point
    is_hindered: bint = leaper.waited > 0 or agent.jam != 0 or agent.stalled > 0.3
    near = (IN_CROWD if is_hindered else NEAR) * agent.radius
    if length(way) > near + length(agent.velocity) * stride.state.dt or agent.knocked:
        return False
    if has_no_speed(agent) or leaper.backs_off > 0 or (leaper.is_passive and leaper.blocked):
        return False
    if abs(start.height - feet.height) > max(agent.height, 2 * agent.radius) + length(way):
        return False
    return leaper.view == FROM_SIDE or not walk(stride.walls, stride.walls.here, start.point).border


@cython.cfunc
def run_up_time(agent: AgentRef, leaper: pointer[Leaper], leap: pointer[Leap]) -> float:
    """Return the seconds until an agent is at the brink, which are negative once it has left it."""
    if leaper.phase == IN_FLIGHT:
        return -leaper.clock
    return length(leap.brink - foothold_of(agent, leaper).point) / (agent.max_speed + TINY)


@cython.cfunc
def pose_after(
    agent: AgentRef, leaper: pointer[Leaper], leap: pointer[Leap], time: float
) -> Foothold:
    """Return an agent's pose some seconds from now, if it keeps to a leap."""
    feet, run_up = foothold_of(agent, leaper), run_up_time(agent, leaper, leap)
    if time >= run_up:
        return pose_at(agent, leaper, along_leap(leap, time - run_up))
    feet.point += (leap.brink - feet.point) * (time / run_up)
    return pose_at(agent, leaper, feet)


@cython.cfunc
def overlap(agent: AgentRef, own: Foothold, other: AgentRef, theirs: Foothold) -> bint:
    is_near: bint = length(own.point - theirs.point) < ELBOW_ROOM * (agent.radius + other.radius)
    return is_near and -other.height < theirs.height - own.height < agent.height


@cython.cfunc
def meets(stride: pointer[Stride], leap: pointer[Leap], slot: cython.int) -> bint:
    """Return whether the agent would meet another, who may go on as it does, or may stop."""
    agent, tables = stride.agent, stride.state.tables
    other = cython.address(tables.agents[slot])
    notices: bint = agent.mask & other.layer or other.mask & agent.layer
    if other == agent or not (other.solid and notices):
        return False
    theirs, here = leaper_at(tables, slot), Foothold(other.position, other.elevation)
    is_leaping: bint = is_in_leap(tables, slot)
    total = run_up_time(agent, stride.leaper, leap) + leap.duration
    landing = pose_at(agent, stride.leaper, leap.end)
    if is_leaping and overlap(agent, landing, other, pose_at(other, theirs, theirs.leap.end)):
        return True
    # It may brush past one who is beside it now.
    is_beside: bint = overlap(agent, Foothold(agent.position, agent.elevation), other, here)
    least = length(other.position - agent.position) - BRUSHES * agent.radius if is_beside else 1e300
    for moment in range(MOMENTS + 1):
        time = total * moment / MOMENTS
        own = pose_after(agent, stride.leaper, leap, time)
        if is_leaping:
            there = pose_after(other, theirs, cython.address(theirs.leap), time)
        else:
            there = Foothold(here.point + other.velocity * time, here.height)
            if overlap(agent, landing, other, there):
                return True
        if overlap(agent, own, other, there) and length(own.point - there.point) < least:
            return True
    return False


@cython.cfunc
def first_in_way(stride: pointer[Stride], leap: pointer[Leap], others: list) -> cython.int:
    """Return the slot of one whom the agent would meet, or -1."""
    slot: cython.int
    for slot in others:
        if meets(stride, leap, slot):
            return slot
    return -1


@cython.cfunc
def aside_of(stride: pointer[Stride], spot: cython.int) -> Vec:
    """Return the way from the planned landing to another: onward, and on a mesh to the sides."""
    leap = cython.address(stride.leaper.leap)
    way = unit(leap.end.point - leap.brink)
    way = (way if way != ZERO else vec(1, 0)) * (SPOT_SPACING * stride.agent.radius)
    if stride.leaper.view == FROM_SIDE:
        return way * (spot if spot < 5 else 4 - spot)
    return way * (spot // 3) + perp(way) * ((spot + 1) % 3 - 1)


@cython.cfunc
def lands_elsewhere(stride: pointer[Stride], graph: LeapGraph, others: list) -> bint:
    """Change the leap to one with a free landing, or a higher one over those in the way."""
    leap, leaper = declare(Leap[1]), stride.leaper
    most = graph.ability.jump_height
    for spot in range(SPOTS if leaper.leap.kind != OVER_LINK else 0):
        for attempt in range(3):
            leap[0] = leaper.leap
            if spot and not graph.stand_near(stride.walls, leap, aside_of(stride, spot)):
                break
            if dot(course_of(leap), course_of(cython.address(leaper.leap))) < 0:
                break
            if attempt or leap.kind == JUMP:
                leap.brink = leap.brink if leap.kind == JUMP else leap.start.point
                rise = leap.end.height - leap.start.height
                apex = least_apex(graph.ability, length(leap.end.point - leap.brink), rise)
                leap.kind = JUMP
                if apex < 0:
                    break
                apex += (most - apex) * attempt / 2
            else:
                apex = 0
            if graph.try_apex(leap, apex) and first_in_way(stride, leap, others) < 0:
                leaper.leap = leap[0]
                return True
    return False


@cython.cfunc
def course_of(leap: pointer[Leap]) -> Vec:
    return leap.end.point - leap.start.point


@cython.cfunc
def all_near(stride: pointer[Stride]) -> list:
    """Return the slots of all who could get in the way of the agent's leap, or one like it."""
    agent, leap = stride.agent, cython.address(stride.leaper.leap)
    end = pose_at(agent, stride.leaper, leap.end).point
    reach = 0.5 * length(end - agent.position) + agent.max_speed * leap.duration
    reach += (4 * SPOT_SPACING + 4) * agent.radius
    return slots_within(stride.state.grid, (agent.position + end) * 0.5, reach)


@cython.cfunc
def is_barred_by_stranger(stride: pointer[Stride], way: float) -> bint:
    """Return whether the agent touches one ahead who comes toward it, or means to stay there."""
    agent, tables = stride.agent, stride.state.tables
    slot: cython.int
    for slot in slots_within(stride.state.grid, agent.position, 4 * agent.radius):
        other, theirs = cython.address(tables.agents[slot]), leaper_at(tables, slot)
        is_ahead: bint = way * x_of(other.position - agent.position) > 0.5 * agent.radius
        is_rival: bint = other.progress & HAS_GOAL != 0
        is_rival &= length(other.goal - agent.goal) < SAME_GOAL * agent.radius
        stays: bint = other.progress & STOPPED != 0 and not is_rival
        comes: bint = way * x_of(unpack(other.preferred)) < 0
        comes &= not is_rival or (leaper_at(tables, stride.slot).plan == LEAPS)
        if theirs and theirs.waited > 0:
            comes = way * x_of(course_of(cython.address(theirs.leap))) < 0
        is_target: bint = agent.target.slot == slot and agent.target.generation > 0
        if is_ahead and other.solid and (stays or comes) and not is_target:
            return True
    return False


def leapfrog(stride: pointer[Stride], graph: LeapGraph, in_leaps: list) -> bint:
    """In side view there is no way past another but over it. Returns whether the jump begins."""
    agent, leaper, state = stride.agent, stride.leaper, stride.state
    is_held: bint = is_in_jam(agent.jam) and agent.delay > HELD_FOR and not agent.knocked
    if not (is_held and leaper.stands and is_planned(agent, leaper)) or has_stopped(agent):
        return False
    feet, planned = foothold_of(agent, leaper), leaper.leap
    aim = planned.start if leaper.plan == LEAPS else leaper.end
    way = unit(aim.point - feet.point)
    if (state.ticks + stride.slot) % LOOK_EVERY or not is_barred_by_stranger(stride, x_of(way)):
        return False
    leap = cython.address(leaper.leap)
    leap.start, leap.brink, leap.end, leap.kind = feet, feet.point, feet, JUMP
    leap.duration = 2 * flight_time(graph.ability.gravity, graph.ability.jump_height, 0)
    is_free: bint = graph.stand_near(stride.walls, leap, way * (2 * SPOT_SPACING * agent.radius))
    if is_free and lands_elsewhere(stride, graph, all_near(stride) + in_leaps):
        begin_leap(stride, IN_FLIGHT)
        return True
    leaper.leap = planned
    return False


def take_off(stride: pointer[Stride], graph: LeapGraph, in_leaps: list) -> bint:
    """Begin the leap, or wait. `in_leaps` has the slots of those who are in one."""
    agent, leaper, state = stride.agent, stride.leaper, stride.state
    leap = cython.address(leaper.leap)
    is_free: bint = not agent.solid
    if agent.solid and (leaper.waited == 0 or (state.ticks + stride.slot) % LOOK_EVERY == 0):
        others = all_near(stride) + in_leaps
        blocker: cython.int = first_in_way(stride, leap, others)
        is_free = blocker < 0 or lands_elsewhere(stride, graph, others)
        if not is_free:
            other = cython.address(state.tables.agents[blocker])
            is_rival: bint = other.progress & (STOPPED | HAS_GOAL) == STOPPED | HAS_GOAL
            leaper.crowded_out = (
                is_rival and length(other.goal - agent.goal) < SAME_GOAL * agent.radius
            )
            theirs = leaper_at(state.tables, blocker)
            if theirs and min(leaper.waited, theirs.waited) > STANDOFF and blocker < stride.slot:
                is_oncoming: bint = dot(course_of(leap), course_of(cython.address(theirs.leap))) < 0
                leaper.backs_off = BACKS_OFF * is_oncoming
    if is_free:
        begin_leap(stride, RUNNING_UP)
        return True
    if leaper.waited < LONGEST_DELAY <= leaper.waited + state.dt:
        raise_event(stride, STUCK)
    leaper.waited += state.dt
    agent.calm = 0
    return False
