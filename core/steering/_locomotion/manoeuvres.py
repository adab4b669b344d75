"""Searches for the next few arcs that a car should drive, forward and back.

This is hybrid A* over a short stretch of the route. An arc is tested against walls and neighbours
only when the search takes it up, so an easy way costs little. arcs.py has the moves and costs.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.string import memset
from cython.cimports.steering._locomotion.arcs import (
    FACES_AHEAD,
    FORWARD_MOVES,
    MOVES,
    POSES,
    SEEN_CELLS,
    TRACK_MARGIN,
    ArcPose,
    ArcSearch,
    ArcSearchRef,
    arc_length,
    arc_of,
    estimate_from,
    planned_radius,
    planning_horizon,
    pose_after,
)
from cython.cimports.steering._locomotion.manoeuvres import (
    ASIDE,
    NO_PLAN,
    ONWARD,
    PLAN_ARCS,
    Arc,
    Plan,
)
from cython.cimports.steering._locomotion.traffic import RoadUser, Traffic, overlap_with
from cython.cimports.steering._locomotion.way import Way, aim_from
from cython.cimports.steering._math.heap import heap_offer, heap_take
from cython.cimports.steering._math.scalar import cell_of, clamp, scramble
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    angle_from,
    capped,
    dot,
    length,
    length2,
    pack,
    rotated,
    rotation,
    unit,
    x_of,
    y_of,
)
from cython.cimports.steering._spatial.geometry import meets_disc
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.walls import is_clear, sweep
from cython.cimports.steering._steering.context import Context

from steering._kernel import kernel

# Radii:
WALL_MARGIN: Final[float] = 0.07  # covers the bulge of an arc over its chord
BODY_MARGIN: Final[float] = 0.08
SHORTEST_ARC: Final[float] = 0.15
FIRST_MOVE: Final[float] = 0.05  # that must be free straight ahead, as it turns only by moving
SEES_PAST: Final[float] = 0.8  # of the disc that must get past a corner, for that to be behind it
# Shares of those margins that it keeps:
LEAST_MARGIN: Final[float] = 0.5  # when a strict search has failed
CUT_SHORT: Final[float] = 0.3  # at the end of an arc that something cuts short
CELL: Final[float] = 0.3  # share of an arc's length within which two poses are the same
PUSHING: Final[float] = 3.0  # the cost of each length through one who would have to make way
GRAZING: Final[float] = 0.3  # share of that for the lightest touch
GREED: Final[float] = 1.6  # the weight of the estimate; above 1, the search ends far sooner
# Of a search that runs out, the pose nearest to the end counts, but also:
THRIFT: Final[float] = 0.1  # weight of its cost
ENDS_FIRST: Final[float] = 1e6  # arcs in favour of an end that was still queued
SAME_WAY: Final[float] = 0.5  # cosine within which it follows another, and does not pass it
ROLLING: Final[float] = 0.05  # share of top speed from which a change of gear costs time


@kernel
def is_obstacle(search: ArcSearchRef, user: pointer[RoadUser]) -> bint:
    if user.is_firm or user.goes_first:
        return user.is_firm or search.stands_aside
    return search.is_strict and user.velocity == ZERO and (search.is_wedged or not user.track)


@kernel
def free_share(search: ArcSearchRef, start: Vec, move: Vec, margin: float) -> float:
    """Return the share of a move before it meets a wall, or a body that will stay there."""
    context, traffic = search.context, search.traffic
    agent, share = context.agent, 1.0
    radius = agent.radius + margin * WALL_MARGIN * agent.radius
    if agent.wall_gap < radius + length(start) + length(move):
        share = min(share, sweep(search.walls, agent.position + start, move, radius).share)
    for index in range(search.obstacle_count):
        user: pointer[RoadUser] = traffic.users + search.obstacles[index]
        radii = user.radii + margin * BODY_MARGIN * agent.radius
        share = min(share, meets_disc(start - user.offset, move, radii))
    return share


@kernel
def pushes_others(search: ArcSearchRef, pose: pointer[ArcPose]) -> float:
    """Return how much the pose is in those who would have to make way, from 0 to 1 for each."""
    traffic, radius, total = search.traffic, search.context.agent.radius, 0.0
    travel = pose.facing * (1.0 if pose.length > 0 else -1.0)
    for index in range(traffic.count):
        user: pointer[RoadUser] = traffic.users + index
        radii = user.radii + TRACK_MARGIN * radius
        if user.goes_first or user.is_firm or length2(pose.point - user.offset) > radii * radii:
            continue
        going = unit(user.velocity) if search.way.can_reverse else user.heading
        if dot(going, travel) < SAME_WAY:
            total += min(1.0, GRAZING + (radii - length(pose.point - user.offset)) / radius)
    return total


@kernel
def is_on_track(search: ArcSearchRef, pose: pointer[ArcPose]) -> bint:
    """Return whether the car would be in the way there. Going onward, only the oncoming count."""
    context, traffic = search.context, search.traffic
    margin = TRACK_MARGIN * context.agent.radius
    aside: bint = search.stands_aside
    way: Vec = ZERO
    if search.way.count:
        way = unit(search.way.points[0] if aside else search.way.points[pose.leg] - pose.point)
    for index in range(traffic.count):
        user: pointer[RoadUser] = traffic.users + index
        if user.goes_first:
            found = overlap_with(context, user, pose.point, way, aside and user.covers)
            is_leaving: bint = user.covers and 2 * pose.gone + user.radii < found.along
            opposes: bint = found.agreement < -SAME_WAY and not is_leaving
            if found.depth > -margin and (aside or opposes):
                return True
    return False


@kernel
def is_new(search: ArcSearchRef, pose: pointer[ArcPose]) -> bint:
    """Note the pose's cell, and return whether it is the first there."""
    per_cell = 1 / (CELL * search.step)
    per_turn = 2 * search.radius / search.step
    bits: cython.ulonglong = scramble(cell_of(x_of(pose.point), per_cell)) + (pose.length > 0)
    bits = scramble(bits + (cell_of(y_of(pose.point), per_cell) << 8))
    angle = angle_from(search.poses[0].facing, pose.facing)
    bits = scramble(bits + cell_of(angle + 0.5 / per_turn, per_turn))
    mark: cython.uint = (bits >> 32) | 1
    place: cython.int = bits & (SEEN_CELLS - 1)
    while search.seen[place] and search.seen[place] != mark:
        place = (place + 1) & (SEEN_CELLS - 1)
    is_first: bint = search.seen[place] == 0
    search.seen[place] = mark
    search.seen_count += is_first
    return is_first


