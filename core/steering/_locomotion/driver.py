"""Decides whether a car drives by a plan, and when it needs a new one.

It does among walls, in a jam and at a heap, if it follows a route and all who move near it are such
cars too. Otherwise car.py steers for the velocity that the behaviours want.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._locomotion.arcs import planning_horizon
from cython.cimports.steering._locomotion.chassis import parks, roll
from cython.cimports.steering._locomotion.driver import Driver
from cython.cimports.steering._locomotion.fairway import keep_to_side, order_in_file
from cython.cimports.steering._locomotion.following import (
    curvature_on,
    has_left,
    pass_arcs,
    speed_on,
)
from cython.cimports.steering._locomotion.manoeuvres import (
    ASIDE,
    NO_PLAN,
    ONWARD,
    PLAN_ARCS,
    Plan,
    plan_manoeuvre,
)
from cython.cimports.steering._locomotion.tracks import begin_track, show_track
from cython.cimports.steering._locomotion.traffic import Track, Traffic, survey_traffic
from cython.cimports.steering._locomotion.way import Way, read_way
from cython.cimports.steering._math.scalar import TINY, clamp
from cython.cimports.steering._math.vector import ZERO, Vec, length, unit
from cython.cimports.steering._spatial.walls import nearest_wall
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.jams import is_in_jam
from cython.cimports.steering._steering.parking import Parking, find_parking
from cython.cimports.steering._steering.tuning import LONGEST_WAY_OUT
from cython.cimports.steering._storage.status import STOPPED

from steering._kernel import kernel

# Seconds:
HELD_AFTER: Final[float] = 0.2  # longer than a change of gear takes
RETHINK: Final[float] = 0.4  # between the plans of a car that is held up
LONGEST_WAIT: Final[float] = 1.5  # the same, once it has long been waiting
WEDGED_AFTER: Final[float] = 1.5  # for which others have not made way
CORNERED_AFTER: Final[float] = 0.5  # without a way aside; enough for a second search
BREAKOUT: Final[float] = 1.5  # for which it then goes first, beyond the time for WAY_OUT
GIVES_UP_AFTER: Final[float] = 2.0  # without any plan
JAMMED_AFTER: Final[float] = 1.5  # lost in the open; swerving solves most meetings sooner
LINGERS: Final[float] = 2.0  # for which it still plans, after the last reason to
WAY_OUT: Final[float] = 12.0  # radii at top speed
CRAWL: Final[float] = 0.05  # share of top speed below which it is held up
SHIFTS: Final[int] = 4  # ticks over which cars spread the searches that can wait
RENEW: Final[int] = 3  # arcs after which an open plan is made anew


@kernel
def run_timers(context: Context, driver: pointer[Driver]) -> void:
    agent, dt = context.agent, context.dt
    is_slow: bint = length(agent.velocity) < CRAWL * agent.max_speed
    driver.held = driver.held + dt if is_slow else 0
    driver.confined = max(0.0, driver.confined - dt)
    driver.breakout = max(0.0, driver.breakout - dt)
    driver.rest = max(0.0, driver.rest - dt)
    driver.plan.age += dt


@kernel
def is_confined(context: Context, driver: pointer[Driver], has_heap: bint) -> bint:
    """Return whether the car needs a plan. In the open, swerving is quicker and costs far less."""
    agent, reach = context.agent, planning_horizon(context)
    has_reason: bint = has_heap or context.wall_count or agent.progress & STOPPED
    has_reason |= is_in_jam(agent.jam) and agent.delay > JAMMED_AFTER
    if not has_reason and agent.wall_gap < reach and driver.confined < LINGERS / 2:
        has_reason = nearest_wall(context.filter, agent.position, reach).distance < reach
    driver.confined = LINGERS if has_reason else driver.confined
    return driver.confined > 0


@kernel
def is_manoeuvring(plan: pointer[Plan]) -> bint:
    """Return whether it is about to change gear."""
    for index in range(plan.next + 1, min(plan.next + RENEW, plan.count)):
        if plan.arcs[index].length * plan.arcs[index - 1].length < 0:
            return True
    return False


@kernel
def is_outdated(context: Context, driver: pointer[Driver], way: pointer[Way]) -> bint:
    plan = cython.address(driver.plan)
    if plan.age < clamp(driver.held / 2, RETHINK, LONGEST_WAIT):
        return False
    end = context.agent.position + way.points[way.count - 1] if way.count else plan.end
    has_moved: bint = length(end - plan.end) > context.agent.radius
    return has_moved or driver.held > HELD_AFTER or context.state.walls_changed


@kernel
def needs_plan(
    context: Context, driver: pointer[Driver], way: pointer[Way], purpose: cython.int
) -> bint:
    plan = cython.address(driver.plan)
    is_its_shift: bint = (context.state.ticks + context.slot) % SHIFTS == 0
    if plan.purpose == NO_PLAN:
        return driver.rest == 0 and is_its_shift
    if plan.next >= plan.count or has_left(context, plan):
        return True
    if plan.purpose != purpose or plan.in_lane != way.in_lane:
        return True
    if is_outdated(context, driver, way):
        return is_its_shift
    return plan.next >= RENEW and plan.is_open and not is_manoeuvring(plan)


@kernel
def watch_corner(context: Context, driver: pointer[Driver], is_pushed: bint) -> void:
    """A car that cannot make way takes the right of way itself."""
    agent = context.agent
    fails: bint = is_pushed and (driver.plan.purpose == NO_PLAN or driver.held > WEDGED_AFTER)
    driver.cornered = driver.cornered + context.dt if fails else 0
    if driver.cornered > CORNERED_AFTER:
        lasts = min(WAY_OUT * agent.radius / (agent.max_speed + TINY), LONGEST_WAY_OUT)
        driver.breakout, driver.cornered, driver.held = BREAKOUT + lasts, 0, 0


@kernel
def meet_traffic(
    context: Context,
    driver: pointer[Driver],
    way: pointer[Way],
    track: pointer[Track],
    traffic: pointer[Traffic],
) -> void:
    """Find whom it must make way for, and pass on their right of way in its next `track`."""
    shown: pointer[Track] = driver.tracks + (context.state.ticks & 1)
    shown = shown if shown.tick == context.state.ticks else track
    heading = unit(way.points[0]) if way.count else ZERO
    survey_traffic(context, shown, heading, way.can_reverse and driver.held > HELD_AFTER, traffic)
    if not way.can_reverse:
        keep_to_side(context, traffic, way)
        order_in_file(context, traffic, way)
        if way.count == 0:  # it could not come back to its place
            traffic.pusher = -1
    if traffic.pusher >= 0:
        track.origin, track.lag = traffic.place.origin, traffic.place.lag
        if shown.lag == 0:  # it has only been waiting so far
            driver.held = min(driver.held, RETHINK)


@kernel
def keep_plan(
    context: Context,
    driver: pointer[Driver],
    way: pointer[Way],
    traffic: pointer[Traffic],
    is_there: bint,
) -> bint:
    """Bring the plan up to date. Returns whether it should have one."""
    plan = cython.address(driver.plan)
    plan.count, plan.next = min(plan.count, PLAN_ARCS), max(plan.next, 0)
    if plan.purpose:
        pass_arcs(context, plan)
    is_pushed: bint = traffic.pusher >= 0
    # It finishes the arc that takes it off a track, so that it gains a margin.
    finishes: bint = plan.purpose == ASIDE and plan.next == plan.count - 1
    finishes &= not is_pushed and driver.held < RETHINK
    drives: bint = not traffic.is_mixed and (is_pushed or finishes or not is_there)
    if not drives:
        plan.purpose = NO_PLAN
    elif not finishes and needs_plan(context, driver, way, ASIDE if is_pushed else ONWARD):
        plan_manoeuvre(context, way, traffic, driver.held > WEDGED_AFTER, plan)
        driver.rest = RETHINK if plan.purpose == NO_PLAN else 0
    watch_corner(context, driver, is_pushed and drives)
    return drives


@kernel
def stay_parked(context: Context, traffic: pointer[Traffic]) -> void:
    """Do not shy from cars that drive past. Their tracks say whether they need the room."""
    if traffic.is_mixed or context.intent.carried != ZERO or context.intent.range > 0:
        return
    for index in range(traffic.count):
        if traffic.users[index].track:
            context.intent.desired = ZERO


@kernel
def takes_wheel(context: Context, driver: pointer[Driver], can_reverse: bint) -> bint:
    """Return whether the car drives by a plan in this tick. If so, `steer_by_plan` must follow."""
    agent, plan = context.agent, cython.address(driver.plan)
    parking, way, traffic = declare(Parking[1]), declare(Way[1]), declare(Traffic[1])
    find_parking(context, parking)
    is_parked: bint = context.intent.has_goal and agent.progress & STOPPED != 0
    has_way: bint = read_way(context, parking, can_reverse, way)
    if not (is_parked or has_way) or context.trapped or agent.knocked:
        plan.purpose = NO_PLAN
        return False
    run_timers(context, driver)
    track = begin_track(context, driver)
    if not is_confined(context, driver, parking.count > 0):
        plan.purpose = NO_PLAN
        show_track(context, driver, way)
        return False
    meet_traffic(context, driver, way, track, traffic)
    is_there: bint = is_parked or parking.is_there or parks(context)
    drives: bint = keep_plan(context, driver, way, traffic, is_there)
    if is_parked and not drives:
        stay_parked(context, traffic)
        return False
    driver.speed = context.intent.turn = 0
    if plan.purpose:
        driver.speed = speed_on(context, plan, traffic)
        context.intent.turn = curvature_on(context, plan)
    elif traffic.pusher >= 0:
        way.count = 0  # it stands, and needs no room
    elif driver.held > GIVES_UP_AFTER:
        return False  # without a track, others make room for it as for a walker
    show_track(context, driver, way)
    context.stays_awake |= drives
    return drives and (plan.purpose != NO_PLAN or traffic.pusher >= 0)


@kernel
def steer_by_plan(context: Context, driver: pointer[Driver]) -> Vec:
    return roll(context, driver.speed)
