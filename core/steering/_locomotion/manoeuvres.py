"""Searches for the next few arcs that a car should drive, forward and back.

This is hybrid A* (Dolgov, Thrun, Montemerlo and Diebel) over a short stretch of the route. An arc is
tested against walls and neighbours only when the search takes it up, so an easy way costs little.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.string import memset
from cython.cimports.steering._locomotion.manoeuvres import (
    ASIDE,
    MOVES,
    NO_PLAN,
    ONWARD,
    PLAN_ARCS,
    POSES,
    SEEN_CELLS,
    TRIES,
    Arc,
    Plan,
)
from cython.cimports.steering._locomotion.traffic import RoadUser, Traffic, overlap_with
from cython.cimports.steering._locomotion.way import Way, aim_from, leg_at
from cython.cimports.steering._math.heap import Heap, heap_offer, heap_take
from cython.cimports.steering._math.scalar import HALF_TURN, cell_of, clamp, scramble
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    angle_from,
    capped,
    dot,
    in_frame,
    length,
    length2,
    pack,
    rotated,
    rotation,
    unit,
    vec,
    x_of,
    y_of,
)
from cython.cimports.steering._spatial.edges import Location, QueryFilter
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.geometry import meets_disc
from cython.cimports.steering._spatial.neighbors import MAX_CHOSEN
from cython.cimports.steering._spatial.walls import is_clear, sweep
from cython.cimports.steering._steering.context import Context

from steering._kernel import kernel

# Radii:
HORIZON_RADII: Final[float] = 10.0  # of route that a plan covers
WALL_MARGIN: Final[float] = 0.07  # covers the bulge of an arc over its chord
BODY_MARGIN: Final[float] = 0.08
TRACK_MARGIN: Final[float] = 0.2  # beside a track, so that it does not drift back onto it
SHORTEST_ARC: Final[float] = 0.15
FIRST_MOVE: Final[float] = 0.05  # that must be free straight ahead, as it turns only by moving
LEAD: Final[float] = 2.0  # of way ahead that it wants to face
CELL: Final[float] = 0.3  # within which two poses are the same
HORIZON_TURNS: Final[float] = 2.5  # turning radii of route that a plan covers, if that is more
LOCK: Final[float] = 0.93  # share of full lock that it plans with; the rest is for corrections
GENTLE: Final[float] = 0.35  # share of that, in a gentle curve
# Costs, in lengths of straight driving:
TURNING: Final[float] = 0.5  # for each length at full lock
REVERSING: Final[float] = 2.0
SHIFTING: Final[float] = 2.0  # radii for each change of gear
PUSHING: Final[float] = 3.0  # for each length through one who would have to make way
BACKING: Final[float] = 0.4  # is added to the estimate, for each length that it faces away from
GREED: Final[float] = 1.6  # the weight of the estimate; above 1, the search ends far sooner
HOMEWARD: Final[float] = 0.25  # weight of the way to its goal, while it makes way
OFF_TRACK: Final[float] = 3.0  # lengths of driving that it takes to get one length to the side
SAME_WAY: Final[float] = 0.5  # cosine within which it follows another, and does not pass it

Pose = cython.struct(
    point=Vec,  # an offset from the car
    facing=Vec,
    floor=Location,  # the same on a mesh, where a look for borders must start from its polygon
    cost=cython.double,
    estimate=cython.double,  # of the cost from here
    rest=cython.double,  # of the way
    gone=cython.double,
    length=cython.double,  # these two are of the arc that leads here
    curvature=cython.double,
    parent=cython.int,
    leg=cython.int,
    depth=cython.int,
    is_safe=cython.bint,  # to stop in, as it can get on from there
    is_end=cython.bint,
)
# An item of the queue is a pose's index times MOVES + 1, plus a move from it, or MOVES for itself.
ArcSearch = cython.struct(
    context=Context,
    way=pointer[Way],
    traffic=pointer[Traffic],
    heading=Vec,  # of the way, at the car
    radius=cython.double,  # of its turns
    step=cython.double,
    margin=cython.double,
    moves=cython.int,
    count=cython.int,
    minds_tracks=cython.bint,
    is_wedged=cython.bint,
    stands_aside=cython.bint,  # it only looks for a place off the tracks
    obstacle_count=cython.int,
    obstacles=cython.int[MAX_CHOSEN],  # among the traffic
    walls=QueryFilter[1],  # the car's, as from the pose in hand
    queue=Heap[1],
    poses=Pose[POSES],
    items=cython.int[TRIES],
    places=cython.int[TRIES],
    keys=cython.double[TRIES],
    seen=cython.uint[SEEN_CELLS],
)
Search = cython.typedef(pointer[ArcSearch])


@kernel
def planning_horizon(context: Context) -> float:
    turns = HORIZON_TURNS * context.handling.turning_radius
    return max(HORIZON_RADII * context.agent.radius, turns)


@kernel
def cost_of_turn(search: Search, cosine: float) -> float:
    """Return what it costs more to reach a far point that is at an angle to the facing."""
    cosine = clamp(cosine, -1, 1)
    angle = sqrt(2 - 2 * abs(cosine)) * (1.11 - 0.11 * abs(cosine))  # acos, to within 1%
    angle = angle if cosine > 0 else HALF_TURN - angle
    return search.radius * ((1 + TURNING) * angle - sqrt(1 - cosine * cosine))


@kernel
def estimate_onward(search: Search, pose: pointer[Pose]) -> float:
    way, radius = search.way, search.context.agent.radius
    pose.rest = length(way.points[pose.leg] - pose.point) + way.rests[pose.leg]
    aim = in_frame(aim_from(way, pose.leg, pose.point, LEAD * radius), pose.facing)
    cosine = x_of(unit(aim))
    turn = cost_of_turn(search, cosine)
    if search.moves == MOVES:
        # Or backing out of an alley would seem no better than turning in it, in twenty goes.
        to_horizon = pose.rest - max(0.0, search.poses[0].rest - planning_horizon(search.context))
        turn += BACKING * max(0.0, -cosine) * max(0.0, to_horizon)
        turn = min(turn, cost_of_turn(search, -cosine) + (REVERSING - 1) * pose.rest)
    if way.stops and pose.leg + 1 == way.count:
        if pose.rest < way.slack:
            return 0
        inside = search.radius - length(vec(x_of(aim), abs(y_of(aim)) - search.radius))
        turn += OFF_TRACK * max(0.0, inside)
    return pose.rest + turn


@kernel
def estimate_from(search: Search, pose: pointer[Pose]) -> float:
    onward = estimate_onward(search, pose) if search.way.count else 0.0
    if search.traffic.pusher < 0:
        return onward
    pusher: pointer[RoadUser] = search.traffic.users + search.traffic.pusher
    found = overlap_with(search.context, pusher, pose.point, ZERO, True)
    depth = found.depth + TRACK_MARGIN * search.context.agent.radius
    if not search.stands_aside:
        return onward + (OFF_TRACK * depth if depth > 0 else 0.0)
    return HOMEWARD * onward + (OFF_TRACK * depth + found.rest if depth > 0 else 0.0)


@kernel
def pose_after(search: Search, parent: cython.int, size: float, curvature: float) -> Pose:  # type: ignore[valid-type]
    start: pointer[Pose] = search.poses + parent
    pose = declare(Pose[1])
    pose[0] = start[0]
    half = 0.5 * curvature * abs(size)
    turn = unit(vec(1 - half * half / 3, half))  # a rotation by that small angle
    chord = rotated(start.facing, turn)
    pose.point = start.point + chord * (size * (1 - half * half / 6))
    pose.facing = rotated(chord, turn)
    pose.cost += abs(size) * (
        1 + TURNING * abs(curvature) * search.radius if size > 0 else REVERSING
    )
    pose.cost += SHIFTING * search.context.agent.radius * (size * start.length < 0)
    pose.gone += abs(size)
    pose.length, pose.curvature, pose.parent, pose.depth = size, curvature, parent, start.depth + 1
    pose.leg = leg_at(search.way, start.leg, pose.point)
    pose.estimate = estimate_from(search, pose)
    return pose[0]


@kernel
def arc_of(search: Search, parent: cython.int, move: cython.int) -> Vec:
    """Return the length and the curvature of a move. The first in each gear heads along the way."""
    start, way = search.poses + parent, search.way
    gear = 1.0 if move < 6 else -1.0
    locks: cython.double[9] = [0, 1, -1, 0, GENTLE, -GENTLE, 0, 1, -1]
    size, curvature = search.step, locks[move] / search.radius
    if move % 6 == 0 and not search.stands_aside:
        aim = aim_from(way, start.leg, start.point, LEAD * search.context.agent.radius)
        aim = in_frame(aim, start.facing * gear)
        if x_of(aim) > 0:
            through = 2 * y_of(aim) / length2(aim)
            is_end: bint = way.stops and start.leg + 1 == way.count and length(aim) < 2 * size
            curvature = through if is_end else angle_from(vec(1, 0), aim) / size
            curvature = clamp(curvature, -1 / search.radius, 1 / search.radius)
            size = min(size, x_of(aim)) if is_end else size
    return vec(gear * size, curvature)


@kernel
def is_obstacle(search: Search, user: pointer[RoadUser]) -> bint:
    if user.is_firm or user.goes_first:
        return user.is_firm or search.stands_aside
    return search.minds_tracks and user.velocity == ZERO and (search.is_wedged or not user.track)


@kernel
def free_share(search: Search, start: Vec, move: Vec, margin: float) -> float:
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
def pushes_others(search: Search, pose: pointer[Pose]) -> float:
    """Return how much the pose is in those who would have to make way, from 0 to 1 for each."""
    traffic, radius, total = search.traffic, search.context.agent.radius, 0.0
    travel = pose.facing * (1.0 if pose.length > 0 else -1.0)
    for index in range(traffic.count):
        user: pointer[RoadUser] = traffic.users + index
        radii = user.radii + TRACK_MARGIN * radius
        if user.goes_first or user.is_firm or length2(pose.point - user.offset) > radii * radii:
            continue
        going = unit(user.velocity) if search.moves == MOVES else user.heading
        if dot(going, travel) < SAME_WAY:
            total += min(1.0, 0.3 + (radii - length(pose.point - user.offset)) / radius)
    return total


@kernel
def is_on_track(search: Search, pose: pointer[Pose]) -> bint:
    """Return whether the car would be in the way there. Going onward, only the oncoming count."""
    context, traffic = search.context, search.traffic
    margin = TRACK_MARGIN * context.agent.radius
    aside: bint = search.stands_aside
    way = search.heading if aside else unit(search.way.points[pose.leg] - pose.point)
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
def is_new(search: Search, pose: pointer[Pose]) -> bint:
    """Note the pose's cell, and return whether it is the first there."""
    per_cell = 1 / (CELL * search.step)
    per_turn = 2 * search.radius / search.step
    bits: cython.ulonglong = scramble(cell_of(x_of(pose.point), per_cell)) + (pose.length > 0)
    bits = scramble(bits + (cell_of(y_of(pose.point), per_cell) << 8))
    bits = scramble(
        bits + cell_of(angle_from(search.poses[0].facing, pose.facing) + 0.5 / per_turn, per_turn)
    )
    mark: cython.uint = (bits >> 32) | 1
    place: cython.int = bits & (SEEN_CELLS - 1)
    while search.seen[place] and search.seen[place] != mark:
        place = (place + 1) & (SEEN_CELLS - 1)
    is_first: bint = search.seen[place] == 0
    search.seen[place] = mark
    return is_first


