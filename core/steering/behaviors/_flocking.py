"""Reynolds's three rules of a flock, apart and together."""

import cython
from cython.cimports.libc.math import cos
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import (
    CIRCLE,
    DRIVE,
    GUARD,
    LANES,
    ROW_BITS,
    AgentRef,
    Head,
    StateRef,
    TickRef,
    address,
    row_at,
)
from cython.cimports.steering._engine.vec import Vec, capped, full, length, scaled, slim, unit, vec
from cython.cimports.steering.behaviors._tally import Question, is_tallied, take_tally
from cython.cimports.steering.behaviors._vehicle import RADIANS, mark, unless_set, want, want_softly

from steering.behaviors._base import Behavior
from steering.settings import Flag, Number

ALL_ROUND = cython.declare(cython.double, -2.0)  # as the cosine of half a view angle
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
# `away` is in 1 / length. All three are sums.
Group = cython.struct(count=cython.double, away=Vec, offset=Vec, velocity=Vec)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def question_of(state: StateRef, agent: AgentRef, place: cython.int) -> Question:
    """Return which neighbours count for the behaviour at a place in an agent's list."""
    link = agent.links[place]
    steer, row = state.kinds[link >> ROW_BITS].steer, row_at(state, link)
    if steer == cython.cast(cython.p_void, flock):
        angle = cython.cast(cython.pointer[FlockingRow], row).view_angle
        view = cos(0.5 * angle * RADIANS) if angle < 360 else ALL_ROUND
        return Question(social(agent, row), view)
    if steer == cython.cast(cython.p_void, separate):
        own = cython.cast(cython.pointer[SeparationRow], row)
        radius = unless_set(own.radius, PERSONAL * agent.radius)
        return Question(radius, 0.0 if own.only_in_front else ALL_ROUND)
    if steer == cython.cast(cython.p_void, align) or steer == cython.cast(cython.p_void, cohere):
        return Question(social(agent, row), ALL_ROUND)
    return Question(0, ALL_ROUND)


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def social(agent: AgentRef, row: cython.p_void) -> float:
    return unless_set(cython.cast(cython.pointer[RangeRow], row).radius, SOCIAL * agent.radius)


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def survey(tick: TickRef, radius: float) -> Group:  # type: ignore[valid-type]
    agent = tick.agent
    mark(tick, CIRCLE, agent.position, 0, radius)
    if not is_tallied(tick):
        take_tally(tick, question_of)
    if is_tallied(tick):
        tick.tally_range = max(tick.tally_range, radius)
    tally, lane = cython.address(tick.tallies[tick.place]), tick.rank & (LANES - 1)
    return Group(
        tally.count[lane] - 1,
        vec(tally.away_x[lane], tally.away_y[lane]),
        vec(tally.offset_x[lane], tally.offset_y[lane]),
        vec(tally.velocity_x[lane], tally.velocity_y[lane]) - full(slim(agent.velocity)),
    )


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def separate(tick: TickRef, row: cython.pointer[SeparationRow]) -> Vec:
    agent = tick.agent
    away = survey(tick, unless_set(row.radius, PERSONAL * agent.radius)).away
    if row.normalize and away != 0:
        return want(tick, scaled(unit(away), agent.max_speed))
    return scaled(away, 2 * agent.radius * min(agent.max_force, agent.max_speed * tick.gain))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def align(tick: TickRef, row: cython.pointer[RangeRow]) -> Vec:
    group = survey(tick, social(tick.agent, row))
    if not group.count:
        return 0
    return want_softly(tick, capped(scaled(group.velocity, 1 / group.count), tick.agent.max_speed))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def cohere(tick: TickRef, row: cython.pointer[RangeRow]) -> Vec:
    agent = tick.agent
    group = survey(tick, social(agent, row))
    if not group.count:
        return 0
    mean = scaled(group.offset, 1 / group.count)
    return want_softly(tick, scaled(mean, agent.max_speed / max(length(mean), 4 * agent.radius)))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def flock(tick: TickRef, row: cython.pointer[FlockingRow]) -> Vec:
    agent = tick.agent
    radius = social(agent, row)
    group = survey(tick, radius)
    desired = agent.velocity if tick.has_goal else scaled(agent.facing, agent.max_speed)
    desired += scaled(group.away, APART * row.separation * radius * agent.max_speed)
    if group.count:
        alike = ALIKE * row.alignment
        together = TOGETHER * row.cohesion * agent.max_speed / radius
        pull = scaled(group.offset, together) + scaled(group.velocity, alike)
        desired += scaled(pull, 1 / group.count) - scaled(agent.velocity, alike)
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
