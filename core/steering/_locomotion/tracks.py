"""Writes the track that a car shows to others in the next tick. traffic.py reads it."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._locomotion.driver import Driver
from cython.cimports.steering._locomotion.manoeuvres import NO_PLAN, Plan
from cython.cimports.steering._locomotion.traffic import TRACK_POINTS, Track, track_length
from cython.cimports.steering._locomotion.way import Way, leg_at
from cython.cimports.steering._math.vector import ZERO, Vec, capped, length, pack, unpack
from cython.cimports.steering._steering.context import Context, mark_line
from cython.cimports.steering._storage.status import (
    BREAKING_OUT,
    HOMING,
    IDLE,
    RETURNING,
    STOPPED,
    TRAVELLING,
)

from steering._kernel import kernel

SETBACK: Final[float] = 3.0  # turning radii by which a manoeuvre may lengthen its way


@kernel
def next_track(context: Context, driver: pointer[Driver]) -> pointer[Track]:
    return driver.tracks + (1 - (context.state.ticks & 1))


@kernel
def begin_track(context: Context, driver: pointer[Driver]) -> pointer[Track]:
    """Write its place in the order. Backing up in a manoeuvre does not lose it that place."""
    agent, track = context.agent, next_track(context, driver)
    shown: pointer[Track] = driver.tracks + (context.state.ticks & 1)
    track.standing = HOMING if agent.arrived >= RETURNING else TRAVELLING
    track.standing = IDLE if agent.progress & STOPPED else track.standing
    track.turn, track.origin, track.lag = context.intent.remaining, context.slot, 0
    goes_on: bint = shown.tick == context.state.ticks and shown.standing == track.standing
    if driver.breakout > 0:  # the later one was cornered by the earlier
        track.standing, track.turn = BREAKING_OUT, -driver.breakout
    elif track.standing == HOMING:  # or two would push each other off their places for ever
        track.turn = shown.turn - context.dt if goes_on else 0.0
    elif goes_on and shown.lag == 0:
        is_setback: bint = track.turn < shown.turn + SETBACK * context.handling.turning_radius
        track.turn = min(track.turn, shown.turn) if is_setback else track.turn
    return track


@kernel
def extend(context: Context, track: pointer[Track], point: Vec, left: float) -> float:
    """Add a point, or as much of the way to it as is left. Returns what is left then."""
    if left <= 0 or track.count == TRACK_POINTS:
        return 0
    last = unpack(track.points[track.count - 1]) if track.count else ZERO
    end = last + capped(point - last, left)
    mark_line(context, track.start + last, track.start + end)
    track.points[track.count] = pack(end)
    track.count += 1
    return left - length(point - last)


@kernel
def is_shown(plan: pointer[Plan], index: cython.int) -> bint:
    """It shows the end of its first and last arc, of every second, and each change of gear."""
    if index == plan.next or index + 1 == plan.count or index & 1:
        return True
    return plan.arcs[index].length * plan.arcs[index + 1].length < 0


@kernel
def show_track(context: Context, driver: pointer[Driver], way: pointer[Way]) -> void:
    """Write down the plan, and then the rest of the way."""
    track, plan = next_track(context, driver), cython.address(driver.plan)
    track.start, track.tick, track.count = context.agent.position, context.state.ticks + 1, 0
    left = track_length(context)
    leg: cython.int = 0
    for index in range(plan.next, plan.count if plan.purpose else 0):
        point = plan.start - track.start + unpack(plan.arcs[index].end)
        leg = leg_at(way, leg, point)
        if is_shown(plan, index):
            left = extend(context, track, point, left)
    if plan.purpose == NO_PLAN or plan.is_open:
        for index in range(leg, way.count):
            left = extend(context, track, way.points[index], left)
    if track.count == 0:
        extend(context, track, ZERO, left)
