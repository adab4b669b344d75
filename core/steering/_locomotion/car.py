"""The locomotion of a car.

Among walls and other cars, driver.py takes it along its route by a plan. Otherwise it steers for
the velocity that is wanted. It can turn its heading one way by two moves: on at full lock, or back
at the opposite lock. Taken in turns, they bring it round in any place that leaves some room.
"""

from typing import Final

import cython
from cython import bint, pointer
from cython.cimports.libc.math import copysign, sqrt
from cython.cimports.steering._locomotion.car import CAR_TURN, CarRow
from cython.cimports.steering._locomotion.chassis import (
    free_velocity,
    gear_toward,
    makes_way,
    park,
    parks,
    roll,
    room_ahead,
    stop_beside_others,
    stopping_distance,
)
from cython.cimports.steering._locomotion.driver import steer_by_plan, takes_wheel
from cython.cimports.steering._locomotion.fairway import within_banks
from cython.cimports.steering._math.scalar import HALF_TURN, TINY, TINY2, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    angle_from,
    dot,
    in_frame,
    length,
    length2,
    perp,
    unit,
    unpack,
    vec,
    x_of,
    y_of,
)
from cython.cimports.steering._steering.approach import braking_speed, speed_at_lock
from cython.cimports.steering._steering.context import NO_AIM, Context, Handling
from cython.cimports.steering._steering.forces import unless_set

from steering._kernel import kernel

# Radii:
NO_ROOM: Final[float] = 0.1
LEAST_BACKING: Final[float] = 0.4  # so that it does not rock on the spot
MISS: Final[float] = 0.2  # by which its tightest turn may miss a goal; it parks from farther
STEERS_OVER: Final[float] = 0.5  # the least way over which it evens out an angle
BACKS_UP_TO: Final[float] = 2.5  # turning radii within which it does not turn round for a goal
WORTH_A_TURN: Final[float] = 0.8  # turning radii of room; with less, it backs straight out
ALLEY: Final[float] = 0.5  # turning radii of room to its sides; with more, it turns in several goes
AHEAD: Final[float] = 0.02  # radians within which backing up would not help
BEHIND: Final[float] = 2.0  # radians from which its way lies behind it
KEEN: Final[float] = 0.05  # share of its preferred speed that must be left, to start backing up
ON_COURSE: Final[float] = 0.9  # cosine of the angle within which nothing turns it from its goal


# The way that it wants to go, as seen from the end that leads.
Course = cython.struct(
    heading=Vec,
    gear=cython.int,
    angle=cython.double,
    speed=cython.double,
    spot=Vec,  # a goal that it must hit, as (ahead, to the right); or 0
    radius=cython.double,  # of its tightest turn
)


@kernel
def choose_gear(context: Context, row: pointer[CarRow], wanted: Vec, radius: float) -> cython.int:
    intent = context.intent
    if not row.can_reverse or gear_toward(context, wanted, -1 if row.reversing else 1) > 0:
        return 1
    near: bint = intent.has_goal and intent.remaining < BACKS_UP_TO * radius
    return -1 if near or makes_way(context) else 1


@kernel
def course_for(context: Context, row: pointer[CarRow], radius: float) -> Course:  # type: ignore[valid-type]
    agent, intent = context.agent, context.intent
    if intent.avoids and not row.can_reverse:
        context.intent.desired = within_banks(context, intent.desired)
    wanted = free_velocity(context, radius)
    gear = choose_gear(context, row, wanted, radius)
    if row.reversing != (gear < 0):
        row.reversing, row.backing = gear < 0, 0
    heading = agent.facing * gear
    course = Course(heading, gear, angle_from(heading, wanted), length(wanted), ZERO, radius)
    ends_there: bint = intent.has_goal and intent.carried == ZERO and intent.way != NO_AIM
    ends_there = ends_there and intent.remaining < length(intent.aim) + agent.radius
    if ends_there and dot(unit(wanted), unit(intent.aim)) > ON_COURSE:
        course.spot = in_frame(intent.aim, heading)
    return course


@kernel
def misses_spot(course: pointer[Course], allowed: float) -> bint:
    """Return whether the goal lies inside its tightest circle, by more than is allowed."""
    from_center = vec(x_of(course.spot), abs(y_of(course.spot)) - course.radius)
    return course.spot != ZERO and length(from_center) < course.radius - allowed


@kernel
def room_to_turn(context: Context, course: pointer[Course], angle: float) -> float:
    """Return the share of a turn, or of its first quarter circle, that is free."""
    reach = course.radius * min(abs(angle), HALF_TURN / 2) + STEERS_OVER * context.agent.radius
    return room_ahead(context, course.heading, angle, course.radius, reach) / reach


@kernel
def go(
    context: Context, course: pointer[Course], gear: cython.int, curvature: float, speed: float
) -> Vec:
    """Steer as far as the grip allows, at a speed that suits the bend."""
    agent = context.agent
    grip = agent.max_force / agent.mass
    tightest = min(1 / course.radius, grip / (length2(agent.velocity) + TINY2))
    context.intent.turn = clamp(curvature, -tightest, tightest)
    lock = min(1.0, abs(curvature) * course.radius)
    speed = min(speed, speed_at_lock(context, lock if gear > 0 else 1.0))
    return roll(context, gear * min(speed, sqrt(grip * course.radius / (lock + TINY))))


