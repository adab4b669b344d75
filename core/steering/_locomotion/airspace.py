"""Finds whom a leaper would meet: in its run-up, in the air, or where it lands."""

from typing import Final

import cython
from cython import bint, declare, pointer
from cython.cimports.steering._locomotion.airspace import MOMENTS, Airway
from cython.cimports.steering._locomotion.leaps import Stride
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import (
    Vec,
    any_above,
    capped,
    dot,
    length,
    lower,
    splat,
    upper,
)
from cython.cimports.steering._navigation.ballistics import along_leap
from cython.cimports.steering._navigation.leap_planner import foothold_of, is_flat, pose_at
from cython.cimports.steering._spatial.neighbors import slots_within
from cython.cimports.steering._storage.agent import AgentRef
from cython.cimports.steering._storage.leapers import (
    IN_FLIGHT,
    LEAPS,
    Foothold,
    Leap,
    Leaper,
    is_in_leap,
    leaper_at,
)

ELBOW_ROOM: Final[float] = 1.05  # summed radii
BRUSHES: Final[float] = 0.2  # radii by which it may come nearer to one who is beside it


@cython.cfunc
def run_up_time(agent: AgentRef, leaper: pointer[Leaper], leap: pointer[Leap]) -> float:
    """Return the seconds until an agent is at the brink. They are negative once it has left."""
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
    return is_near and -agent.height < own.height - theirs.height < other.height


@cython.cfunc
def walks_at_most(stride: pointer[Stride], leap: pointer[Leap], slot: cython.int) -> float:
    """Return how far a walker may go on. One who is behind the agent stops at the same brink."""
    other, theirs = stride.state.tables.agents + slot, leaper_at(stride.state.tables, slot)
    if dot(other.position - stride.agent.position, leap.end.point - leap.start.point) <= 0:
        return 0
    if theirs and theirs.plan == LEAPS:
        return length(theirs.leap.start.point - foothold_of(other, theirs).point)
    return other.remaining if other.remaining > 0 else 1e300


@cython.cfunc
def is_bodily(stride: pointer[Stride], slot: cython.int) -> bint:
    agent, other = stride.agent, stride.state.tables.agents + slot
    is_target: bint = agent.target.slot == slot and agent.target.generation > 0
    collides: bint = agent.mask & other.layer | other.mask & agent.layer != 0
    collides |= is_target and stride.leaper.physique.meets_target != 0
    return other != agent and other.solid and collides


@cython.cfunc
def takes_landing(stride: pointer[Stride], leap: pointer[Leap], slot: cython.int) -> bint:
    """Return whether another stands where a leap ends, or is about to land there."""
    agent, tables = stride.agent, stride.state.tables
    other, theirs = tables.agents + slot, leaper_at(tables, slot)
    there = Foothold(other.position, other.elevation)
    if is_in_leap(tables, slot):
        there = pose_at(other, theirs, theirs.leap.end)
    return overlap(agent, pose_at(agent, stride.leaper, leap.end), other, there)


@cython.cfunc
def lie_apart(a: Vec, b: Vec, c: Vec, d: Vec, gap: float) -> bint:
    """Return whether the boxes round two pairs of points have a gap between them."""
    return any_above(lower(a, b), upper(c, d) + splat(gap)) or any_above(
        lower(c, d), upper(a, b) + splat(gap)
    )


@cython.cfunc
def meets(
    stride: pointer[Stride], leap: pointer[Leap], way: pointer[Airway], slot: cython.int
) -> bint:
    """Return whether the agent would meet another, who may go on as it does, or may stop."""
    agent, tables = stride.agent, stride.state.tables
    other, theirs = tables.agents + slot, leaper_at(tables, slot)
    here, is_leaping = Foothold(other.position, other.elevation), is_in_leap(tables, slot)
    gap, farthest = ELBOW_ROOM * (agent.radius + other.radius), walks_at_most(stride, leap, slot)
    last = other.position + capped(other.velocity * way.time, farthest)
    if is_leaping:
        last = pose_at(other, theirs, theirs.leap.end).point
        gap += 4 * other.radius + theirs.jump_height * is_flat(theirs)
    if lie_apart(way.low, way.high, other.position, last, gap):
        return False
    is_beside: bint = overlap(agent, way.poses[0], other, here)
    least = length(other.position - agent.position) - BRUSHES * agent.radius if is_beside else 1e300
    for moment in range(MOMENTS + 1):
        time = way.time * moment / MOMENTS
        if is_leaping:
            there = pose_after(other, theirs, cython.address(theirs.leap), time)
        else:
            there = Foothold(here.point + capped(other.velocity * time, farthest), here.height)
            if overlap(agent, way.poses[MOMENTS], other, there):
                return True
        own = way.poses[moment]
        if overlap(agent, own, other, there) and length(own.point - there.point) < least:
            return True
    return False


def all_near(stride: pointer[Stride], leap: pointer[Leap], beyond: float) -> list:
    """Return the slots of all who could be in the way of a leap, or one that ends `beyond` it."""
    agent = stride.agent
    end = pose_at(agent, stride.leaper, leap.end).point
    reach = 0.5 * length(end - agent.position) + agent.max_speed * leap.duration
    reach += beyond + 4 * agent.radius
    return slots_within(stride.state.grid, (agent.position + end) * 0.5, reach)


def first_at_landing(stride: pointer[Stride], leap: pointer[Leap], others: list) -> cython.int:
    """Return the slot of one who leaves the agent no room to land, or -1."""
    slot: cython.int
    for slot in others:
        if takes_landing(stride, leap, slot) and is_bodily(stride, slot):
            return slot
    return -1


def first_in_way(stride: pointer[Stride], leap: pointer[Leap], others: list) -> cython.int:
    """Return the slot of one whom the agent would meet, or -1. It is moved to the front."""
    agent, way = stride.agent, declare(Airway[1])
    way.time = run_up_time(agent, stride.leaper, leap) + leap.duration
    way.low = way.high = agent.position
    for moment in range(MOMENTS + 1 if others else 0):
        pose = way.poses[moment] = pose_after(
            agent, stride.leaper, leap, way.time * moment / MOMENTS
        )
        way.low, way.high = lower(way.low, pose.point), upper(way.high, pose.point)
    for place in range(len(others)):
        slot: cython.int = others[place]
        if is_bodily(stride, slot) and meets(stride, leap, way, slot):
            others[0], others[place] = others[place], others[0]
            return slot
    return -1