@kernel
def keep_to_leg(search: Search, pose: pointer[Pose]) -> void:
    """Take back a corner that only seems to be passed, as a wall hides the next one."""
    context, way, before = search.context, search.way, search.poses[pose.parent].leg
    agent = context.agent
    while pose.leg > before:
        reach = length(way.points[pose.leg - 1] - pose.point) + LEAD * agent.radius
        move = capped(way.points[pose.leg] - pose.point, reach)
        if is_clear(search.walls, agent.position + pose.point, move, 0.8 * agent.radius):
            return
        pose.leg -= 1
        pose.estimate = estimate_from(search, pose)


@kernel
def can_turn_onward(search: Search, pose: pointer[Pose]) -> bint:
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
def try_move(search: Search, parent: cython.int, move: cython.int) -> bint:
    """Add the pose that a move leads to, as far as it is free. Returns whether there is a new one."""
    context, start = search.context, search.poses + parent
    radius, arc = context.agent.radius, arc_of(search, parent, move)
    size, curvature = x_of(arc), y_of(arc)
    search.walls.here = start.floor
    if parent == 0:
        ahead = start.facing * (FIRST_MOVE * radius * (1 if size > 0 else -1))
        if free_share(search, ZERO, ahead, 0) < 1:
            return False
    pose: pointer[Pose] = search.poses + search.count
    pose[0] = pose_after(search, parent, size, curvature)
    share = free_share(search, start.point, pose.point - start.point, search.margin)
    if share < 1:
        if abs(size) * share < SHORTEST_ARC * radius:
            return False
        pose[0] = pose_after(search, parent, size * share, curvature)
        if free_share(search, start.point, pose.point - start.point, 0.3 * search.margin) < 1:
            return False
    if not is_new(search, pose):
        return False
    pose.floor = moved_to(search.walls, start.floor, context.agent.position + pose.point)
    search.walls.here = pose.floor
    keep_to_leg(search, pose)
    pose.cost += PUSHING * abs(pose.length) * pushes_others(search, pose)
    horizon = planning_horizon(context)
    if search.stands_aside:
        pose.is_end = pose.gone > horizon or not is_on_track(search, pose)
    elif search.minds_tracks and is_on_track(search, pose):
        return False
    else:
        near = search.way.slack if search.way.stops else search.step
        pose.is_end = pose.rest < max(search.poses[0].rest - horizon, near)
    is_goal: bint = search.way.stops and pose.rest < search.way.slack
    pose.is_safe = search.moves == MOVES or is_goal or can_turn_onward(search, pose)
    pose.is_end &= pose.is_safe
    search.count += 1
    return True


