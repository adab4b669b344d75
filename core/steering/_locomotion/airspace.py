"""Finds whom a leaper would meet: in its run-up, in the air, or where it lands."""

from typing import Final

import cython
from cython import bint, pointer
from cython.cimports.steering._locomotion.leaps import Stride
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import capped, dot, length
from cython.cimports.steering._navigation.ballistics import along_leap
from cython.cimports.steering._navigation.leap_planner import foothold_of, pose_at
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
MOMENTS: Final[int] = 24  # at which a leap is compared with another's way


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
def meets(stride: pointer[Stride], leap: pointer[Leap], slot: cython.int) -> bint:
    """Return whether the agent would meet another, who may go on as it does, or may stop."""
    agent, tables = stride.agent, stride.state.tables
    other, theirs = tables.agents + slot, leaper_at(tables, slot)
    if other == agent or not (other.solid and agent.mask & other.layer | other.mask & agent.layer):
        return False
    here, landing = (
        Foothold(other.position, other.elevation),
        pose_at(agent, stride.leaper, leap.end),
    )
    is_leaping: bint = is_in_leap(tables, slot)
    if is_leaping and overlap(agent, landing, other, pose_at(other, theirs, theirs.leap.end)):
        return True
    is_beside: bint = overlap(agent, Foothold(agent.position, agent.elevation), other, here)
    least = length(other.position - agent.position) - BRUSHES * agent.radius if is_beside else 1e300
    total = run_up_time(agent, stride.leaper, leap) + leap.duration
    farthest = walks_at_most(stride, leap, slot)
    run = length(leap.brink - foothold_of(agent, stride.leaper).point)
    run += length(landing.point - agent.position) + 2 * (agent.radius + other.radius)
    walked = min(farthest, length(other.velocity) * total)
    if (
        not is_leaping
        and length(here.point - agent.position) > run + walked
        and (length(here.point - landing.point) > run + walked)
    ):
        return False
    for moment in range(MOMENTS + 1):
        time = total * moment / MOMENTS
        if is_leaping:
            there = pose_after(other, theirs, cython.address(theirs.leap), time)
        else:
            there = Foothold(here.point + capped(other.velocity * time, farthest), here.height)
            if overlap(agent, landing, other, there):
                return True
        own = pose_after(agent, stride.leaper, leap, time)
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


def first_in_way(stride: pointer[Stride], leap: pointer[Leap], others: list) -> cython.int:
    """Return the slot of one whom the agent would meet, or -1. It is moved to the front."""
    for place in range(len(others)):
        slot: cython.int = others[place]
        if meets(stride, leap, slot):
            others[0], others[place] = others[place], others[0]
            return slot
    return -1
