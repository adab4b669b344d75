"""Lets a leaper leave the ground once it will meet nobody, in the air or where it lands."""

from typing import Final

import cython
from cython import bint, declare, pointer
from cython.cimports.steering._locomotion.leaps import Stride, begin_leap, raise_event
from cython.cimports.steering._math.vector import ZERO, Vec, dot, length, perp, unit, vec
from cython.cimports.steering._navigation.ballistics import along_leap, least_apex
from cython.cimports.steering._navigation.leap_graph import LeapGraph
from cython.cimports.steering._navigation.leap_planner import foothold_of, is_planned, pose_at
from cython.cimports.steering._spatial.neighbors import slots_within
from cython.cimports.steering._spatial.surface import walk
from cython.cimports.steering._steering.arrival import has_stopped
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
    is_in_leap,
    leaper_at,
)
from cython.cimports.steering._storage.status import HAS_GOAL, STOPPED

# Radii from its take-off within which an agent begins its run-up: if it walks freely, and if not.
NEAR: Final[float] = 0.5
IN_CROWD: Final[float] = 2.2
ELBOW_ROOM: Final[float] = 1.05  # summed radii
SPOT_SPACING: Final[float] = 2.3  # radii between the places on which it may land instead
SPOTS: Final[int] = 9
MOMENTS: Final[int] = 12  # at which a flight is compared with others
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
    if has_no_speed(agent) or (leaper.is_passive and leaper.blocked):
        return False
    if abs(start.height - feet.height) > max(agent.height, 2 * agent.radius) + length(way):
        return False
    return leaper.view == FROM_SIDE or not walk(stride.walls, stride.walls.here, start.point).border


@cython.cfunc
def pose_in(agent: AgentRef, stride: pointer[Stride], leap: pointer[Leap], time: float) -> Foothold:
    """Return an agent's pose at a time after the brink of a leap, which may be negative."""
    leaper = leaper_at(stride.state.tables, agent - stride.state.tables.agents)
    return pose_at(agent, leaper, along_leap(leap, max(time, 0.0)))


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
    run_up = length(leap.brink - foothold_of(agent, stride.leaper).point) / agent.max_speed
    for moment in range(1, MOMENTS + 1):
        time = leap.duration * moment / MOMENTS
        own = pose_in(agent, stride, leap, time)
        if is_leaping:
            clock = time + run_up + theirs.clock * (theirs.phase == IN_FLIGHT)
            there = pose_in(other, stride, cython.address(theirs.leap), clock)
        else:
            there = Foothold(other.position + other.velocity * (time + run_up), other.elevation)
        # One who is beside it now is kept off by contacts until it has left.
        is_apart: bint = not overlap(agent, Foothold(agent.position, agent.elevation), other, here)
        is_ahead: bint = dot(there.point - agent.position, own.point - agent.position) > 0
        if (is_apart or (is_ahead and 3 * moment > MOMENTS)) and overlap(agent, own, other, there):
            return True
    own = pose_in(agent, stride, leap, leap.duration)
    if is_leaping:
        return overlap(agent, own, other, pose_at(other, theirs, theirs.leap.end))
    for moment in range(MOMENTS):
        there = Foothold(
            here.point + other.velocity * ((leap.duration + run_up) * moment / MOMENTS), here.height
        )
        if overlap(agent, own, other, there):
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
        return way * ((spot + 1) // 2 * (1 if spot % 2 else -1))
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


def take_off(stride: pointer[Stride], graph: LeapGraph, in_leaps: list) -> bint:
    """Begin the leap, or wait. `in_leaps` has the slots of those who are in one."""
    agent, leaper, state = stride.agent, stride.leaper, stride.state
    leap = cython.address(leaper.leap)
    is_free: bint = not agent.solid
    if agent.solid and (leaper.waited == 0 or (state.ticks + stride.slot) % LOOK_EVERY == 0):
        end = pose_at(agent, leaper, leap.end).point
        reach = 0.5 * length(end - agent.position) + agent.max_speed * leap.duration
        reach += (4 * SPOT_SPACING + 4) * agent.radius
        others = slots_within(state.grid, (agent.position + end) * 0.5, reach) + in_leaps
        blocker: cython.int = first_in_way(stride, leap, others)
        is_free = blocker < 0 or lands_elsewhere(stride, graph, others)
        if not is_free:
            other = cython.address(state.tables.agents[blocker])
            is_rival: bint = other.progress & (STOPPED | HAS_GOAL) == STOPPED | HAS_GOAL
            leaper.crowded_out = is_rival and length(other.goal - agent.goal) < 4 * agent.radius
    if is_free:
        begin_leap(stride, RUNNING_UP)
        return True
    if leaper.waited < LONGEST_DELAY <= leaper.waited + state.dt:
        raise_event(stride, STUCK)
    leaper.waited += state.dt
    agent.calm = 0
    return False
