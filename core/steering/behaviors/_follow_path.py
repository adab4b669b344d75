"""Following a path.

Points are counted on through every lap, so progress is one number that only rises.
"""

import cython
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import (
    DRIVE,
    LINE,
    PATH_FINISHED,
    POINT,
    WAYPOINT_REACHED,
    Asset,
    Head,
    TickRef,
    address,
    pair,
)
from cython.cimports.steering._engine.vec import (
    Vec,
    clamp,
    dot,
    length,
    length2,
    perp,
    unit,
)
from cython.cimports.steering.behaviors._vehicle import (
    FAST,
    arrival,
    arrival_speed,
    braking_speed,
    claim_goal,
    corner_speed,
    head_for,
    mark,
    unless_set,
    want,
)

from steering.behaviors._base import Behavior
from steering.settings import Choice, Number, PathSetting

# As in the settings:
WAYPOINTS = cython.declare(cython.int, 1)
LEAD_POINT = cython.declare(cython.int, 2)
AUTO = cython.declare(cython.int, 0)
LOOP = cython.declare(cython.int, 2)
TO_AND_FRO = cython.declare(cython.int, 3)

GENTLE = cython.declare(cython.double, 0.8)  # cosine of the largest turn that the agent looks round
HORIZON = cython.declare(cython.int, 64)  # points that one tick looks at
LOOKAHEAD = cython.declare(cython.double, 0.3)  # seconds


class FollowPath(Behavior):
    """Follows a path, slows down for its corners, and stops at its end.

    Progress only goes forward, so a path may cross itself. On a path with a width, agents keep
    their place across it. Each point fires `waypoint_reached`, and the end `path_finished`.
    """

    _restarts = ("path", "mode", "repeat")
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
        shown_when=("mode", ("reprojection", "lead_point")),
        help="How far along the path to aim. Longer is smoother. 0 derives it from the speed.",
    )


