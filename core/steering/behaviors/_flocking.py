"""Reynolds's three rules of a flock, apart and together."""

from typing import Final

import cython
from cython import pointer
from cython.cimports.libc.math import cos
from cython.cimports.steering._math.scalar import RADIANS
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    from_floats,
    length,
    pack,
    unit,
    unpack,
)
from cython.cimports.steering._spatial.cells import LANES
from cython.cimports.steering._steering.context import Context, mark_circle
from cython.cimports.steering._steering.forces import unless_set, want, want_softly
from cython.cimports.steering._steering.neighbor_sums import Neighborhood, is_summed, sum_neighbors
from cython.cimports.steering._steering.state import StateRef
from cython.cimports.steering._storage.agent import AgentRef
from cython.cimports.steering._storage.rows import RowHeader, kind_at, row_at

from steering._kernel import inline_kernel, kernel, steers
from steering.behaviors._base import Behavior
from steering.settings import Flag, Number

ALL_ROUND: Final[float] = -2.0  # as the cosine of half a view angle
# Default ranges, in radii: room for one more body between two, and for about a dozen neighbours.
PERSONAL: Final[float] = 4.0
SOCIAL: Final[float] = 10.0
# The strength of each rule in a flock. They balance at about a dozen neighbours.
APART: Final[float] = 0.25
ALIKE: Final[float] = 2.0
TOGETHER: Final[float] = 2.0

_SOCIAL_HELP = "Agents within this distance are neighbours. 0 means ten times the agent's radius."


class Separation(Behavior):
    """Keeps a distance from neighbours. The nearer a neighbour is, the harder it pushes."""

    radius = Number(
        0,
        unit="length",
        _auto=f"{PERSONAL} * agent.radius",
        help="Agents within this distance are neighbours. 0 means four times the agent's radius.",
    )
    only_in_front = Flag(False, help="Ignore neighbours behind.")
    normalize = Flag(False, help="Move away at top speed, however near or far the neighbours are.")


class Alignment(Behavior):
    """Moves at the average velocity of its neighbours."""

    radius = Number(0, unit="length", _auto=f"{SOCIAL} * agent.radius", help=_SOCIAL_HELP)


class Cohesion(Behavior):
    """Heads for the average position of its neighbours."""

    radius = Number(0, unit="length", _auto=f"{SOCIAL} * agent.radius", help=_SOCIAL_HELP)


class Flocking(Behavior):
    """Moves as one of a flock: separation, alignment and cohesion together.

    A flock with no goal cruises at top speed. The spacing within it is about a third of `radius`.
    Birds and fish are faster to simulate with `solid` off.
    """

    _order = 2  # after those that can give the flock a goal

    radius = Number(0, unit="length", _auto=f"{SOCIAL} * agent.radius", help=_SOCIAL_HELP)
    separation = Number(1, high=1e6, help="Weight of keeping apart.")
    alignment = Number(1, high=1e6, help="Weight of flying the same way.")
    cohesion = Number(1, high=1e6, help="Weight of staying together.")
    view_angle = Number(
        360, high=360, unit="deg", help="Neighbours outside this angle ahead are ignored."
    )


SeparationRow = cython.struct(
    head=RowHeader, radius=cython.double, only_in_front=cython.int, normalize=cython.int
)
RangeRow = cython.struct(head=RowHeader, radius=cython.double)
FlockingRow = cython.struct(
    head=RowHeader,
    radius=cython.double,
    separation=cython.double,
    alignment=cython.double,
    cohesion=cython.double,
    view_angle=cython.double,
)
# `away` is in 1 / length. All three are sums.
Group = cython.struct(count=cython.double, away=Vec, offset=Vec, velocity=Vec)


@kernel
def neighborhood_of(state: StateRef, agent: AgentRef, place: cython.int) -> Neighborhood:
    """Return which neighbours count for the behaviour at a place in an agent's list."""
    steer, row = kind_at(state.tables, agent, place).steer, row_at(state.tables, agent, place)
    if steer == cython.cast(cython.p_void, flock):
        angle = cython.cast(pointer[FlockingRow], row).view_angle
        view = cos(0.5 * angle * RADIANS) if angle < 360 else ALL_ROUND
        return Neighborhood(social(agent, row), view)
    if steer == cython.cast(cython.p_void, separate):
        own = cython.cast(pointer[SeparationRow], row)
        radius = unless_set(own.radius, PERSONAL * agent.radius)
        return Neighborhood(radius, 0.0 if own.only_in_front else ALL_ROUND)
    if steer == cython.cast(cython.p_void, align) or steer == cython.cast(cython.p_void, cohere):
        return Neighborhood(social(agent, row), ALL_ROUND)
    return Neighborhood(0, ALL_ROUND)


@inline_kernel
def social(agent: AgentRef, row: cython.p_void) -> float:
    return unless_set(cython.cast(pointer[RangeRow], row).radius, SOCIAL * agent.radius)


@inline_kernel
def survey(context: Context, radius: float) -> Group:  # type: ignore[valid-type]
    agent = context.agent
    mark_circle(context, agent.position, radius)
    if not is_summed(context):
        sum_neighbors(context, neighborhood_of)
    if is_summed(context):
        context.summed_range = max(context.summed_range, radius)
    sums, lane = context.sums + context.place, context.rank & (LANES - 1)
    return Group(
        sums.count[lane] - 1,
        from_floats(sums.away[0] + lane, LANES),
        from_floats(sums.offset[0] + lane, LANES),
        from_floats(sums.velocity[0] + lane, LANES) - unpack(pack(agent.velocity)),
    )


@steers(Separation)
def separate(context: Context, row: pointer[SeparationRow]) -> Vec:
    agent = context.agent
    away = survey(context, unless_set(row.radius, PERSONAL * agent.radius)).away
    if row.normalize and away != ZERO:
        return want(context, unit(away) * agent.max_speed)
    return away * (2 * agent.radius * min(agent.max_force, agent.max_speed * context.gain))


@steers(Alignment)
def align(context: Context, row: pointer[RangeRow]) -> Vec:
    group = survey(context, social(context.agent, row))
    if not group.count:
        return ZERO
    return want_softly(context, capped(group.velocity * (1 / group.count), context.agent.max_speed))


@steers(Cohesion)
def cohere(context: Context, row: pointer[RangeRow]) -> Vec:
    agent = context.agent
    group = survey(context, social(agent, row))
    if not group.count:
        return ZERO
    mean = group.offset * (1 / group.count)
    return want_softly(context, mean * (agent.max_speed / max(length(mean), 4 * agent.radius)))


@steers(Flocking)
def flock(context: Context, row: pointer[FlockingRow]) -> Vec:
    agent = context.agent
    radius = social(agent, row)
    group = survey(context, radius)
    desired = agent.velocity if context.intent.has_goal else agent.facing * agent.max_speed
    desired += group.away * (APART * row.separation * radius * agent.max_speed)
    if group.count:
        alike = ALIKE * row.alignment
        together = TOGETHER * row.cohesion * agent.max_speed / radius
        pull = group.offset * together + group.velocity * alike
        desired += pull * (1 / group.count) - agent.velocity * alike
    return want_softly(context, desired)
