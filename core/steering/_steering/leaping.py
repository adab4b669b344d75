"""Going somewhere by jumps and drops: to the next take-off, and in side view along the floor.

The planner says where that is, and locomotion makes the leap.
"""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.libc.math import copysign
from cython.cimports.steering._math.scalar import ANY_FLOOR, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    length,
    pack,
    unit,
    unpack,
    vec,
    x_of,
    y_of,
)
from cython.cimports.steering._navigation.leap_planner import is_flat, pose_at, spot_for
from cython.cimports.steering._navigation.route import NO_ROUTE, forget_route, route_length
from cython.cimports.steering._spatial.edges import is_on_mesh
from cython.cimports.steering._steering.approach import arrival, braking_speed
from cython.cimports.steering._steering.arrival import claim_goal, gives_up, has_stopped
from cython.cimports.steering._steering.context import Context, mark_line
from cython.cimports.steering._steering.forces import head_for
from cython.cimports.steering._steering.perception import TargetState, fixed_point
from cython.cimports.steering._steering.state import Plane
from cython.cimports.steering._steering.travel import is_at_range, keep_route, own_route, walk_route
from cython.cimports.steering._storage.leapers import (
    FROM_SIDE,
    LEAPS,
    MISSED,
    NO_PLAN,
    SHUNNED,
    WALKS,
    Foothold,
    Leaper,
    leaper_at,
)
from cython.cimports.steering._storage.status import HAS_GOAL, STOPPED

from steering._kernel import kernel

# Seconds between plans for a target that moves. All agents keep one beat, so they share searches.
REPLAN: Final[float] = 0.25
DRIFT: Final[float] = 0.1  # share of the way beyond the next take-off that the target may move
SETTLES: Final[float] = 0.5  # seconds for which a target must be still to count as out of reach
NEAR_TAKE_OFF: Final[float] = 2.2  # radii within which a route that stops short is near enough
TURNING_SPEED: Final[float] = 0.3  # share of top speed at a take-off from which it leaps backward
LONGEST_STILL: Final[float] = 60.0


@kernel
def own_leaper(context: Context) -> pointer[Leaper]:
    return leaper_at(context.state.tables, context.slot)


@kernel
def apart(a: Foothold, b: Foothold) -> float:
    return length(a.point - b.point) + min(abs(a.height - b.height), 1e20)


@kernel
def review_plan(context: Context, leaper: pointer[Leaper], target: TargetState) -> void:
    agent, state, wanted = (
        context.agent,
        context.state,
        spot_for(leaper, target.position, target.elevation),
    )
    moved = apart(wanted, leaper.wanted)
    if moved > 4 * agent.radius + 2 * (agent.max_speed + length(target.velocity)) * context.dt:
        is_falling: bint = length(wanted.point - leaper.wanted.point) < agent.radius
        if target.is_point or not is_falling or leaper.goal_age == 0:
            leaper.asks_again = False
            leaper.plan = leaper.blocked = leaper.goal_age = leaper.misses = leaper.shun_count = 0
    is_still: bint = moved <= 0.5 * agent.radius * context.dt
    leaper.still = min(leaper.still + context.dt, LONGEST_STILL) if is_still else 0.0
    leaper.wanted, leaper.range = wanted, max(target.range, target.touch)
    beat = cython.cast(cython.longlong, max(1.0, REPLAN / max(state.dt, 1e-6)))
    is_due: bint = state.ticks % beat == 0 or leaper.age > 2 * REPLAN
    leeway: float = max(0.25 * agent.radius, DRIFT * leaper.beyond * (leaper.plan == LEAPS))
    has_moved: bint = apart(wanted, leaper.asked) > leeway or leaper.aloft
    leaper.pending |= leaper.plan == NO_PLAN or (is_due and has_moved)
    context.stays_awake |= leaper.pending or has_moved or leaper.still < 2 * SETTLES


