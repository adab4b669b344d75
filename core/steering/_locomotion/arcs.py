"""The moves among which a car searches: where each leads, what it costs, and what is left then."""

from typing import Final

import cython
from cython import bint, declare, pointer
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._locomotion.arcs import (
    FACES_AHEAD,
    FORWARD_MOVES,
    MOVES,
    TRACK_MARGIN,
    ArcPose,
    ArcSearchRef,
)
from cython.cimports.steering._locomotion.traffic import RoadUser, overlap_with
from cython.cimports.steering._locomotion.way import aim_from, leg_at
from cython.cimports.steering._math.scalar import HALF_TURN, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    angle_from,
    in_frame,
    length,
    length2,
    rotated,
    unit,
    vec,
    x_of,
    y_of,
)
from cython.cimports.steering._steering.context import Context

from steering._kernel import kernel

# A plan covers so many radii of the way or, if that is more, turning radii; but at most these arcs.
HORIZON_RADII: Final[float] = 10.0
HORIZON_TURNS: Final[float] = 2.5
HORIZON_ARCS: Final[float] = 16.0
TIGHTEST: Final[float] = 0.5  # radii; tighter turns would need too many arcs
BULGE: Final[float] = 0.042  # radii by which an arc at full lock leaves its chord
LOCK: Final[float] = 0.93  # share of full lock that it plans with; the rest is for corrections
GENTLE: Final[float] = 0.35  # share of that, in a gentle curve
BACKS_UP_TO: Final[float] = 2.0  # turning radii; farther, it looks wrong even if it is quicker
# Costs, in lengths of straight driving:
TURNING: Final[float] = 0.5  # more for each length at full lock
REVERSING: Final[float] = 2.0  # for each length in reverse
SHIFTING: Final[float] = 2.0  # radii for each change of gear
BACKING: Final[float] = 0.4  # more in the estimate, for each length of way that it faces away from
OFF_TRACK: Final[float] = 3.0  # to get one length to the side
HOMEWARD: Final[float] = 0.25  # weight of the way to its goal, while it makes way


@kernel
def planned_radius(context: Context) -> float:
    return max(context.handling.turning_radius, TIGHTEST * context.agent.radius) / LOCK


@kernel
def arc_length(context: Context) -> float:
    return sqrt(8 * BULGE * context.agent.radius * planned_radius(context))


@kernel
def planning_horizon(context: Context) -> float:
    turns = HORIZON_TURNS * context.handling.turning_radius
    return min(max(HORIZON_RADII * context.agent.radius, turns), HORIZON_ARCS * arc_length(context))


@kernel
def cost_of_turn(search: ArcSearchRef, cosine: float) -> float:
    """Return what it costs more to reach a far point that is at an angle to the facing."""
    cosine = clamp(cosine, -1, 1)
    angle = sqrt(2 - 2 * abs(cosine)) * (1.11 - 0.11 * abs(cosine))  # acos, to within 1%
    angle = angle if cosine > 0 else HALF_TURN - angle
    return search.radius * ((1 + TURNING) * angle - sqrt(1 - cosine * cosine))


@kernel
def estimate_onward(search: ArcSearchRef, pose: pointer[ArcPose]) -> float:
    way, radius = search.way, search.context.agent.radius
    pose.rest = length(way.points[pose.leg] - pose.point) + way.rests[pose.leg]
    aim = in_frame(aim_from(way, pose.leg, pose.point, FACES_AHEAD * radius), pose.facing)
    cosine = x_of(unit(aim))
    turn = cost_of_turn(search, cosine)
    if search.way.can_reverse:
        # Or backing out of an alley would seem no better than turning in it, in twenty goes.
        to_horizon = pose.rest - max(0.0, search.poses[0].rest - search.horizon)
        turn += BACKING * max(0.0, -cosine) * max(0.0, to_horizon)
        too_far = max(0.0, pose.rest - BACKS_UP_TO * search.radius)
        in_reverse = (REVERSING - 1) * pose.rest + REVERSING * too_far
        turn = min(turn, cost_of_turn(search, -cosine) + in_reverse)
    if way.stops and pose.leg + 1 == way.count:
        if pose.rest < way.slack:
            return 0
        inside = search.radius - length(vec(x_of(aim), abs(y_of(aim)) - search.radius))
        turn += OFF_TRACK * max(0.0, inside)
    return pose.rest + turn


@kernel
def estimate_from(search: ArcSearchRef, pose: pointer[ArcPose]) -> float:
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
def pose_after(search: ArcSearchRef, parent: cython.int, size: float, curvature: float) -> ArcPose:
    start: pointer[ArcPose] = search.poses + parent
    pose = declare(ArcPose[1])
    pose[0] = start[0]
    half = 0.5 * curvature * abs(size)
    turn = unit(vec(1 - half * half / 3, half))  # a rotation by that small angle
    chord = rotated(start.facing, turn)
    pose.point = start.point + chord * (size * (1 - half * half / 6))
    pose.facing = rotated(chord, turn)
    lock = abs(curvature) * search.radius
    pose.cost += abs(size) * (1 + TURNING * lock if size > 0 else REVERSING)
    pose.cost += SHIFTING * search.context.agent.radius * (size * start.length < 0)
    pose.gone += abs(size)
    pose.length, pose.curvature, pose.parent, pose.depth = size, curvature, parent, start.depth + 1
    pose.leg = leg_at(search.way, start.leg, pose.point)
    pose.estimate = estimate_from(search, pose)
    return pose[0]


@kernel
def arc_of(search: ArcSearchRef, parent: cython.int, move: cython.int) -> Vec:
    """Return the length and the curvature of a move. The first in each gear heads along the way."""
    start, way = search.poses + parent, search.way
    gear = 1.0 if move < FORWARD_MOVES else -1.0
    locks: cython.double[MOVES] = [0, 1, -1, 0, GENTLE, -GENTLE, 0, 1, -1]
    size, curvature = search.step, locks[move] / search.radius
    if move % FORWARD_MOVES == 0 and not search.stands_aside:
        aim = aim_from(way, start.leg, start.point, FACES_AHEAD * search.context.agent.radius)
        aim = in_frame(aim, start.facing * gear)
        if x_of(aim) > 0:
            through = 2 * y_of(aim) / length2(aim)
            is_end: bint = way.stops and start.leg + 1 == way.count and length(aim) < 2 * size
            curvature = through if is_end else angle_from(vec(1, 0), aim) / size
            curvature = clamp(curvature, -1 / search.radius, 1 / search.radius)
            size = min(size, x_of(aim)) if is_end else size
    return vec(gear * size, curvature)
