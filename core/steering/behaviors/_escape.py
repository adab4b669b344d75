"""Running away by routes. The navigation layer finds them."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import ZERO, Vec, capped, dot, length, unit
from cython.cimports.steering._navigation.refuge import Threat
from cython.cimports.steering._navigation.route import (
    AWAY,
    NO_ROUTE,
    corner_at,
    corner_of,
    find_floor,
    forget_route,
    is_on_last_leg,
    pass_corners,
    planned_goal,
    route_length,
)
from cython.cimports.steering._spatial.edges import has_walls
from cython.cimports.steering._spatial.passage import passes
from cython.cimports.steering._spatial.walls import SNUG
from cython.cimports.steering._steering.alarm import is_alarmed
from cython.cimports.steering._steering.context import Context, random
from cython.cimports.steering._steering.forces import want
from cython.cimports.steering._steering.gates import look_for_gate
from cython.cimports.steering._steering.perception import TargetState, fixed_point, locate
from cython.cimports.steering._steering.travel import own_route, own_trip, walk_route
from cython.cimports.steering._storage.agent import NO_TARGET, STEERED, TargetRef, pace
from cython.cimports.steering._storage.rows import RowHeader
from cython.cimports.steering._storage.status import JOSTLED
from cython.cimports.steering.behaviors._seek import away

from steering._kernel import kernel, steers
from steering._navigation.route import ROUTES
from steering.behaviors._base import Behavior, own_target
from steering.settings import Number

RETHINK: Final[float] = 0.1  # seconds between checks that the plan still serves
# It plans again when the threat has moved by a radius and a share of its distance. That share is
# the distance over this many radii, so that in a crowd the planner serves those in danger first.
FAR_OFF: Final[float] = 400.0
SPEED_MEMORY: Final[float] = 10.0  # seconds in which it forgets how fast the threat has been
# Seconds of waiting for a new plan, and radii from the threat, at which it drops the old one.
STALE: Final[float] = 0.2
TOO_NEAR: Final[float] = 8.0
# Radii from its refuge at which it stops: alone, and among others. Or after seconds held up.
THERE: Final[float] = 0.3
AMONG_OTHERS: Final[float] = 5.0
HELD: Final[float] = 1.0
# It lags behind its refuge by this share of the time that the threat needs, and so many seconds at
# most. Meanwhile it keeps this share of its top speed.
SPARED: Final[float] = 0.3
LONGEST_LAG: Final[float] = 1.0
STROLL: Final[float] = 0.15


class Escape(Behavior):
    """Runs away from the target, and finds its own way.

    It takes only ways on which the threat cannot cut it off. It prefers open country, then an
    obstacle that it can run round, and last the deepest dead end. In a large room it circles. When
    no place is safer, it stands still. A flyer goes straight away where the sky is open, and dashes
    past a threat that has cornered it.

    A faster agent can be caught where it is shut in, or has only a thin pillar to run round.
    """

    _yields_name = True
    needs_target = True
    _side_table = ROUTES

    target = own_target("What to run from.")
    panic_distance = Number(
        0,
        unit="length",
        help="Start to run when the target is nearer than this, even behind a wall. Stop when it "
        "is a quarter farther. 0 means always.",
    )


Row = cython.struct(
    head=RowHeader,
    threat=Threat,
    alarmed=cython.int,
    target=TargetRef,
    panic_distance=cython.double,
    rests=cython.int,
)


@kernel
def size_up(context: Context, row: pointer[Row], threat: TargetState) -> void:
    """A steered threat may go at its top speed. Any other is as fast as it has lately been."""
    agent, tables = context.agent, context.state.tables
    ref = agent.target if row.target.generation == NO_TARGET else row.target
    speed = max(length(threat.velocity), row.threat.speed * (1 - context.dt / SPEED_MEMORY))
    row.threat.flies = not threat.is_point and not tables.taken[ref.slot]
    if not (threat.is_point or row.threat.flies) and tables.agents[ref.slot].control == STEERED:
        speed = max(speed, tables.agents[ref.slot].max_speed)
    row.threat.speed = min(speed, 1.5 * pace(agent))  # or one teleport would long be remembered
    row.threat.touch = agent.radius + max(threat.radius, agent.radius * (threat.radius == 0))


@kernel
def keep_plan(context: Context, row: pointer[Row], threat: TargetState) -> void:
    trip = own_trip(context)
    agent, route = trip.agent, trip.route
    route.wanted = threat.position
    if trip.floors:
        route.wanted = find_floor(trip, threat.position, threat.elevation).point
    route.age += context.dt
    route.wait -= context.dt
    if context.state.walls.ground.gate_count:
        look_for_gate(context, trip, route.wait <= 0, 0)
    if route.mode == NO_ROUTE:
        route.wait, route.pending = RETHINK * random(context, 0), True
    else:
        pass_corners(trip, context.dt, False)
    outdated: bint = route.version != context.state.walls.version
    moved = length(route.wanted - planned_goal(route))
    distance = length(route.wanted - agent.position)
    has_moved: bint = moved > agent.radius + distance * min(
        distance / (FAR_OFF * agent.radius), 0.5
    )
    if route.wait <= 0 and not route.pending:
        route.wait = RETHINK
        corner = corner_of(trip, route.next)
        is_cut_off = not passes(trip.walls, trip.walls.here, corner, SNUG * agent.radius, 0)
        route.pending = has_moved or outdated or (is_cut_off and not row.rests)
    context.stays_awake |= outdated or has_moved
    if route.pending:
        route.pending, row.rests = AWAY, row.rests and not has_moved
        context.request, context.stays_awake = 1 + context.place, True


@kernel
def runs_into(context: Context, threat: TargetState) -> bint:
    """Return whether a plan that the planner has had no time to renew leads toward the threat."""
    agent, route = context.agent, own_route(context)
    offset = threat.position - agent.position
    if not route.pending or route.wait > -STALE or length(offset) > TOO_NEAR * agent.radius:
        return False
    way = corner_at(route, route.next) - agent.position
    return length(way) < agent.radius or dot(unit(way), offset) > 0


@kernel
def is_there(context: Context) -> bint:
    agent, route = context.agent, own_route(context)
    in_crowd: bint = context.state.peers[context.rank].status & JOSTLED
    near = (AMONG_OTHERS if in_crowd else THERE) * agent.radius
    near += context.handling.turning_radius / 2 if context.handling else 0.0
    is_held: bint = min(route.age, max(agent.stalled, agent.delay)) > HELD
    return is_on_last_leg(route) and (is_held or length(route.end - agent.position) < near)


@kernel
def easy_speed(context: Context, row: pointer[Row], threat: TargetState) -> float:
    """With time to spare, it keeps up smoothly with a refuge that moves, and not in dashes."""
    agent = context.agent
    gap = length(threat.position - agent.position) - TOO_NEAR * agent.radius
    time = min(SPARED * gap / (row.threat.speed + TINY), LONGEST_LAG)
    if time <= 0:
        return agent.max_speed
    return max(route_length(own_route(context), agent.position) / time, STROLL * pace(agent))


@steers(Escape)
def steer(context: Context, row: pointer[Row]) -> Vec:
    route, threat = own_route(context), locate(context, row.target)
    row.alarmed = is_alarmed(context, threat, row.panic_distance, row.alarmed)
    if not row.alarmed or not has_walls(context.filter):
        forget_route(route)
        row.rests = False
        return away(context, threat, threat.position, 0) if row.alarmed else ZERO
    size_up(context, row, threat)
    row.rests &= route.age > 0
    keep_plan(context, row, threat)
    if route.mode == NO_ROUTE or runs_into(context, threat):
        return away(context, threat, threat.position, 0)
    context.intent.roving = True
    row.rests |= is_there(context)
    if row.rests:
        return want(context, ZERO)
    desired = walk_route(context, fixed_point(route.end), route.end, 0)
    return want(context, capped(desired, easy_speed(context, row, threat)))
