"""Following a route round the walls. space/_planner.py finds it."""

import cython
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import (
    DRIVE,
    LINE,
    ROW_BITS,
    UNREACHABLE,
    Aim,
    Head,
    TickRef,
    address,
    pair,
)
from cython.cimports.steering._engine.vec import Vec, capped, dot, full, length, length2
from cython.cimports.steering.behaviors._vehicle import (
    FAST,
    Quarry,
    arrival,
    arrival_speed,
    braking_speed,
    claim_goal,
    corner_speed,
    head_for,
    locate,
    mark,
    random,
    want,
)
from cython.cimports.steering.space._planner import DIRECT, NO_ROUTE, ROUTED, Route
from cython.cimports.steering.space._walls import clear

from steering.behaviors._base import Behavior, own_target
from steering.settings import Points

REVIEW = cython.declare(cython.double, 0.2)  # seconds between checks that the way is still free
# Seconds after which a change to the walls is worth a new plan.
REPLAN = cython.declare(cython.double, 1.0)
SNUG = cython.declare(cython.double, 0.97)  # radii; a body that touches a wall still fits past it
ROOMY = cython.declare(cython.double, 1.25)  # radii by which an unhindered agent clears a corner
# Share of the route's length that the target may move before it is planned anew.
DRIFT = cython.declare(cython.double, 0.2)


class Navigate(Behavior):
    """Finds its own way to the target round obstacles and tile grids, and stops there.

    It takes only gaps that the body fits through, and plans again when it is pushed off its route,
    the target moves or the obstacles change. If there is no way, it fires `unreachable` once and
    stops at the nearest point. Agents with one target share one search.
    """

    needs_target = True
    _restarts = ("via",)
    target = own_target("Where to go.")
    via = Points(
        unit="length",
        help="Points to pass in order on the way, such as a route from a navigation mesh.",
    )


