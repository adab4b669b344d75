"""Following a path.

Points are counted on through every lap, so progress is one number that only rises.
"""

from typing import Any, Final

import cython
import numpy as np
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.scalar import TINY2, clamp
from cython.cimports.steering._math.turning import capped_aside, only_aside
from cython.cimports.steering._math.vector import (
    IN_AIR,
    ZERO,
    Vec,
    dot,
    in_frame,
    length,
    length2,
    unit,
    upward,
    vec,
    x_of,
)
from cython.cimports.steering._spatial.walls import is_inside, nearest_wall
from cython.cimports.steering._steering.approach import (
    FAST,
    arrival,
    arrival_speed,
    braking_speed,
    corner_speed,
    turn_in_distance,
)
from cython.cimports.steering._steering.arrival import claim_goal
from cython.cimports.steering._steering.context import NO_AIM, Context, asset, mark_line, mark_point
from cython.cimports.steering._steering.forces import head_for, unless_set, want
from cython.cimports.steering._steering.perception import fixed_point
from cython.cimports.steering._steering.state import PATH_FINISHED, WAYPOINT_REACHED
from cython.cimports.steering._storage.rows import Asset, RowHeader, pair
from cython.cimports.steering._storage.status import AT_GOAL

from steering._kernel import kernel, steers
from steering._math.vectors import as_vectors
from steering.behaviors._base import Behavior
from steering.settings import Choice, Number, PathSetting

GENTLE: Final[float] = 0.8  # cosine of the largest turn that the agent looks round
HORIZON: Final[int] = 64  # points that one tick looks at, which bounds its cost
LOOKAHEAD: Final[float] = 0.3  # seconds of travel; less wobbles, and more cuts bends


class FollowPath(Behavior):
    """Follows a path, slows down for its corners, and stops at its end.

    Progress only goes forward, so a path may cross itself. On a path with a width, agents keep
    their place across it. Each point fires `waypoint_reached`, and the end `path_finished`.
    """

    _restarts = _goal_settings = ("path", "mode", "repeat")

    path = PathSetting(help="The path to follow.")
    mode = Choice(
        ("reprojection", "waypoints", "lead_point"),
        help="Reprojection joins the path where it is nearest and steers a little further along. "
        "Waypoints goes to each point in turn. "
        "Lead point chases a point that slides along the path from its start.",
    )
    repeat = Choice(
        ("auto", "once", "loop", "to_and_fro"),
        help="What happens at the end. Auto loops a closed path and stops on an open one.",
    )
    lookahead = Number(
        0,
        unit="length",
        _auto=f"agent.radius + {LOOKAHEAD} * agent.max_speed",
        shown_when=("mode", ("reprojection", "lead_point")),
        help="How far along the path to aim. A longer distance is smoother. "
        "0 means automatic, from the speed.",
    )

    @classmethod
    def _points_ahead(cls, store: Any, row: np.void) -> list[complex]:
        return list(as_vectors(store.assets.tables[row["path"]][1 + row["next"] :, :2].copy()))

    @classmethod
    def _heights_ahead(cls, store: Any, row: np.void) -> list[float]:
        return list(store.assets.tables[row["path"]][1 + row["next"] :, 3:4].ravel())


REPROJECTION: Final[int] = FollowPath.mode.choices.index("reprojection")
WAYPOINTS: Final[int] = FollowPath.mode.choices.index("waypoints")
LEAD_POINT: Final[int] = FollowPath.mode.choices.index("lead_point")
AUTO: Final[int] = FollowPath.repeat.choices.index("auto")
LOOP: Final[int] = FollowPath.repeat.choices.index("loop")
TO_AND_FRO: Final[int] = FollowPath.repeat.choices.index("to_and_fro")

Row = cython.struct(
    head=RowHeader,
    lookahead=cython.double,
    path=cython.int,
    mode=cython.int,
    repeat=cython.int,
    joined=cython.int,
    next=cython.longlong,  # the point ahead
    told=cython.longlong,  # the first point not yet reported
    origin=Vec,  # where the leg to the point ahead starts
    along=cython.double,  # progress on that leg; of the lead point, in that mode
)
# `last` is the count of the final point, and `room` how far the agent's centre may stray. For a
# flyer, a path without elevations is at `elevation`.
Course = cython.struct(
    table=pointer[Asset],
    count=cython.longlong,
    last=cython.longlong,
    closed=bint,
    returns=bint,
    room=cython.double,
    elevation=cython.double,
)
Spot = cython.struct(point=Vec, direction=Vec, short_by=cython.double, left=cython.double)