@kernel
def is_led_by_leaps(context: Context) -> bint:
    """Return whether the plan says where to go. If not, the rest of the way is a plain route."""
    leaper = own_leaper(context)
    if not leaper or (leaper.view != FROM_SIDE and not is_on_mesh(context.filter)):
        return False
    if leaper.is_passive:
        return leaper.plan == LEAPS and not leaper.blocked
    return leaper.view == FROM_SIDE or leaper.plan != WALKS


@kernel
def follows_leaps(context: Context, target: TargetState) -> bint:
    """Bring the plan up to date, and return `is_led_by_leaps`. Only one goal has a plan."""
    leaper = own_leaper(context)
    if context.intent.has_goal or (leaper.view != FROM_SIDE and not is_on_mesh(context.filter)):
        return False
    review_plan(context, leaper, target)
    route = own_route(context)
    if leaper.is_news:
        leaper.is_news = False
        forget_route(route)
    # A plain route must not be found blocked before the leaps have been thought of.
    is_stale: bint = apart(leaper.wanted, leaper.asked) > 0
    leaper.pending |= leaper.plan == WALKS and route.pending != 0 and is_stale
    if leaper.view != FROM_SIDE and is_at_range(context, target):
        return False
    return is_led_by_leaps(context)


@kernel
def leaps_left(context: Context) -> float:
    """Return the length of the way, which is negative until it is known."""
    leaper, route = own_leaper(context), own_route(context)
    if leaper.plan == NO_PLAN:
        return -1
    aim = leaper.leap.start if leaper.plan == LEAPS else leaper.end
    way = pose_at(context.agent, leaper, aim).point - context.agent.position
    walk = abs(x_of(way)) if leaper.view == FROM_SIDE else length(way)
    if leaper.view != FROM_SIDE and route.mode != NO_ROUTE:
        walk = route_length(route, context.agent.position)
    return walk + leaper.beyond * (leaper.plan == LEAPS)


@kernel
def fails_by_leaps(context: Context, fails_on_foot: bint) -> bint:
    """Return whether there is no way. A target that is off the ground may only be jumping."""
    leaper = own_leaper(context)
    if leaper.view != FROM_SIDE and not is_on_mesh(context.filter):
        return fails_on_foot
    is_sure: bint = leaper.plan == WALKS and leaper.still > SETTLES and not leaper.pending
    return leaper.blocked or (fails_on_foot and (is_sure or leaper.is_passive))


@kernel
def over_mesh_to_take_off(context: Context, leaper: pointer[Leaper], goal: TargetState) -> Vec:
    route, place = own_route(context), fixed_point(leaper.leap.start.point)
    place.elevation = leaper.leap.start.height
    keep_route(context, place)
    is_short: bint = length(unpack(route.short_of)) > NEAR_TAKE_OFF * context.agent.radius
    if route.blocked and is_short and not leaper.pending:
        leaper.shunned[leaper.shun_count % SHUNNED] = leaper.leap.start
        leaper.shun_count += 1
        leaper.misses += 1
        leaper.pending = True
    return walk_route(context, goal, leaper.leap.end.point, leaper.beyond)


@kernel
def along_x_to(context: Context, x: float, onward: float) -> Vec:
    """Run to a point, from which the way goes `onward` along X."""
    agent = context.agent
    way = x - x_of(agent.position)
    end_speed = agent.max_speed * (1 if way * onward > 0 else TURNING_SPEED)
    speed = min(agent.max_speed, braking_speed(context, abs(way), end_speed), abs(way) / context.dt)
    if way * onward > 0:
        speed = agent.max_speed
    return head_for(context, vec(copysign(abs(way) + 4 * agent.radius, way), 0), speed)


