"""Gets an agent past obstacles that are passing by, which its route does not lead round.

It tries plans of one form: go in some direction, wait there if need be, and then go straight on to
the route's next corner. Each is tested against the obstacles where they will be by then. The
quickest wins. If there is none, the route minds them like other walls.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.scalar import RADIANS, TINY
from cython.cimports.steering._math.vector import (
    ZERO,
    OneVec,
    Vec,
    capped,
    dot,
    length,
    rotated,
    rotation,
    unit,
)
from cython.cimports.steering._navigation.route import REVIEW, Trip, corner_of
from cython.cimports.steering._spatial.edges import (
    EdgeRef,
    EdgeSearch,
    Location,
    QueryFilter,
    leave_out_passing,
    select_passing,
)
from cython.cimports.steering._spatial.geometry import MISS, away_from, meets_edge
from cython.cimports.steering._spatial.passage import moved_to, passes
from cython.cimports.steering._spatial.surface import copy_at
from cython.cimports.steering._spatial.tree import begin_search, next_edge
from cython.cimports.steering._spatial.walls import SNUG, is_inside, stop_at_wall
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.crossing import MOST_EDGES, Siding
from cython.cimports.steering._steering.perception import gap_at, look_past, offset_to

from steering._kernel import kernel

HORIZON: Final[float] = 4.0  # seconds within which a meeting is worth a plan
LONGEST_WAIT: Final[float] = 60.0  # seconds
CLEARANCE: Final[float] = 1.4  # radii from its centre to what passes
HEAD_START: Final[float] = 0.2  # seconds that it keeps ahead of it
CREEPING: Final[float] = 0.08  # share of the agent's top speed; what has less is as good as still
SHORT_DELAY: Final[float] = 2.0  # seconds that a plan may lose at such a one
FIRST_TRY: Final[float] = 0.1  # seconds after which a plan turns to the corner
GROWTH: Final[float] = 1.4  # from one such time to the next
HALVINGS: Final[int] = 3  # between the last that failed and the first that did not
EFFORT: Final[float] = 0.3  # seconds that one of extra walking counts for more than one of waiting
QUEUEING: Final[float] = 2.5  # radii from a place to wait, or from one who waits, that will do
BACKING_OFF: Final[float] = 1.0  # seconds without progress, after which that is no use
HEADINGS: Final[int] = 14

Side = cython.struct(edge=EdgeRef, velocity=Vec, distance=cython.double)
Crossing = cython.struct(
    walls=QueryFilter[1],  # all the others
    start=Vec,
    velocity=Vec,
    aim=Location,
    touch=cython.double,  # how far before that it stops
    radius=cython.double,
    speed=cython.double,
    acceleration=cython.double,
    count=cython.int,
    sides=Side[MOST_EDGES],
)


@kernel
def meeting(edge: EdgeRef, velocity: Vec, start: Vec, move: Vec, radius: float) -> float:
    """Return the share of a move, as the edge sees it, at which the body comes too near."""
    normal = declare(OneVec)
    early = meets_edge(edge, start - velocity * HEAD_START, move, radius, normal)
    return min(early, meets_edge(edge, start, move, CLEARANCE * radius, normal))


@kernel
def first_meeting(
    crossing: pointer[Crossing], start: Vec, move: Vec, time: float, lasts: float
) -> float:
    """The same for all the edges, and a move that begins at a time."""
    first = MISS
    for index in range(crossing.count):
        edge, velocity = crossing.sides[index].edge, crossing.sides[index].velocity
        own, relative = start - velocity * time, move - velocity * lasts
        first = min(first, meeting(edge, velocity, own, relative, crossing.radius))
    return first


@kernel
def way_on(crossing: pointer[Crossing], start: Vec) -> Vec:
    way = crossing.aim.point - start
    return way - capped(way, crossing.touch)


@kernel
def lag(crossing: pointer[Crossing], before: Vec, direction: Vec) -> float:
    """Return the time that a body seems to keep its velocity, when it takes another."""
    return min(0.5 * length(direction * crossing.speed - before) / crossing.acceleration, HORIZON)


@kernel
def is_disturbed(context: Context, crossing: pointer[Crossing], passing: pointer[bint]) -> bint:
    """Return whether anything will soon be in the straight way, and whether it is `passing`."""
    walls, search, world = declare(QueryFilter[1]), declare(EdgeSearch[1]), context.state.walls
    select_passing(walls, context.filter)
    way = way_on(crossing, crossing.start)
    time = lag(crossing, crossing.velocity, unit(way))
    start, move = crossing.start + crossing.velocity * time, capped(way, HORIZON * crossing.speed)
    lasts = length(move) / crossing.speed
    reach = CLEARANCE * crossing.radius + world.fastest * (time + lasts + HEAD_START)
    disturbed: bint = False
    passing[0] = True
    begin_search(search, walls, start, move, reach)
    while next_edge(search):
        velocity = world.velocities[search.edge - world.edges]
        own, relative = start - velocity * time, move - velocity * lasts
        if meeting(search.edge, velocity, own, relative, crossing.radius) <= 1:
            disturbed = True
            passing[0] &= length(velocity) > CREEPING * crossing.speed
    return disturbed


@kernel
def list_edges(context: Context, crossing: pointer[Crossing]) -> void:
    walls, search, world = declare(QueryFilter[1]), declare(EdgeSearch[1]), context.state.walls
    select_passing(walls, context.filter)
    sides: pointer[Side] = crossing.sides
    crossing.count = 0
    reach = 3 * HORIZON * (crossing.speed + world.fastest)
    begin_search(search, walls, crossing.start, ZERO, reach)
    while next_edge(search):
        distance = away_from(search.edge, crossing.start).distance
        place: cython.int = min(crossing.count, MOST_EDGES - 1)
        if crossing.count == MOST_EDGES:
            for index in range(MOST_EDGES):
                place = index if sides[index].distance > sides[place].distance else place
            if distance >= sides[place].distance:
                continue
        crossing.count = min(crossing.count + 1, MOST_EDGES)
        sides[place] = Side(search.edge, world.velocities[search.edge - world.edges], distance)


@kernel
def plan_at(
    crossing: pointer[Crossing], start: Vec, begins: float, run: Vec, time: float
) -> Siding:
    """Return the plan that goes along `run` from a time, as far as it gets by another."""
    move = capped(run, crossing.speed * (time - begins))
    way = way_on(crossing, start + move)
    waits: bint = length(move) < crossing.speed * (time - begins)
    walked = length(move) + length(way) - length(way_on(crossing, start))
    before = ZERO if waits else unit(run) * crossing.speed
    cost = (
        time + lag(crossing, before, unit(way)) + (length(way) + EFFORT * walked) / crossing.speed
    )
    return Siding(start + move, time, waits, cost)


@kernel
def gets_on(crossing: pointer[Crossing], plan: Siding) -> bint:
    """Return whether the last part of a plan is free."""
    walls, way = declare(QueryFilter[1]), way_on(crossing, plan.place)
    time = plan.time + (lag(crossing, ZERO, unit(way)) if plan.waits else 0.0)
    if first_meeting(crossing, plan.place, way, time, length(way) / crossing.speed) <= 1:
        return False
    at = moved_to(crossing.walls, crossing.walls.here, plan.place)
    copy_at(walls, crossing.walls, at, crossing.radius)
    return passes(walls, at, crossing.aim, SNUG * crossing.radius, crossing.touch)


@kernel
def try_heading(crossing: pointer[Crossing], heading: Vec, best: pointer[Siding]) -> void:
    begins = lag(crossing, crossing.velocity, heading)
    start, speed, radius = crossing.start, crossing.speed, crossing.radius
    start += stop_at_wall(crossing.walls, start, crossing.velocity * begins, radius)
    run = stop_at_wall(crossing.walls, start, heading * (3 * HORIZON * speed), radius)
    share = first_meeting(crossing, start, run, begins, length(run) / speed)
    if share <= 1:
        run = heading * max(0.0, share * length(run) - 2 * radius)
    stands = begins + length(run) / speed
    safe = stands + LONGEST_WAIT * min(
        first_meeting(crossing, start + run, ZERO, stands, LONGEST_WAIT), 1.0
    )
    failed: float = begins
    time: float = begins + FIRST_TRY
    while time < safe and plan_at(crossing, start, begins, run, failed).cost < best.cost:
        if gets_on(crossing, plan_at(crossing, start, begins, run, time)):
            for _ in range(HALVINGS):
                middle = 0.5 * (failed + time)
                if gets_on(crossing, plan_at(crossing, start, begins, run, middle)):
                    time = middle
                else:
                    failed = middle
            plan = plan_at(crossing, start, begins, run, time)
            plan.place = plan.place if plan.waits else start + run
            best[0] = plan if plan.cost < best.cost else best[0]
            return
        failed, time = time, begins + GROWTH * (time - begins)


@kernel
def is_queueing(context: Context, place: Vec) -> bint:
    """Return whether the agent is as near to a place to wait as it need be, or as others allow."""
    agent, way = context.agent, place - context.agent.position
    look_past(context, QUEUEING * agent.radius)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        is_ahead: bint = dot(offset_to(context, other), way) > 0
        is_near: bint = gap_at(context, index) < (QUEUEING - 1) * agent.radius
        if is_ahead and is_near and context.state.peers[other].speed == 0:
            return True
    return length(way) < QUEUEING * agent.radius


@kernel
def wait_here(crossing: pointer[Crossing], plan: pointer[Siding]) -> void:
    if first_meeting(crossing, crossing.start, ZERO, 0, plan.time + HORIZON) > 1:
        plan.place = crossing.start


@kernel
def back_off(crossing: pointer[Crossing], plan: pointer[Siding]) -> void:
    """An agent that was pushed too near has no plan, as all of them begin with a meeting."""
    nearest = 2 * CLEARANCE * crossing.radius
    for index in range(crossing.count):
        if crossing.sides[index].distance < nearest:
            gap = away_from(crossing.sides[index].edge, crossing.start)
            nearest = gap.distance
            plan[0] = Siding(
                crossing.start + gap.normal * (2 * crossing.radius), 2 * REVIEW, False, 0
            )


@kernel
def review_crossing(context: Context, trip: Trip, touch: float) -> void:
    """Give the route a siding, if it needs one."""
    agent, route = trip.agent, trip.route
    crossing, passing, best = declare(Crossing[1]), declare(bint[1]), declare(Siding[1])
    crossing.start, crossing.velocity = agent.position, agent.velocity
    crossing.aim, crossing.touch = corner_of(trip, route.next), touch * (route.next >= route.count)
    crossing.radius, crossing.speed = agent.radius, agent.max_speed + TINY
    crossing.acceleration = agent.max_force / agent.mass + TINY
    if not is_disturbed(context, crossing, passing):
        return
    walk = length(way_on(crossing, agent.position)) / crossing.speed
    most: float = walk + (LONGEST_WAIT if passing[0] else SHORT_DELAY)
    best.cost = most
    # A target that is an agent, such as the wagon itself, will not be left behind by it.
    if not (touch > 0 and is_inside(trip.walls, route.wanted)):
        crossing.walls[0] = trip.walls[0]
        leave_out_passing(crossing.walls)
        list_edges(context, crossing)
        degrees: cython.double[14] = [0, 8, -8, 20, -20, 38, -38, 60, -60, 90, -90, 125, -125, 180]
        ahead = unit(crossing.aim.point - agent.position)
        for index in range(1 if context.handling else HEADINGS):  # a vehicle only waits
            try_heading(crossing, rotated(ahead, rotation(degrees[index] * RADIANS)), best)
        if best.cost < most and best.waits and is_queueing(context, best.place):
            wait_here(crossing, best)
        elif best.cost == most and agent.stalled < BACKING_OFF:
            back_off(crossing, best)
    if best.cost < most:
        route.siding, route.sidetracked = best.place, best.time
    else:
        route.minds_passing, route.wait = True, 0
