"""Which arcs a body's speed, jump and gravity allow, and what they cost a route."""

from typing import Final

import cython
from cython import bint, pointer
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import length
from cython.cimports.steering._navigation.ballistics import (
    AT_APEX,
    EVENLY,
    LATE,
    Ability,
    flight_time,
)
from cython.cimports.steering._storage.leapers import Leap

from steering._kernel import kernel

HIGHEST_LANDING: Final[float] = 0.98  # share of the jump's height
# A jump that has height to spare rises above its higher end by these shares of the body's half
# width, or of the rise.
HOP: Final[float] = 0.5
OVERSHOOT: Final[float] = 0.15
RUN_OFF: Final[float] = 2.2  # half widths from a take-off to where a body has left its ledge
# A route takes a leap only if that saves so many seconds and half widths of walking. A drop counts
# half of that, and a leap from the very edge twice.
SAVES_TIME: Final[float] = 0.4
SAVES_WIDTHS: Final[float] = 4.0
SLACK: Final[float] = 1e-6  # share of a limit that covers rounding


@kernel
def least_apex(ability: pointer[Ability], distance: float, rise: float) -> float:
    """Return the height above its start of the lowest comfortable jump, or -1 if there is none."""
    most = ability.jump_height
    if most <= 0 or rise > HIGHEST_LANDING * most:
        return -1
    apex = min(most, max(rise, 0.0) + max(HOP * ability.width, OVERSHOOT * rise))
    time = distance / ability.speed
    if flight_time(ability.gravity, apex, rise) < time:
        climb = rise / time + 0.5 * ability.gravity * time
        apex = climb * climb / (2 * ability.gravity)
    return apex if apex <= most else -1


@kernel
def leap_cost(ability: pointer[Ability], distance: float, rise: float, stretch: float) -> float:
    """Return the length of walk that a leap is worth, or -1 if it is out of reach.

    It can be shortened by `stretch`, by using the very edges of both floors.
    """
    if -rise > ability.max_drop + SLACK * (ability.max_drop + ability.width):
        return -1
    toll = SAVES_TIME * ability.speed + SAVES_WIDTHS * ability.width
    if rise < 0:
        falls = ability.speed * flight_time(ability.gravity, 0, rise)
        if 0 <= distance - RUN_OFF * ability.width <= falls:
            return max(distance, falls) + 0.5 * toll
    apex = least_apex(ability, distance, rise)
    if apex < 0:
        apex, toll = least_apex(ability, max(distance - stretch, 0.0), rise), 2 * toll
    if apex < 0:
        return distance + toll if rise < 0 and distance < 3 * RUN_OFF * ability.width else -1
    return max(distance, ability.speed * flight_time(ability.gravity, apex, rise)) + toll


@kernel
def farthest_leap(ability: pointer[Ability]) -> float:
    time = flight_time(ability.gravity, ability.jump_height, -ability.max_drop)
    return ability.speed * time + 3 * RUN_OFF * ability.width


@kernel
def shape_leap(
    ability: pointer[Ability], leap: pointer[Leap], apex: float, timing: cython.int
) -> bint:
    """Give a leap with its ends an arc. Returns false if there is no such arc, or no new one."""
    gravity = leap.gravity = ability.gravity
    leap.climb = sqrt(2 * gravity * apex)
    leap.duration = flight_time(gravity, apex, leap.end.height - leap.start.height)
    needed = length(leap.end.point - leap.brink) / ability.speed
    spare = leap.duration - needed
    if timing == EVENLY:
        leap.sets_off, leap.arrives = 0, leap.duration
        return spare >= -SLACK * needed and leap.duration > 0
    leap.sets_off = spare if timing == LATE else 0.0
    if timing == AT_APEX:
        leap.sets_off = clamp(leap.climb / gravity - 0.5 * needed, 0, spare)
    leap.arrives = leap.sets_off + needed
    is_new: bint = timing != AT_APEX or 0 < leap.sets_off < spare
    return is_new and needed > 0 and spare > 0.05 * leap.duration