Row = cython.struct(
    head=Head,
    route=Route,
    target=Aim,
    via=cython.int,
    via_next=cython.int,
    told=cython.int,
    wait=cython.float,
)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def is_free(tick: TickRef, point: Vec, radii: float) -> cython.bint:
    agent = tick.agent
    return clear(
        cython.address(tick.sieve), agent.position, point - agent.position, radii * agent.radius
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def point_at(route: cython.pointer[Route], index: cython.int) -> Vec:
    return route.end + full(route.points[index]) if index < route.count else route.end


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def route_length(route: cython.pointer[Route], start: Vec) -> float:
    total = route.beyond
    for index in range(route.next, route.count):
        total += length(point_at(route, index) - start)
        start = point_at(route, index)
    return total if route.beyond > 0 else total + length(route.end - start)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def review(tick: TickRef, row: cython.pointer[Row], touch: float) -> cython.void:
    """Go straight if possible. Otherwise ask for a route, unless this one still serves."""
    agent = tick.agent
    route = cython.address(row.route)
    offset = route.wanted - agent.position
    if is_free(tick, route.wanted - capped(offset, touch), SNUG):
        route.mode = DIRECT
        route.pending = route.blocked = row.told = False
    elif route.mode != ROUTED:
        route.pending = True
    else:
        moved = length(route.wanted - route.goal)
        route.pending |= (
            moved > DRIFT * route_length(route, agent.position) + 0.01 * agent.radius
            or (route.version != tick.state.walls.version and route.age > REPLAN)
            or not is_free(tick, point_at(route, route.next), SNUG)
        )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def pass_corners(tick: TickRef, route: cython.pointer[Route], due: cython.bint) -> cython.void:
    agent = tick.agent
    step = length(agent.velocity) * tick.dt
    intent = full(agent.intent)
    hindered: cython.bint = length2(intent - agent.velocity) > 0.1 * length2(intent)
    while route.next < route.count:
        if route.next + 1 == route.count and route.beyond > 0:
            route.pending = True  # only the first corners of a long route are kept
            return
        distance = length(point_at(route, route.next) - agent.position)
        if not due and distance > 2 * agent.radius + REVIEW * agent.max_speed:
            return
        radii = SNUG if hindered or distance < agent.radius + step else ROOMY
        if distance > max(step, 0.05 * agent.radius) and not is_free(
            tick, point_at(route, route.next + 1), radii
        ):
            return
        route.next += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def head_for_corner(tick: TickRef, corner: Vec, after: Vec, remaining: float) -> Vec:
    offset = corner - tick.agent.position
    turn = corner_speed(tick, offset, after - corner, tick.agent.radius)
    speed = min(arrival_speed(tick, remaining, FAST), braking_speed(tick, length(offset), turn))
    return want(tick, head_for(tick, offset, speed))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def follow_route(tick: TickRef, row: cython.pointer[Row], due: cython.bint, touch: float) -> Vec:
    route = cython.address(row.route)
    pass_corners(tick, route, due)
    if route.blocked and not row.told:
        tick.events |= UNREACHABLE
    row.told = tick.falls_short = route.blocked
    tick.watchful |= route.version != tick.state.walls.version
    if route.next >= route.count:
        short = max(0.0, touch - length(route.end - route.goal))
        return want(tick, arrival(tick, route.end, short, FAST, 0))
    start = tick.agent.position
    remaining = route_length(route, start)
    claim_goal(tick, route.end, remaining, 0)
    shown: cython.int = route.count + (route.beyond == 0) if tick.marks else 0
    for index in range(route.next, shown):
        mark(tick, LINE, start, point_at(route, index), 0)
        start = point_at(route, index)
    return head_for_corner(
        tick, point_at(route, route.next), point_at(route, route.next + 1), remaining
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def passes_via(tick: TickRef, row: cython.pointer[Row]) -> cython.bint:
    """Skip the given points that have been passed. Returns whether any is left."""
    agent = tick.agent
    table = cython.address(tick.state.assets[row.via])
    near = agent.radius + length(agent.velocity) * tick.dt
    while row.via_next < table.rows:
        point = pair(table, row.via_next)
        after = pair(table, row.via_next + 1) if row.via_next + 1 < table.rows else row.route.wanted
        offset = point - agent.position
        # A route from a mesh may touch the very corner of a wall, which a body cannot.
        if length(offset) > (1.5 * near if dot(offset, after - point) < 0 else near):
            return True
        row.via_next += 1
    return False


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def follow_via(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    table = cython.address(tick.state.assets[row.via])
    goal = row.route.wanted
    start = tick.agent.position
    remaining = 0.0
    for index in range(row.via_next, min(table.rows, row.via_next + 32)):
        mark(tick, LINE, start, pair(table, index), 0)
        remaining += length(pair(table, index) - start)
        start = pair(table, index)
    remaining += length(goal - start)
    claim_goal(tick, goal, remaining, 0)
    after = pair(table, row.via_next + 1) if row.via_next + 1 < table.rows else goal
    return head_for_corner(tick, pair(table, row.via_next), after, remaining)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    agent = tick.agent
    route = cython.address(row.route)
    quarry = cython.declare(Quarry)
    if not locate(tick, cython.address(row.target), cython.address(quarry)):
        route.mode = NO_ROUTE
        route.pending = row.told = False
        return 0
    jump = length(quarry.position - route.wanted)
    route.wanted = quarry.position
    if passes_via(tick, row):
        route.mode = NO_ROUTE
        return follow_via(tick, row)
    if jump > 2 * agent.radius + 2 * (agent.max_speed + length(quarry.velocity)) * tick.dt:
        route.mode = NO_ROUTE
        route.pending = row.told = False
    row.wait -= tick.dt
    route.age += tick.dt
    due: cython.bint = row.wait <= 0 or (jump > 0 and agent.calm > 0)
    if route.mode == NO_ROUTE and not route.pending:
        due = True
        row.wait = REVIEW * random(tick, 0)  # spreads the checks of a crowd over the ticks
    elif due:
        row.wait = REVIEW
    if due:
        review(tick, row, quarry.touch)
    tick.way_clear = not tick.has_aim
    if route.mode == ROUTED:
        force = follow_route(tick, row, due, quarry.touch)
    elif route.mode == DIRECT:
        mark(tick, LINE, agent.position, quarry.position, 0)
        force = want(tick, arrival(tick, quarry.position, quarry.touch, FAST, 0))
    else:
        claim_goal(tick, quarry.position, length(quarry.position - agent.position), 0)
        force = want(tick, 0)
    if route.pending:
        tick.watchful = True
        tick.request = 1 + (agent.links[tick.place] & ((1 << ROW_BITS) - 1))
    return force


Navigate._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    DRIVE,
)
