"""Decides when a car needs a new plan, and shows others the track that it will drive."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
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
    planning_horizon,
)
from cython.cimports.steering._locomotion.traffic import (
    TRACK_POINTS,
    Precedence,
    Track,
    Traffic,
    survey_traffic,
    track_length,
)
from cython.cimports.steering._locomotion.way import Way, leg_at, read_way
from cython.cimports.steering._math.scalar import TINY, clamp
from cython.cimports.steering._math.vector import ZERO, Vec, capped, length, pack, unit, unpack
from cython.cimports.steering._spatial.walls import nearest_wall
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.jams import is_in_jam
from cython.cimports.steering._steering.parking import Parking, find_parking
from cython.cimports.steering._storage.status import BREAKING_OUT, HOMING, IDLE, RETURNING, STOPPED, TRAVELLING

from steering._kernel import kernel

CRAWL: Final[float] = 0.05  # share of top speed below which it is held up
# Seconds:
HELD_AFTER: Final[float] = 0.2
RETHINK: Final[float] = 0.4  # between the plans of a car that is held up
CORNERED_AFTER: Final[float] = 0.5
GIVES_UP_AFTER: Final[float] = 2.0
WEDGED_AFTER: Final[float] = 1.5  # for which others have not made way
JAMMED_AFTER: Final[float] = 1.5  # lost in the open
LINGERS: Final[float] = 2.0  # for which it still plans, after the last reason to
LONGEST_WAIT: Final[float] = 1.5  # between the plans of a car that has long been waiting
BREAKOUT: Final[float] = 1.5  # for which it then goes first, and the time for WAY_OUT
WAY_OUT: Final[float] = 12.0  # radii at top speed
SHIFTS: Final[int] = 4  # ticks over which cars spread the searches that can wait
RENEW: Final[int] = 3  # arcs after which an open plan is made anew
SETBACK: Final[float] = 3.0  # turning radii by which a manoeuvre may lengthen its way


@kernel
def take_turn(
    context: Context, driver: pointer[Driver], shown: pointer[Track], track: pointer[Track]
) -> void:
    """Write its place in the order. Backing up in a manoeuvre does not lose it that place."""
    agent = context.agent
    track.standing = HOMING if agent.arrived >= RETURNING else TRAVELLING
    track.standing = IDLE if agent.progress & STOPPED else track.standing
    track.turn = context.intent.remaining
    goes_on: bint = shown.tick == context.state.ticks and shown.standing == track.standing
    if driver.breakout > 0:  # the later one was cornered by the earlier
        track.standing, track.turn = BREAKING_OUT, -driver.breakout
    elif track.standing == HOMING:  # or two would push each other off their places for ever
        track.turn = shown.turn - context.dt if goes_on else 0.0
    elif goes_on and shown.lag == 0:
        if track.turn < shown.turn + SETBACK * context.handling.turning_radius:
            track.turn = min(track.turn, shown.turn)


@kernel
def extend(track: pointer[Track], point: Vec, left: float) -> float:
    """Add a point, or as much of the way to it as is left. Returns what is left then."""
    if left <= 0 or track.count == TRACK_POINTS:
        return 0
    last = unpack(track.points[track.count - 1]) if track.count else ZERO
    track.points[track.count] = pack(last + capped(point - last, left))
    track.count += 1
    return left - length(point - last)


@kernel
def show_track(
    context: Context, plan: pointer[Plan], way: pointer[Way], place: Precedence, track: pointer[Track]
) -> void:
    """Write down every second arc of the plan and its changes of gear, and then the route."""
    track.start, track.tick, track.count = context.agent.position, context.state.ticks + 1, 0
    track.origin, track.lag = place.origin, place.lag
    left, shift = track_length(context), plan.start - context.agent.position
    leg: cython.int = 0
    for index in range(plan.next, plan.count if plan.purpose else 0):
        point = shift + unpack(plan.arcs[index].end)
        leg = leg_at(way, leg, point)
        is_last: bint = index + 1 == plan.count
        if (
            is_last
            or index & 1
            or index == plan.next
            or plan.arcs[index].length * plan.arcs[index + 1].length < 0
        ):
            left = extend(track, point, left)
    if plan.purpose == NO_PLAN or plan.is_open:
        for index in range(leg, way.count):
            left = extend(track, way.points[index], left)
    if track.count == 0:
        extend(track, ZERO, left)


@kernel
def is_confined(context: Context, driver: pointer[Driver], parking: pointer[Parking]) -> bint:
    """Return whether the car needs a plan. In the open, swerving is quicker and costs far less."""
    agent, reach = context.agent, planning_horizon(context)
    driver.confined = max(0.0, driver.confined - context.dt)
    is_near_wall: bint = agent.wall_gap < reach
    if is_near_wall and driver.confined < LINGERS / 2 and not context.wall_count:
        is_near_wall = nearest_wall(context.filter, agent.position, reach).distance < reach
    elif not context.wall_count:
        is_near_wall = False
    is_jammed: bint = is_in_jam(agent.jam) and agent.delay > JAMMED_AFTER
    if is_near_wall or is_jammed or parking.count or agent.progress & STOPPED:
        driver.confined = LINGERS
    return driver.confined > 0


@kernel
def is_manoeuvring(plan: pointer[Plan]) -> bint:
    """Return whether a change of gear is still to come."""
    for index in range(plan.next + 1, plan.count):
        if plan.arcs[index].length * plan.arcs[index - 1].length < 0:
            return index - plan.next < RENEW
    return False


@kernel
def has_new_end(context: Context, plan: pointer[Plan], way: pointer[Way]) -> bint:
    end = context.agent.position + way.points[way.count - 1] if way.count else plan.end
    return length(end - plan.end) > context.agent.radius


@kernel
def needs_plan(
    context: Context, driver: pointer[Driver], way: pointer[Way], purpose: cython.int
) -> bint:
    plan = cython.address(driver.plan)
    is_its_shift: bint = (context.state.ticks + context.slot) % SHIFTS == 0
    if plan.purpose == NO_PLAN:
        return driver.rest <= 0 and is_its_shift
    if plan.next >= plan.count or has_left(context, plan):
        return True
    if plan.purpose != purpose or plan.in_lane != way.in_lane:
        return True
    if (driver.held > HELD_AFTER or has_new_end(context, plan, way)) and plan.age > clamp(driver.held / 2, RETHINK, LONGEST_WAIT):
        return is_its_shift
    return plan.next >= RENEW and plan.is_open and not is_manoeuvring(plan)


@kernel
def watch_corner(context: Context, driver: pointer[Driver], is_pushed: bint) -> void:
    """A car that cannot make way takes the right of way itself."""
    agent = context.agent
    fails: bint = is_pushed and (driver.plan.purpose == NO_PLAN or driver.held > WEDGED_AFTER)
    driver.cornered = driver.cornered + context.dt if fails else 0
    if driver.cornered > CORNERED_AFTER:
        driver.breakout = BREAKOUT + min(WAY_OUT * agent.radius / (agent.max_speed + TINY), 60.0)
        driver.cornered = driver.held = 0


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
    """Keep the plan up to date, and return whether the car drives by it in this tick."""
    agent, ticks, plan = context.agent, context.state.ticks, cython.address(driver.plan)
    way, traffic = declare(Way[1]), declare(Traffic[1])
    shown: pointer[Track] = driver.tracks + (ticks & 1)
    track: pointer[Track] = driver.tracks + (1 - (ticks & 1))
    is_parked: bint = context.intent.has_goal and agent.progress & STOPPED != 0
    way.count, way.marks, way.stops, way.in_lane = 0, 0, False, False
    parking = declare(Parking[1])
    find_parking(context, parking)
    if not (is_parked or read_way(context, parking, way)) or context.trapped or agent.knocked:
        plan.purpose = NO_PLAN
        return False
    is_slow: bint = length(agent.velocity) < CRAWL * agent.max_speed
    driver.held = driver.held + context.dt if is_slow else 0
    driver.breakout = max(0.0, driver.breakout - context.dt)
    driver.rest -= context.dt
    plan.age += context.dt
    plan.count = min(plan.count, PLAN_ARCS)
    plan.next = max(plan.next, 0)
    own = declare(Track[1])
    take_turn(context, driver, shown, track)
    own[0] = shown[0]
    if shown.tick != ticks:
        own.standing, own.turn, own.lag = track.standing, track.turn, 0
    heading = unit(way.points[0]) if way.count else ZERO
    if not is_confined(context, driver, parking):
        plan.purpose = NO_PLAN
        show_track(context, plan, way, Precedence(0, 0, 0, context.slot, 0, 0), track)
        return False
    survey_traffic(context, own, heading, can_reverse and driver.held > HELD_AFTER, traffic)
    if not can_reverse:
        keep_to_side(context, traffic, way)
        order_in_file(context, traffic, way)
    is_pushed: bint = traffic.pusher >= 0 and (can_reverse or not is_parked)
    if is_pushed and shown.lag == 0:
        driver.held = min(driver.held, RETHINK)  # it has only been waiting
    if plan.purpose:
        pass_arcs(context, plan)
    # It finishes the arc that takes it off a track, so that it gains a margin.
    finishes: bint = plan.purpose == ASIDE and plan.next + 1 == plan.count and driver.held < RETHINK
    drives: bint = not traffic.is_mixed
    drives &= is_pushed or finishes or not (is_parked or parking.is_there or parks(context))
    if not drives:
        plan.purpose = NO_PLAN
    elif (is_pushed or not finishes) and needs_plan(
        context, driver, way, ASIDE if is_pushed else ONWARD
    ):
        plan_manoeuvre(context, way, traffic, can_reverse, driver.held > WEDGED_AFTER, plan)
        driver.rest = RETHINK if plan.purpose == NO_PLAN else 0
    watch_corner(context, driver, is_pushed and drives)
    if is_parked and not drives:
        stay_parked(context, traffic)
        return False
    if plan.purpose == NO_PLAN and not is_pushed and driver.held > GIVES_UP_AFTER:
        return False  # without a track, others make room for it as for a walker
    if is_pushed and plan.purpose == NO_PLAN:
        way.count = 0
    show_track(context, plan, way, traffic.place, track)
    driver.speed = context.intent.turn = 0
    if plan.purpose:
        driver.speed = speed_on(context, plan, traffic)
        context.intent.turn = curvature_on(context, plan)
    context.stays_awake |= drives
    return drives and (plan.purpose != NO_PLAN or is_pushed)


@kernel
def steer_by_plan(context: Context, driver: pointer[Driver]) -> Vec:
    return roll(context, driver.speed)
