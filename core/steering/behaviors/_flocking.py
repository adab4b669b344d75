"""Reynolds's three rules of a flock, apart and together."""

import cython
from cython.cimports.libc.math import cos, sqrt
from cython.cimports.steering._engine.contacts import parting
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import CIRCLE, DRIVE, GUARD, Head, TickRef, address
from cython.cimports.steering._engine.vec import Vec, capped, dot, length, scaled, unit, vec
from cython.cimports.steering.behaviors._vehicle import mark, unless_set, want, want_softly
from cython.cimports.steering.space._neighbors import look

from steering.behaviors._base import Behavior
from steering.settings import Flag, Number

HALF_RADIANS = cython.declare(cython.double, 0.008726646259971648)  # half a degree
ALL_ROUND = cython.declare(cython.double, -1.0)  # as the cosine of half a view angle
# Default ranges, in radii:
PERSONAL = cython.declare(cython.double, 4.0)
SOCIAL = cython.declare(cython.double, 10.0)
# The strength of each rule in a flock. They balance at about a dozen neighbours.
APART = cython.declare(cython.double, 0.25)
ALIKE = cython.declare(cython.double, 2.0)
TOGETHER = cython.declare(cython.double, 2.0)

_SOCIAL_HELP = "How far neighbours count. 0 means ten times the agent's radius."


class Separation(Behavior):
    """Keeps a distance from neighbours. Each pushes in inverse proportion to its distance."""

    radius = Number(
        0, unit="length", help="How far neighbours count. 0 means four times the agent's radius."
    )
    only_in_front = Flag(False, help="Ignore neighbours behind.")
    normalize = Flag(False, help="Leave at top speed, however near or far they are.")


class Alignment(Behavior):
    """Takes on the neighbours' mean velocity."""

    radius = Number(0, unit="length", help=_SOCIAL_HELP)


class Cohesion(Behavior):
    """Seeks the neighbours' mean position."""

    radius = Number(0, unit="length", help=_SOCIAL_HELP)


class Flocking(Behavior):
    """Separation, alignment and cohesion in one pass over the neighbours.

    A flock with no goal cruises at top speed. The spacing within it is about a third of `radius`.
    Birds and fish are faster to simulate with `solid` off.
    """

    radius = Number(0, unit="length", help=_SOCIAL_HELP)
    separation = Number(1, high=1e6, help="Weight of keeping apart.")
    alignment = Number(1, high=1e6, help="Weight of flying the same way.")
    cohesion = Number(1, high=1e6, help="Weight of staying together.")
    view_angle = Number(
        360, high=360, unit="deg", help="Neighbours outside this angle ahead are ignored."
    )


SeparationRow = cython.struct(
    head=Head, radius=cython.double, only_in_front=cython.int, normalize=cython.int
)
RangeRow = cython.struct(head=Head, radius=cython.double)
FlockingRow = cython.struct(
    head=Head,
    radius=cython.double,
    separation=cython.double,
    alignment=cython.double,
    cohesion=cython.double,
    view_angle=cython.double,
)
# `away` is a sum, in 1 / length. `offset` and `velocity` are means.
Group = cython.struct(count=cython.int, away=Vec, offset=Vec, velocity=Vec)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def survey(tick: TickRef, radius: float, view: float) -> Group:  # type: ignore[valid-type]
    """Sum up the neighbours within `radius`, at an angle whose cosine is above `view`."""
    state = tick.state
    position = tick.agent.position
    mark(tick, CIRCLE, position, 0, radius)
    look(tick, radius)
    limit = radius * radius
    per_limit = 1 / limit
    count: cython.int = 0
    away = offsets = velocities = vec(0, 0)
    for index in range(tick.near_count):
        other = tick.near[index]
        distance2 = tick.near_distance2[index]
        offset = state.spots[other] - position
        if distance2 > limit or (
            view > ALL_ROUND and dot(offset, tick.agent.facing) < view * sqrt(distance2)
        ):
            continue
        if distance2 > 1e-12 * limit:
            # The push fades to nothing at the edge of the range, so that it starts without a jolt.
            away -= scaled(offset, 1 / distance2 - per_limit)
        else:
            away += scaled(parting(state, tick.rank, other), 1e3 / radius)
        offsets += offset
        velocities += state.peers[other].velocity
        count += 1
    part = 1.0 / max(count, 1)
    return Group(count, away, scaled(offsets, part), scaled(velocities, part))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def separate(tick: TickRef, row: cython.pointer[SeparationRow]) -> Vec:
    agent = tick.agent
    radius = unless_set(row.radius, PERSONAL * agent.radius)
    away = survey(tick, radius, 0.0 if row.only_in_front else ALL_ROUND).away
    if row.normalize and away != 0:
        return want(tick, scaled(unit(away), agent.max_speed))
    return scaled(away, 2 * agent.radius * min(agent.max_force, agent.max_speed * tick.gain))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def align(tick: TickRef, row: cython.pointer[RangeRow]) -> Vec:
    group = survey(tick, unless_set(row.radius, SOCIAL * tick.agent.radius), ALL_ROUND)
    return want_softly(tick, capped(group.velocity, tick.agent.max_speed)) if group.count else 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def cohere(tick: TickRef, row: cython.pointer[RangeRow]) -> Vec:
    agent = tick.agent
    group = survey(tick, unless_set(row.radius, SOCIAL * agent.radius), ALL_ROUND)
    if not group.count:
        return 0
    return want_softly(
        tick, scaled(group.offset, agent.max_speed / max(length(group.offset), 4 * agent.radius))
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def flock(tick: TickRef, row: cython.pointer[FlockingRow]) -> Vec:
    agent = tick.agent
    radius = unless_set(row.radius, SOCIAL * agent.radius)
    group = survey(
        tick, radius, cos(row.view_angle * HALF_RADIANS) if row.view_angle < 360 else ALL_ROUND
    )
    spacing = scaled(group.away, APART * row.separation * radius)
    spacing += scaled(group.offset, TOGETHER * row.cohesion / radius)
    desired = agent.velocity + scaled(spacing, agent.max_speed)
    if group.count:
        desired += scaled(group.velocity - agent.velocity, ALIKE * row.alignment)
    if not tick.has_goal:
        desired += scaled(agent.facing, agent.max_speed) - agent.velocity
    return want_softly(tick, desired)


Separation._bind(
    cython.cast(cython.pointer[SeparationRow], sample())[0],
    cython.sizeof(SeparationRow),
    address(cython.cast(cython.p_void, separate)),
    DRIVE,
)
Alignment._bind(
    cython.cast(cython.pointer[RangeRow], sample())[0],
    cython.sizeof(RangeRow),
    address(cython.cast(cython.p_void, align)),
    DRIVE,
)
Cohesion._bind(
    cython.cast(cython.pointer[RangeRow], sample())[0],
    cython.sizeof(RangeRow),
    address(cython.cast(cython.p_void, cohere)),
    DRIVE,
)
Flocking._bind(
    cython.cast(cython.pointer[FlockingRow], sample())[0],
    cython.sizeof(FlockingRow),
    address(cython.cast(cython.p_void, flock)),
    GUARD,
)