@kernel
def keep_to_leg(search: ArcSearchRef, pose: pointer[ArcPose]) -> void:
    """Take back a corner that only seems to be passed, as a wall hides the next one."""
    context, way, before = search.context, search.way, search.poses[pose.parent].leg
    agent = context.agent
    while pose.leg > before:
        reach = length(way.points[pose.leg - 1] - pose.point) + FACES_AHEAD * agent.radius
        move = capped(way.points[pose.leg] - pose.point, reach)
        if is_clear(search.walls, agent.position + pose.point, move, SEES_PAST * agent.radius):
            return
        pose.leg -= 1
        pose.estimate = estimate_from(search, pose)


@kernel
def can_turn_onward(search: ArcSearchRef, pose: pointer[ArcPose]) -> bint:
    """Return whether there is room to turn onto the way at full lock, and then to go on a bit."""
    aim = aim_from(search.way, pose.leg, pose.point, search.radius)
    angle, most = angle_from(pose.facing, aim), search.step / search.radius
    point, facing = pose.point, pose.facing
    for _ in range(2 + cython.cast(cython.int, min(abs(angle) / most, PLAN_ARCS))):
        turn = rotation(0.5 * clamp(angle, -most, most))
        move = rotated(facing, turn) * search.step
        if free_share(search, point, move, 0) < 1:
            return False
        point, facing = point + move, rotated(rotated(facing, turn), turn)
        angle -= clamp(angle, -most, most)
    return True


@kernel
def try_move(search: ArcSearchRef, parent: cython.int, move: cython.int) -> bint:
    """Add the pose that a move leads to, as far as it is free. Returns whether it is new."""
    context, start = search.context, search.poses + parent
    radius, arc = context.agent.radius, arc_of(search, parent, move)
    size, curvature = x_of(arc), y_of(arc)
    margin = 1.0 if search.is_strict else LEAST_MARGIN
    search.walls.here = start.floor
    if parent == 0:
        ahead = start.facing * (FIRST_MOVE * radius * (1 if size > 0 else -1))
        if free_share(search, ZERO, ahead, 0) < 1:
            return False
    pose: pointer[ArcPose] = search.poses + search.count
    pose[0] = pose_after(search, parent, size, curvature)
    share = free_share(search, start.point, pose.point - start.point, margin)
    if share < 1:
        if abs(size) * share < SHORTEST_ARC * radius:
            return False
        pose[0] = pose_after(search, parent, size * share, curvature)
        if free_share(search, start.point, pose.point - start.point, margin * CUT_SHORT) < 1:
            return False
    if not is_new(search, pose):
        return False
    pose.floor = moved_to(search.walls, start.floor, context.agent.position + pose.point)
    search.walls.here = pose.floor
    keep_to_leg(search, pose)
    pose.cost += PUSHING * abs(pose.length) * pushes_others(search, pose)
    if search.stands_aside:
        pose.is_end = pose.gone > search.horizon or not is_on_track(search, pose)
    elif search.is_strict and is_on_track(search, pose):
        return False
    else:
        near = search.way.slack if search.way.stops else search.step
        pose.is_end = pose.rest < max(search.poses[0].rest - search.horizon, near)
    is_goal: bint = search.way.stops and pose.rest < search.way.slack
    pose.is_safe = search.way.can_reverse or is_goal or can_turn_onward(search, pose)
    pose.is_end &= pose.is_safe
    search.count += 1
    return True


