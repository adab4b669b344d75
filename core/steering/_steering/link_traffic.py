"""Whether two agents on different links would run into each other. Neither could step aside."""

from typing import Final

import cython
from cython import bint, declare, pointer
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.scalar import TINY, TINY2, clamp
from cython.cimports.steering._math.vector import any_above, dot, length2, lower, splat, upper
from cython.cimports.steering._spatial.edges import OFF_MESH, Link, Location
from cython.cimports.steering._steering.link_traffic import Passage
from cython.cimports.steering._storage.agent import AgentRef
from cython.cimports.steering._storage.footings import Footing

from steering._kernel import kernel

WIDE_BERTH: Final[float] = 1.05  # summed radii that the two keep apart, which covers a tick's step
DELAYS: Final[int] = 32  # that are tried each way at most, for a meeting at any time


@kernel
def passage_through(agent: AgentRef, at: Location, start: Location, end: Location) -> Passage:
    way = declare(Passage)
    way.agent, way.times[0] = agent, 0
    way.places[0], way.places[1], way.places[2] = at, start, end
    for leg in range(2):
        first, second = way.places[leg], way.places[leg + 1]
        distance = sqrt(length2(second.point - first.point) + (second.height - first.height) ** 2)
        way.times[leg + 1] = way.times[leg] + distance / (agent.max_speed + TINY)
    return way


@kernel
def passage_of(agent: AgentRef, footing: pointer[Footing]) -> Passage:
    """Return that of an agent that is on a link."""
    start = footing.at if footing.started else footing.start
    return passage_through(agent, footing.at, start, footing.end)


@kernel
def passage_from(
    agent: AgentRef, footing: pointer[Footing], link: pointer[Link], end: cython.int
) -> Passage:
    """Return that of an agent that is let in now."""
    return passage_through(agent, footing.at, link.ends[end], link.ends[1 - end])


@kernel
def place_at_time(way: pointer[Passage], time: float) -> Location:
    leg: cython.int = time > way.times[1]
    first, second = way.places[leg], way.places[leg + 1]
    share = clamp((time - way.times[leg]) / (way.times[leg + 1] - way.times[leg] + TINY), 0, 1)
    height = first.height + (second.height - first.height) * share
    return Location(first.point + (second.point - first.point) * share, height, OFF_MESH)


@kernel
def meets_if_late(
    one: pointer[Passage], other: pointer[Passage], late: float, stays: float, reach: float
) -> bint:
    """The other is `late` by some seconds, and `stays` at its end for some. Heights count so
    much less that a body is as tall as it is wide."""
    squash = reach / max(one.agent.height, other.agent.height, reach)
    time, last = 0.0, min(one.times[2], other.times[2] + late + stays)
    while time < last:
        then = last
        for index in range(3):
            own_bend, their_bend = one.times[index], other.times[index] + late
            then = own_bend if time < own_bend < then else then
            then = their_bend if time < their_bend < then else then
        own, theirs = place_at_time(one, time), place_at_time(other, time - late)
        offset, rise = theirs.point - own.point, (theirs.height - own.height) * squash
        own, theirs = place_at_time(one, then), place_at_time(other, then - late)
        move = theirs.point - own.point - offset
        climb = (theirs.height - own.height) * squash - rise
        closing = -dot(offset, move) - rise * climb
        share = min(1.0, closing / (length2(move) + climb * climb + TINY2))
        if closing > 0 and length2(offset + move * share) + (rise + climb * share) ** 2 < reach**2:
            return True
        time = then
    return False


@kernel
def is_beyond(one: pointer[Passage], other: pointer[Passage], reach: float) -> bint:
    low = lower(lower(one.places[0].point, one.places[1].point), one.places[2].point)
    high = upper(upper(other.places[0].point, other.places[1].point), other.places[2].point)
    return any_above(low, high + splat(reach))


@kernel
def would_meet(one: pointer[Passage], other: pointer[Passage], at_any_time: bint) -> bint:
    """Return whether they meet, also if one is a body's width early or late, or `at_any_time`."""
    first, second = one.agent, other.agent
    noticed: bint = first.mask & second.layer != 0 or second.mask & first.layer != 0
    reach = WIDE_BERTH * (first.radius + second.radius)
    if not (noticed and first.solid and second.solid):
        return False
    if is_beyond(one, other, reach) or is_beyond(other, one, reach):
        return False
    step = reach / (max(first.max_speed, second.max_speed) + TINY)
    count: cython.int = DELAYS if at_any_time else 1
    step = max(step, max(one.times[2], other.times[2]) / DELAYS) if at_any_time else step
    for late in range(-count, count + 1):
        if meets_if_late(one, other, late * step, step, reach):
            return True
    return False