Row = cython.struct(
    head=Head,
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
# `last` is the count of the final point, and `room` how far the agent's centre may stray.
Course = cython.struct(
    table=cython.pointer[Asset],
    count=cython.longlong,
    last=cython.longlong,
    returns=cython.bint,
    room=cython.double,
)
Spot = cython.struct(point=Vec, direction=Vec, short_by=cython.double)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def course_of(tick: TickRef, row: cython.pointer[Row]) -> Course:  # type: ignore[valid-type]
    """Read a path's table, which has (closed, width) and then (x, y, distance so far)."""
    table = cython.address(tick.state.assets[row.path])
    closed: cython.bint = pair(table, 0).real != 0
    course = Course(
        table, table.rows - 1, table.rows - 2 + closed, False, 0.5 * pair(table, 0).imag
    )
    course.returns = row.repeat == TO_AND_FRO
    if course.count > 1 and (row.repeat >= LOOP or (row.repeat == AUTO and closed)):
        course.last = cython.cast(cython.longlong, 1) << 62
    return course


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def index_of(course: cython.pointer[Course], number: cython.longlong) -> cython.longlong:
    number = max(number, 0)
    if not course.returns or course.count < 2:
        return number % course.count
    number %= 2 * course.count - 2
    return min(number, 2 * course.count - 2 - number)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def point_at(course: cython.pointer[Course], number: cython.longlong) -> Vec:
    return pair(course.table, 1 + index_of(course, min(number, course.last)))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def distance_left(course: cython.pointer[Course], number: cython.longlong) -> float:
    """Return the length of a path that ends, from one of its points."""
    if number >= course.last:
        return 0
    if course.last > course.count or course.table.columns < 3:
        return 1e100
    so_far = course.table.data + 2
    rest = so_far[3 * course.count] - so_far[3 * (1 + index_of(course, number))]
    return rest + length(point_at(course, course.last) - point_at(course, course.count - 1))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def join(tick: TickRef, row: cython.pointer[Row], course: cython.pointer[Course]) -> cython.void:
    agent = tick.agent
    row.joined = True
    row.origin = agent.position
    if row.mode != 0:
        return
    best = length(point_at(course, 0) - agent.position)
    legs: cython.longlong = (
        course.count - 1 + (pair(course.table, 0).real != 0 and not course.returns)
    )
    start_counts: cython.bint = True
    for number in range(1, legs + 1):
        start = point_at(course, number - 1)
        leg = point_at(course, number) - start
        share = clamp(dot(agent.position - start, leg) / (length2(leg) + 1e-200), 0, 1)
        distance = length(start + leg * share - agent.position)
        # Where the path comes back to the agent, a later pass wins only if clearly nearer.
        start_counts = start_counts and distance <= best + agent.radius
        if distance < best - (0.0 if number == row.next + 1 and start_counts else agent.radius):
            best = distance
            row.next = row.told = number
            row.origin = start


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def pass_points(
    tick: TickRef, row: cython.pointer[Row], course: cython.pointer[Course]
) -> cython.void:
    agent = tick.agent
    near = max(agent.radius, course.room) + 0.5 * length(agent.velocity) * tick.dt
    for _ in range(min(HORIZON, course.count)):
        point = point_at(course, row.next)
        offset = point - agent.position
        beyond: cython.bint = dot(offset, point - row.origin) < 0 and length(
            offset
        ) < 3 * near + braking_distance(tick)
        turn = dot(unit(point - row.origin), unit(point_at(course, row.next + 1) - point))
        steered_at: cython.bint = row.mode == WAYPOINTS or row.next == 0 or turn < GENTLE
        touched: cython.bint = steered_at and length2(offset) <= near * near
        if row.next >= course.last or not (beyond or touched):
            return
        row.along = max(0.0, row.along - length(point - row.origin))
        row.origin = point
        row.next += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def braking_distance(tick: TickRef) -> float:
    agent = tick.agent
    return (
        length2(agent.velocity) * agent.mass / (agent.max_force + 1e-9)
        + length(agent.velocity) * 0.2
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def spot_ahead(
    row: cython.pointer[Row],
    course: cython.pointer[Course],
    ahead: float,
    spot: cython.pointer[Spot],
) -> cython.void:
    """Go along the path from the start of the current leg, but not round a sharp corner."""
    start, end = row.origin, point_at(course, row.next)
    first = unit(end - start)
    for number in range(row.next, row.next + HORIZON):
        following = point_at(course, number + 1)
        if ahead <= length(end - start) or dot(first, unit(following - end)) < GENTLE:
            break
        ahead -= length(end - start)
        start, end = end, following
    spot.direction = unit(end - start)
    spot.short_by = max(0.0, ahead - length(end - start))
    spot.point = start + spot.direction * (ahead - spot.short_by)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def carrot(tick: TickRef, row: cython.pointer[Row], course: cython.pointer[Course]) -> Vec:
    """Return the point to steer at."""
    agent = tick.agent
    leg = point_at(course, row.next) - row.origin
    if row.mode == WAYPOINTS or row.next == 0:
        return row.origin + leg
    speed = length(agent.velocity)
    lookahead = unless_set(row.lookahead, agent.radius + speed * max(LOOKAHEAD, 2 * tick.dt))
    own = (agent.position - row.origin) * unit(leg).conjugate()
    spot = cython.declare(Spot)
    if row.mode == LEAD_POINT:
        if length(row.along - own) < lookahead or row.along < own.real + agent.radius:
            row.along = max(row.along + 1.5 * agent.max_speed * tick.dt, min(own.real, length(leg)))
        spot_ahead(row, course, row.along, cython.address(spot))
        row.along -= spot.short_by
    else:
        row.along = clamp(own.real, row.along, max(row.along, length(leg)))
        along = own.real if row.along == 0 and -2 * own.real < lookahead else row.along
        spot_ahead(row, course, along + lookahead, cython.address(spot))
        if spot.short_by == 0:
            # A chord would cut every bend, so it aims along the tangent at the predicted position.
            predicted = min(lookahead, speed * agent.mass / tick.gain)
            spot_ahead(row, course, along + predicted, cython.address(spot))
            spot.point += spot.direction * (lookahead - predicted)
    across = max(0.0, course.room - agent.radius)
    return spot.point + perp(spot.direction) * clamp(own.imag, -across, across)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def speed_limit(tick: TickRef, row: cython.pointer[Row], course: cython.pointer[Course]) -> float:
    agent = tick.agent
    room = max(agent.radius, course.room)
    speed = agent.max_speed
    before, point = row.origin, point_at(course, row.next)
    distance = length(point - agent.position) - room
    for number in range(row.next, min(row.next + HORIZON, course.last)):
        if braking_speed(tick, distance, 0) >= speed:
            break
        after = point_at(course, number + 1)
        speed = min(
            speed,
            braking_speed(
                tick, distance, corner_speed(tick, point - before, after - point, 0.7 * room)
            ),
        )
        distance += length(after - point)
        before, point = point, after
    return speed


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def report(tick: TickRef, row: cython.pointer[Row], course: cython.pointer[Course]) -> cython.void:
    """Announce one point a tick, so that none is lost when several are passed at once."""
    if row.told < row.next:
        tick.waypoint = index_of(course, row.told)
        tick.events |= WAYPOINT_REACHED | (PATH_FINISHED if row.told == course.last else 0)
        tick.watchful = True
        row.told += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    agent = tick.agent
    if tick.state.assets[row.path].rows < 2:
        return 0
    course = course_of(tick, row)
    if not row.joined:
        join(tick, row, cython.address(course))
    pass_points(tick, row, cython.address(course))
    end = point_at(cython.address(course), course.last)
    offset = point_at(cython.address(course), row.next) - agent.position
    remaining = length(offset) + distance_left(cython.address(course), row.next)
    if row.next > course.last or (remaining < 2 * max(agent.radius, course.room)):
        row.next = max(row.next, course.last)
        desired = arrival(tick, end, 0, FAST, max(0.0, course.room - agent.radius))
    else:
        aim = carrot(tick, row, cython.address(course))
        mark(tick, LINE, agent.position, aim, 0)
        mark(tick, POINT, aim, 0, 0)
        if course.last > course.count:
            tick.roving = True
        else:
            claim_goal(tick, end, remaining, 0)
        speed = min(
            speed_limit(tick, row, cython.address(course)), arrival_speed(tick, remaining, FAST)
        )
        desired = head_for(tick, aim - agent.position, speed)
    if agent.arrived and agent.goal == end and not tick.roving:
        row.next = course.last + 1
    report(tick, row, cython.address(course))
    return want(tick, desired)


FollowPath._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    DRIVE,
)