@kernel
def offer(
    search: ArcSearchRef, pose: cython.int, move: cython.int, cost: float, estimate: float
) -> void:
    """Queue a move from a pose that is still to be tested or, with MOVES, a pose that is free."""
    heap_offer(search.queue, pose * (MOVES + 1) + move, cost + GREED * estimate, False)


@kernel
def offer_moves(search: ArcSearchRef, parent: cython.int) -> void:
    moves: cython.int = MOVES if search.way.can_reverse else FORWARD_MOVES
    for move in range(moves if search.poses[parent].depth < PLAN_ARCS else 0):
        arc = arc_of(search, parent, move)
        pose = pose_after(search, parent, x_of(arc), y_of(arc))
        offer(search, parent, move, pose.cost, pose.estimate)


@kernel
def best_pose(search: ArcSearchRef) -> cython.int:
    """Search until a pose ends the plan. Failing that, return the most promising, or 0."""
    memset(search.seen, 0, cython.sizeof(search.seen))
    search.queue.items, search.queue.keys = search.items, search.keys
    search.queue.places, search.queue.count, search.count = search.places, 0, 1
    search.obstacle_count = search.seen_count = 0
    for user in range(search.traffic.count):
        search.obstacles[search.obstacle_count] = user
        search.obstacle_count += is_obstacle(search, search.traffic.users + user) != 0
    search.poses[0].estimate = estimate_from(search, search.poses)
    best: cython.int = 0
    least = search.poses[0].estimate - SHORTEST_ARC * search.context.agent.radius
    offer_moves(search, 0)
    most: cython.int = POSES // 2 if search.is_strict else POSES
    while search.queue.count and search.count < most and search.seen_count < SEEN_CELLS // 2:
        item = heap_take(search.queue)
        index: cython.int = item // (MOVES + 1)
        if item % (MOVES + 1) == MOVES:
            if search.poses[index].is_end:
                return index
            offer_moves(search, index)
        elif try_move(search, index, item % (MOVES + 1)):
            index = search.count - 1
            pose = search.poses + index
            offer(search, index, MOVES, pose.cost, pose.estimate)
            promise = pose.estimate + THRIFT * pose.cost - ENDS_FIRST * search.step * pose.is_end
            if promise < least and pose.is_safe:
                best, least = index, promise
    return best


@kernel
def write_plan(search: ArcSearchRef, last: cython.int, plan: pointer[Plan]) -> void:
    pose: pointer[ArcPose] = search.poses + last
    aside: bint = search.traffic.pusher >= 0
    plan.start, plan.count, plan.next, plan.age = search.context.agent.position, pose.depth, 0, 0
    plan.end = plan.start + search.way.points[search.way.count - 1] if search.way.count else ZERO
    plan.in_lane = search.way.in_lane
    plan.purpose = NO_PLAN if last == 0 else ASIDE if aside else ONWARD
    parks: bint = search.way.stops and pose.rest < search.way.slack
    plan.is_open = pose.is_end and not (search.stands_aside or parks)
    while pose.depth:
        arc = Arc(pack(pose.point), pack(pose.facing), pose.length, pose.curvature)
        plan.arcs[pose.depth - 1] = arc
        pose = search.poses + pose.parent


@kernel
def plan_manoeuvre(
    context: Context,
    way: pointer[Way],
    traffic: pointer[Traffic],
    is_wedged: bint,
    plan: pointer[Plan],
) -> void:
    """Plan along the way, or off the track of the traffic's pusher if it has one."""
    agent = context.agent
    search = declare(ArcSearch[1])
    search.context, search.way, search.traffic = context, way, traffic
    search.radius, search.step = planned_radius(context), arc_length(context)
    search.horizon, search.is_wedged = planning_horizon(context), is_wedged
    search.walls[0] = context.filter[0]
    rolling: float = dot(agent.velocity, agent.facing)
    rolling = rolling if abs(rolling) > ROLLING * agent.max_speed else 0.0
    here = context.filter.here
    search.poses[0] = ArcPose(
        ZERO, agent.facing, here, 0, 0, 0, 0, rolling, 0, 0, 0, 0, False, False
    )
    # One that is under way first tries to leave the track without stopping.
    swerves: bint = way.count > 0 and (rolling > 0 or not way.can_reverse)
    search.is_strict, search.stands_aside = True, traffic.pusher >= 0 and not swerves
    last = best_pose(search)
    if not search.poses[last].is_end:  # so it will wait for others, or ask them to make way
        search.is_strict, search.stands_aside = False, traffic.pusher >= 0
        last = best_pose(search)
    write_plan(search, last, plan)