@kernel
def course_of(context: Context, row: pointer[Row]) -> Course:  # type: ignore[valid-type]
    """Read the table of a `Path`."""
    table = asset(context, row.path)
    closed: bint = table.data[0] != 0
    last, room = table.rows - 2 + closed, 0.5 * table.data[1]
    course = Course(table, table.rows - 1, last, closed, False, room, context.agent.elevation)
    course.returns = row.repeat == TO_AND_FRO
    if course.count > 1 and (row.repeat >= LOOP or (row.repeat == AUTO and closed)):
        course.last = cython.cast(cython.longlong, 1) << 62
    return course


@kernel
def index_of(course: pointer[Course], number: cython.longlong) -> cython.longlong:
    number = max(number, 0)
    if not course.returns or course.count < 2:
        return number % course.count
    number %= 2 * course.count - 2
    return min(number, 2 * course.count - 2 - number)


@kernel
def point_at(course: pointer[Course], number: cython.longlong) -> Vec:
    table, row = course.table, 1 + index_of(course, min(number, course.last))
    if IN_AIR:
        height = table.data[row * table.columns + 3] if table.columns > 4 else course.elevation
        return pair(table, row) + upward(height)
    return pair(table, row)


@kernel
def distance_left(course: pointer[Course], number: cython.longlong) -> float:
    """Return the length of a path that ends, from one of its points."""
    if number >= course.last:
        return 0
    if course.last > course.count or course.table.columns < 3:
        return 1e100
    columns = course.table.columns
    so_far = course.table.data + (4 if IN_AIR and columns > 4 else 2)
    rest = so_far[columns * course.count] - so_far[columns * (1 + index_of(course, number))]
    return rest + length(point_at(course, course.last) - point_at(course, course.count - 1))


@kernel
def join(context: Context, row: pointer[Row], course: pointer[Course]) -> void:
    agent = context.agent
    row.joined = True
    row.origin = agent.position
    if row.mode != REPROJECTION:
        return
    best = length(point_at(course, 0) - agent.position)
    legs: cython.longlong = course.count - 1 + (course.closed and not course.returns)
    start_counts: bint = True
    for number in range(1, legs + 1):
        start = point_at(course, number - 1)
        leg = point_at(course, number) - start
        share = clamp(dot(agent.position - start, leg) / (length2(leg) + TINY2), 0, 1)
        distance = length(start + leg * share - agent.position)
        # Where the path comes back to the agent, a later pass wins only if clearly nearer.
        start_counts = start_counts and distance <= best + agent.radius
        if distance < best - (0.0 if number == row.next + 1 and start_counts else agent.radius):
            best = distance
            row.next = row.told = number
            row.origin = start


@kernel
def pass_points(context: Context, row: pointer[Row], course: pointer[Course]) -> void:
    agent = context.agent
    near = max(agent.radius, course.room) + 0.5 * length(agent.velocity) * context.dt
    for _ in range(min(HORIZON, course.count)):
        point = point_at(course, row.next)
        offset = point - agent.position
        just_by: bint = length(offset) < 3 * near + braking_distance(context)
        beyond: bint = dot(offset, point - row.origin) < 0 and (
            just_by or is_buried(context, point)
        )
        before, after = point - row.origin, point_at(course, row.next + 1) - point
        turn = dot(unit(before), unit(after))
        steered_at: bint = row.mode == WAYPOINTS or row.next == 0 or turn < GENTLE
        reach = max(near, turn_in_distance(context, before, after))
        touched: bint = steered_at and length2(offset) <= reach * reach
        touched |= before == ZERO and row.next > 0  # a walker is under a leg that goes straight up
        if row.next >= course.last or not (beyond or touched):
            return
        row.along = max(0.0, row.along - length(point - row.origin))
        row.origin = point
        row.next += 1


@kernel
def is_buried(context: Context, point: Vec) -> bint:
    """Return whether an obstacle covers a point, so that the agent has to pass it at a distance."""
    radius = context.agent.radius
    return nearest_wall(context.filter, point, radius).distance < radius or is_inside(
        context.filter, point
    )


@kernel
def braking_distance(context: Context) -> float:
    agent = context.agent
    return (
        length2(agent.velocity) * agent.mass / (agent.max_force + 1e-9)
        + length(agent.velocity) * 0.2
    )