@kernel
def offer_moves(search: Search, parent: cython.int) -> void:
    for move in range(search.moves if search.poses[parent].depth < PLAN_ARCS else 0):
        arc = arc_of(search, parent, move)
        pose = pose_after(search, parent, x_of(arc), y_of(arc))
        heap_offer(
            search.queue, parent * (MOVES + 1) + move, pose.cost + GREED * pose.estimate, False
        )


@kernel
def best_pose(search: Search) -> cython.int:
    """Search until a pose ends the plan. Failing that, return the most promising, which may be 0."""
    memset(search.seen, 0, cython.sizeof(search.seen))
    search.queue.items, search.queue.keys = search.items, search.keys
    search.queue.places, search.queue.count, search.count = search.places, 0, 1
    search.obstacle_count = 0
    for user in range(search.traffic.count):
        search.obstacles[search.obstacle_count] = user
        search.obstacle_count += is_obstacle(search, search.traffic.users + user) != 0
    search.poses[0].estimate = estimate_from(search, search.poses)
    best: cython.int = 0
    least = search.poses[0].estimate - SHORTEST_ARC * search.context.agent.radius
    offer_moves(search, 0)
    while search.queue.count and search.count < (POSES // 2 if search.minds_tracks else POSES):
        item = heap_take(search.queue)
        index: cython.int = item // (MOVES + 1)
        if item % (MOVES + 1) == MOVES:
            if search.poses[index].is_end:
                return index
            offer_moves(search, index)
        elif try_move(search, index, item % (MOVES + 1)):
            index = search.count - 1
            pose = search.poses + index
            heap_offer(
                search.queue, index * (MOVES + 1) + MOVES, pose.cost + GREED * pose.estimate, False
            )
            promise = pose.estimate + 0.1 * pose.cost - 1e6 * search.step * pose.is_end
            if promise < least and pose.is_safe:
                best, least = index, promise
    return best


@kernel
def write_plan(search: Search, last: cython.int, plan: pointer[Plan]) -> void:
    pose: pointer[Pose] = search.poses + last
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
    can_reverse: bint,
    is_wedged: bint,
    plan: pointer[Plan],
) -> void:
    """Plan along the way, or off the track of the traffic's pusher if it has one."""
    agent = context.agent
    search = declare(ArcSearch[1])
    search.context, search.way, search.traffic = context, way, traffic
    search.heading = unit(way.points[0]) if way.count else ZERO
    search.radius = max(context.handling.turning_radius, 0.5 * agent.radius) / LOCK
    search.step = sqrt(search.radius * agent.radius / 3)  # so every arc bulges by the same
    search.moves = MOVES if can_reverse else 6
    rolling: float = dot(agent.velocity, agent.facing)
    rolling = rolling if abs(rolling) > 0.05 * agent.max_speed else 0.0
    search.walls[0], here = context.filter[0], context.filter.here
    search.poses[0] = Pose(ZERO, agent.facing, here, 0, 0, 0, 0, rolling, 0, 0, 0, 0, False, False)
    search.minds_tracks, search.margin, search.is_wedged = True, 1, is_wedged
    search.stands_aside = traffic.pusher >= 0 and (way.count == 0 or (rolling <= 0 and can_reverse))
    last = best_pose(search)
    if not search.poses[last].is_end:
        # No way leads round the oncoming, so it will wait for them. Or only the margin is in its way.
        search.minds_tracks, search.margin, search.stands_aside = False, 0.5, traffic.pusher >= 0
        last = best_pose(search)
    write_plan(search, last, plan)