@kernel
def steering_for(context: Context, angle: float) -> float:
    """Return the curvature that evens out an angle smoothly."""
    agent = context.agent
    way = length(agent.velocity) * max(agent.response, 2 * context.dt)
    return angle / max(way, STEERS_OVER * agent.radius)


@kernel
def room_behind(context: Context, course: pointer[Course], angle: float) -> float:
    reach = max(stopping_distance(context), 2 * WORTH_A_TURN * course.radius)
    return room_ahead(context, -course.heading, angle, course.radius, reach)


@kernel
def room_along(context: Context, line: Vec, reach: float) -> float:
    """Return the room both ways along a line through it."""
    return room_ahead(context, line, 0, 1, reach) + room_ahead(context, -line, 0, 1, reach)


@kernel
def least_room(context: Context, course: pointer[Course]) -> float:
    """Return the room that counts as none. In a tight spot it uses every bit."""
    radius = context.agent.radius
    return NO_ROOM * min(radius, 2 * room_along(context, course.heading, radius) + 0.01 * radius)


@kernel
def is_in_alley(context: Context, course: pointer[Course], turn: float) -> bint:
    """Return whether its way leads back, and is free, while there is no room to back round."""
    worth = WORTH_A_TURN * course.radius
    if abs(course.angle) < BEHIND or room_behind(context, course, turn) > worth:
        return False
    if room_along(context, perp(course.heading), worth) > ALLEY * course.radius:
        return False
    return room_behind(context, course, course.angle - copysign(HALF_TURN, course.angle)) > worth


@kernel
def back_up(context: Context, row: pointer[CarRow], course: pointer[Course]) -> Vec:
    """Go against the course and turn toward it, until it can go on."""
    agent, least = context.agent, least_room(context, course)
    row.backed += max(0.0, -dot(agent.velocity, course.heading)) * context.dt
    is_turned: bint = row.backing * course.angle <= 0 and abs(course.angle) < BEHIND
    turn = 0.0 if is_turned else row.backing * abs(course.angle)
    curvature = 0.0 if is_turned else row.backing / course.radius
    if is_in_alley(context, course, turn):
        turn = course.angle - copysign(HALF_TURN, course.angle)
        curvature = steering_for(context, turn)
    room = room_behind(context, course, turn)
    if room < least:
        curvature, room = 0, room_behind(context, course, 0)
    done: bint = row.backed > LEAST_BACKING * agent.radius and not misses_spot(course, 0)
    if room < least or (done and (is_turned or room_to_turn(context, course, course.angle) == 1)):
        row.backing = 0
    speed = max(course.speed, length(unpack(context.intent.preferred)))
    # It has no more than the angle to undo, and should not roll far beyond that.
    room = min(room, agent.radius + 0.5 * abs(course.angle) * course.radius)
    return go(context, course, -course.gear, curvature, min(speed, braking_speed(context, room, 0)))


@kernel
def drive_on(context: Context, row: pointer[CarRow], course: pointer[Course]) -> Vec:
    agent, angle = context.agent, course.angle
    if abs(angle) > BEHIND and course.spot == ZERO:
        other_way = angle - copysign(2 * HALF_TURN, angle)
        if room_to_turn(context, course, other_way) > 2 * room_to_turn(context, course, angle):
            angle = other_way
    reach, least = stopping_distance(context), least_room(context, course)
    room = room_ahead(context, course.heading, angle, course.radius, reach)
    is_keen: bint = course.speed > KEEN * length(unpack(context.intent.preferred))
    is_stuck: bint = room < least and abs(angle) > AHEAD
    is_stuck |= misses_spot(course, MISS * agent.radius)
    if row.can_reverse and abs(angle) > BEHIND and room_to_turn(context, course, angle) < 1:
        is_stuck |= is_in_alley(context, course, angle)
    if is_stuck and is_keen:
        behind = max(room_behind(context, course, 0), room_behind(context, course, angle))
        if row.can_reverse and behind > 2 * least:
            row.backing, row.backed = 1 if angle > 0 else -1, 0
            return back_up(context, row, course)
        angle, room = 0, room_ahead(context, course.heading, 0, course.radius, reach)
    curvature = steering_for(context, angle)
    if course.spot != ZERO and angle != 0:
        through = 2 * y_of(course.spot) / length2(course.spot)
        curvature = through if through * angle > curvature * angle else curvature
    speed = min(course.speed, braking_speed(context, room, 0)) if room < reach else course.speed
    return go(context, course, course.gear, curvature, speed)


@kernel
def drive_car(context: Context, row: pointer[CarRow]) -> Vec:
    agent = context.agent
    radius = unless_set(row.turning_radius, CAR_TURN * agent.radius)
    row.handling = Handling(radius, row.corner_speed * agent.max_speed, 0, 0)
    context.intent.turns, context.intent.turn = False, 0
    stop_beside_others(context)
    driver = cython.address(row.driver)
    if takes_wheel(context, driver, row.can_reverse):
        row.backing = row.reversing = 0
        return steer_by_plan(context, driver)
    if parks(context):
        row.backing = 0
        return park(context)
    if context.intent.desired == ZERO:
        row.backing = 0
        return roll(context, 0)
    course = cython.declare(Course[1])
    course[0] = course_for(context, row, radius)
    return back_up(context, row, course) if row.backing else drive_on(context, row, course)