@kernel
def spot_ahead(row: pointer[Row], course: pointer[Course], ahead: float) -> Spot:  # type: ignore[valid-type]
    """Go along the path from the start of the current leg, but not round a sharp corner."""
    start, end = row.origin, point_at(course, row.next)
    first = unit(end - start)
    for number in range(row.next, row.next + HORIZON):
        following = point_at(course, number + 1)
        if ahead <= length(end - start) or dot(first, unit(following - end)) < GENTLE:
            break
        ahead -= length(end - start)
        start, end = end, following
    direction, short_by = unit(end - start), max(0.0, ahead - length(end - start))
    left = max(0.0, length(end - start) - ahead)
    return Spot(start + direction * (ahead - short_by), direction, short_by, left)


@kernel
def aim_point(context: Context, row: pointer[Row], course: pointer[Course]) -> Vec:
    """Return the point to steer at."""
    agent = context.agent
    leg = point_at(course, row.next) - row.origin
    if row.mode == WAYPOINTS or row.next == 0:
        return row.origin + leg
    speed = length(agent.velocity)
    lookahead = unless_set(row.lookahead, agent.radius + speed * max(LOOKAHEAD, 2 * context.dt))
    if context.handling:  # or it would weave from side to side
        lookahead = max(lookahead, context.handling.turning_radius)
    own = in_frame(agent.position - row.origin, unit(leg))
    walked = x_of(own)
    if row.mode == LEAD_POINT:
        if length(vec(row.along, 0) - own) < lookahead or row.along < walked + agent.radius:
            row.along = max(
                row.along + 1.5 * agent.max_speed * context.dt, min(walked, length(leg))
            )
        spot = spot_ahead(row, course, row.along)
        row.along -= spot.short_by
    else:
        row.along = clamp(walked, row.along, max(row.along, length(leg)))
        along = walked if row.along == 0 and -2 * walked < lookahead else row.along
        spot = spot_ahead(row, course, along + lookahead)
        if spot.short_by == 0:
            # A chord would cut every bend, so it aims along the tangent at the predicted position.
            predicted = min(lookahead, speed * agent.mass / context.gain)
            spot = spot_ahead(row, course, along + predicted)
            spot.point += spot.direction * (lookahead - predicted)
            spot.left -= lookahead - predicted
    if context.intent.way == NO_AIM:
        context.intent.onward = spot.direction * max(spot.left, 1e-3 * agent.radius)
    own = capped_aside(own, max(0.0, course.room - agent.radius))
    return spot.point + only_aside(own, spot.direction)


@kernel
def speed_limit(context: Context, row: pointer[Row], course: pointer[Course]) -> float:
    agent = context.agent
    room = max(agent.radius, course.room)
    swing = context.handling.turning_radius if context.handling else 0.0
    speed = agent.max_speed
    before, point = row.origin, point_at(course, row.next)
    distance = length(point - agent.position) - room
    for number in range(row.next, min(row.next + HORIZON, course.last)):
        if braking_speed(context, distance - swing, 0) >= speed:
            break
        after = point_at(course, number + 1)
        turn = corner_speed(context, point - before, after - point, 0.7 * room)
        sooner = max(0.0, turn_in_distance(context, point - before, after - point) - room)
        speed = min(speed, braking_speed(context, distance - sooner, turn))
        distance += length(after - point)
        before, point = point, after
    return speed


@kernel
def report(context: Context, row: pointer[Row], course: pointer[Course]) -> void:
    """Announce one point a tick, so that none is lost when several are passed at once."""
    if row.told < row.next:
        context.waypoint = index_of(course, row.told)
        context.events |= WAYPOINT_REACHED | (PATH_FINISHED if row.told == course.last else 0)
        context.stays_awake = True
        row.told += 1


@steers(FollowPath)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    if context.state.tables.assets[row.path].rows < 2:
        return ZERO
    course = declare(Course[1])
    course[0] = course_of(context, row)
    if not row.joined:
        join(context, row, course)
    pass_points(context, row, course)
    end = point_at(course, course.last)
    offset = point_at(course, row.next) - agent.position
    remaining = length(offset) + distance_left(course, row.next)
    if row.next > course.last or (remaining < 2 * max(agent.radius, course.room)):
        row.next = max(row.next, course.last)
        desired = arrival(context, fixed_point(end), FAST, max(0.0, course.room - agent.radius))
    else:
        aim = aim_point(context, row, course)
        mark_line(context, agent.position, aim)
        mark_point(context, aim)
        if course.last > course.count:
            context.intent.roving = True
        else:
            claim_goal(context, fixed_point(end), remaining, 0)
        speed = min(speed_limit(context, row, course), arrival_speed(context, remaining, FAST))
        desired = head_for(context, aim - agent.position, speed)
    if agent.arrived == AT_GOAL and agent.goal == end and not context.intent.roving:
        row.next = course.last + 1
    report(context, row, course)
    return want(context, desired)
