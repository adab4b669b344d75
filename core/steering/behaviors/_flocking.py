"""Reynolds's three rules of a flock, apart and together."""

import cython
from cython.cimports.libc.math import cos
from cython.cimports.libc.string import memset
from cython.cimports.steering._engine.contacts import parting
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.machine import LANES, Wide
from cython.cimports.steering._engine.state import CIRCLE, DRIVE, GUARD, Head, TickRef, address
from cython.cimports.steering._engine.vec import (
    Vec,
    capped,
    dot,
    length,
    length2,
    scaled,
    unit,
    vec,
)
from cython.cimports.steering.behaviors._vehicle import mark, unless_set, want, want_softly
from cython.cimports.steering.space._neighbors import Spans, glance, look

from steering.behaviors._base import Behavior
from steering.settings import Flag, Number

HALF_RADIANS = cython.declare(cython.double, 0.008726646259971648)  # half a degree
SPOT_BITS = cython.declare(cython.int, 10)  # those on the very spot are counted above these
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
# What to sum: neighbours within the root of `limit`, at an angle whose cosine is above `view`.
Question = cython.struct(
    center=Vec,
    facing=Vec,
    limit=cython.double,
    view=cython.double,
    of_offset=cython.double,
    of_velocity=cython.double,
)
# Each lane sums every eighth neighbour. That fixes the order, whatever the width of the vectors.
Lanes = cython.struct(
    count=cython.double[8],
    away_x=cython.double[8],
    away_y=cython.double[8],
    mix_x=cython.double[8],
    mix_y=cython.double[8],
)
# `away` is a sum, in 1 / length. `mean` is that of the offsets and velocities, mixed as asked.
Group = cython.struct(count=cython.int, on_the_spot=cython.int, away=Vec, mean=Vec)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_up(
    question: cython.pointer[Question],
    spots: cython.pointer[Vec],
    velocities: cython.pointer[Vec],
    spans: cython.pointer[Spans],
    group: cython.pointer[Group],
) -> Wide:
    """Sum over spans without a branch. It reads up to a block beyond each, and ignores that."""
    lanes = cython.declare(Lanes)
    memset(cython.address(lanes), 0, cython.sizeof(Lanes))
    numbers: cython.double[8] = [0, 1, 2, 3, 4, 5, 6, 7]  # integers would halve the vectors' width
    per_limit = 1 / question.limit
    view = question.view * abs(question.view)
    for span in range(spans.count):
        for first in range(spans.first[span], spans.end[span], 8):
            left: float = spans.end[span] - first
            lane: cython.int
            for lane in range(LANES):
                offset = spots[first + cython.cast(cython.Py_ssize_t, lane)] - question.center
                velocity = velocities[first + cython.cast(cython.Py_ssize_t, lane)]
                distance2 = length2(offset)
                ahead = dot(offset, question.facing)
                seen = 1.0 if distance2 <= question.limit else 0.0
                seen = seen if numbers[lane] < left else 0.0
                seen = seen if ahead * abs(ahead) >= view * distance2 else 0.0
                apart = seen if distance2 > 1e-12 * question.limit else 0.0
                # The push fades to nothing at the edge of the range, so it starts without a jolt.
                push = apart * (1 / (distance2 + 1e-200) - per_limit)
                mix = scaled(offset, question.of_offset) + scaled(velocity, question.of_velocity)
                lanes.count[lane] += apart + (1 << SPOT_BITS) * (seen - apart)
                lanes.away_x[lane] -= offset.real * push
                lanes.away_y[lane] -= offset.imag * push
                lanes.mix_x[lane] += mix.real * apart
                lanes.mix_y[lane] += mix.imag * apart
    counted = cython.cast(cython.int, total(lanes.count))
    group.count, group.on_the_spot = counted & ((1 << SPOT_BITS) - 1), counted >> SPOT_BITS
    group.away = vec(total(lanes.away_x), total(lanes.away_y))
    group.mean = scaled(vec(total(lanes.mix_x), total(lanes.mix_y)), 1.0 / max(group.count, 1))


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def total(lane: cython.p_double) -> float:
    return ((lane[0] + lane[4]) + (lane[2] + lane[6])) + ((lane[1] + lane[5]) + (lane[3] + lane[7]))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_up_listed(
    tick: TickRef, question: cython.pointer[Question], radius: float, group: cython.pointer[Group]
) -> cython.void:
    state = tick.state
    spots = cython.declare(Vec[600])
    velocities = cython.declare(Vec[600])
    look(tick, radius)
    index: cython.int
    for index in range(tick.near_count + LANES):
        other = tick.near[index] if index < tick.near_count else tick.rank
        spots[index], velocities[index] = state.spots[other], state.velocities[other]
    spans = cython.declare(Spans)
    spans.count, spans.first[0], spans.end[0] = 1, 0, tick.near_count
    add_up(question, spots, velocities, cython.address(spans), group)
    for index in range(tick.near_count if group.on_the_spot else 0):
        if tick.near_distance2[index] <= 1e-12 * question.limit:
            group.away += scaled(parting(state, tick.rank, tick.near[index]), 1e3 / radius)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def survey(
    tick: TickRef, radius: float, view: float, of_offset: float, of_velocity: float
) -> Group:  # type: ignore[valid-type]
    agent = tick.agent
    mark(tick, CIRCLE, agent.position, 0, radius)
    question = Question(agent.position, agent.facing, radius * radius, view, of_offset, of_velocity)
    group = cython.declare(Group)
    spans = cython.declare(Spans)
    if glance(tick, radius, cython.address(spans)):
        add_up(
            cython.address(question),
            tick.state.spots,
            tick.state.velocities,
            cython.address(spans),
            cython.address(group),
        )
        if group.on_the_spot == 1:  # which is the agent itself
            return group
    add_up_listed(tick, cython.address(question), radius, cython.address(group))
    return group


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def separate(tick: TickRef, row: cython.pointer[SeparationRow]) -> Vec:
    agent = tick.agent
    radius = unless_set(row.radius, PERSONAL * agent.radius)
    away = survey(tick, radius, 0.0 if row.only_in_front else ALL_ROUND, 0, 0).away
    if row.normalize and away != 0:
        return want(tick, scaled(unit(away), agent.max_speed))
    return scaled(away, 2 * agent.radius * min(agent.max_force, agent.max_speed * tick.gain))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def align(tick: TickRef, row: cython.pointer[RangeRow]) -> Vec:
    group = survey(tick, unless_set(row.radius, SOCIAL * tick.agent.radius), ALL_ROUND, 0, 1)
    return want_softly(tick, capped(group.mean, tick.agent.max_speed)) if group.count else 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def cohere(tick: TickRef, row: cython.pointer[RangeRow]) -> Vec:
    agent = tick.agent
    group = survey(tick, unless_set(row.radius, SOCIAL * agent.radius), ALL_ROUND, 1, 0)
    speed_per_length = agent.max_speed / max(length(group.mean), 4 * agent.radius)
    return want_softly(tick, scaled(group.mean, speed_per_length)) if group.count else 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def flock(tick: TickRef, row: cython.pointer[FlockingRow]) -> Vec:
    agent = tick.agent
    radius = unless_set(row.radius, SOCIAL * agent.radius)
    view = cos(row.view_angle * HALF_RADIANS) if row.view_angle < 360 else ALL_ROUND
    alike = ALIKE * row.alignment
    group = survey(tick, radius, view, TOGETHER * row.cohesion * agent.max_speed / radius, alike)
    desired = agent.velocity if tick.has_goal else scaled(agent.facing, agent.max_speed)
    desired += scaled(group.away, APART * row.separation * radius * agent.max_speed)
    if group.count:
        desired += group.mean - scaled(agent.velocity, alike)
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