@kernel
def to_take_off(context: Context, leaper: pointer[Leaper]) -> Vec:
    agent, leap = context.agent, cython.address(leaper.leap)
    goal = fixed_point(pose_at(agent, leaper, leaper.end).point)
    goal.stands_in = leaper.blocked
    if leaper.view == FROM_SIDE:
        claim_goal(context, goal, leaps_left(context), 0)
        onward = x_of(leap.end.point if leap.brink == leap.start.point else leap.brink)
        desired = along_x_to(context, x_of(leap.start.point), onward - x_of(leap.start.point))
        mark_line(context, agent.position, pose_at(agent, leaper, leap.start).point)
    else:
        desired = over_mesh_to_take_off(context, leaper, goal)
    if leaper.crowded_out and not has_stopped(agent):
        gives_up(context, leaper.waited)
    if leaper.backs_off > 0:
        return unit(leap.start.point - leap.end.point) * (0.5 * agent.max_speed)
    return ZERO if leaper.waited > 0 or has_stopped(agent) else desired


@kernel
def along_floor(
    context: Context, leaper: pointer[Leaper], target: TargetState, time: float, tolerance: float
) -> Vec:
    """The last leg in side view. It keeps under a target that is on the move."""
    agent = context.agent
    if leaper.blocked:
        target = fixed_point(pose_at(agent, leaper, leaper.end).point)
        target.stands_in = True
        if leaper.end.point == leaper.goal.point:
            x = clamp(x_of(leaper.wanted.point), leaper.low, leaper.high)
            target.position = vec(x, y_of(target.position))
        return arrival(context, target, time, tolerance)
    x = clamp(x_of(target.position), leaper.low, leaper.high)
    is_beside: bint = x != x_of(target.position)
    is_high: bint = leaper.wanted.height != ANY_FLOOR and (
        leaper.wanted.height - leaper.end.height > leaper.reach + abs(x - x_of(leaper.end.point))
    )
    if target.radius == 0 or target.touch == 0 or leaper.aloft or is_high:
        level = pose_at(agent, leaper, leaper.end).point
        target.touch = max(0.0, target.touch - abs(x - x_of(target.position)))
        target.position = vec(x, y_of(level if leaper.still > 0 else agent.position))
        target.hidden |= leaper.aloft
    elif not is_flat(leaper) or is_beside:
        target.position = vec(x_of(target.position), y_of(agent.position))
    return arrival(context, target, time, tolerance)


@kernel
def follow_plan(context: Context, target: TargetState, time: float, tolerance: float) -> Vec:
    leaper, agent = own_leaper(context), context.agent
    is_riding: bint = leaper.rides and leaper.view == FROM_SIDE
    if leaper.phase == MISSED or leaper.plan == NO_PLAN or is_riding:
        goal = fixed_point(target.position)
        goal.hidden = True
        claim_goal(context, goal, length(target.position - agent.position) + agent.radius, 0)
        context.stays_awake = True
        if leaper.phase != MISSED or leaper.view != FROM_SIDE or agent.knocked or is_riding:
            return ZERO
        return along_x_to(context, x_of(leaper.leap.end.point), 0)
    if leaper.plan == LEAPS:
        return to_take_off(context, leaper)
    return along_floor(context, leaper, target, time, tolerance)


@kernel
def go_by_leaps(context: Context, target: TargetState, time: float, tolerance: float) -> Vec:
    """Like `arrival`, if the agent `is_led_by_leaps`."""
    desired = follow_plan(context, target, time, tolerance)
    own_leaper(context).claimed = context.agent.goal
    return desired


@kernel
def feel_floor_ends(context: Context) -> void:
    """In side view, take the ends of the floor for walls, so that nobody presses it over one."""
    agent, leaper = context.agent, own_leaper(context)
    was: cython.int = context.state.peers[context.rank].status
    keeps_to_floor: bint = was & STOPPED != 0 or (
        was & HAS_GOAL != 0 and agent.goal == leaper.claimed
    )
    side: cython.int = leaper.to_end[1] < leaper.to_end[0]
    is_near: bint = leaper.to_end[side] < agent.radius + agent.max_speed * context.dt
    if (
        leaper.view == FROM_SIDE
        and leaper.stands
        and keeps_to_floor
        and is_near
        and not agent.knocked
    ):
        context.walls[0] = Plane(pack(vec(1 - 2 * side, 0)), leaper.to_end[side])
        context.wall_count = not leaper.is_passive
