"""Trailing a leader."""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import DRIVE, POINT, Aim, Head, TickRef, address
from cython.cimports.steering._engine.vec import (
    Vec,
    capped,
    clamp,
    length,
    length2,
    perp,
    scaled,
    unit,
    vec,
)
from cython.cimports.steering.behaviors._vehicle import (
    NORMAL,
    Quarry,
    arrival,
    locate,
    mark,
    unless_set,
    want,
)
from cython.cimports.steering.space._neighbors import look

from steering.behaviors._base import Behavior, own_target
from steering.settings import Number

# Seconds of the leader's way that followers keep clear.
WARNING = cython.declare(cython.double, 1.5)
ELBOW_ROOM = cython.declare(cython.double, 1.5)  # radii of gap
# Share of top speed; a follower that wants less stays put.
CONTENT = cython.declare(cython.double, 0.04)


class FollowLeader(Behavior):
    """Stays behind a leader, keeps apart from other followers, and clears the leader's way."""

    needs_target = True
    target = own_target("The leader.")
    distance = Number(
        0, unit="length", help="How far behind to stay. 0 means twice the two radii together."
    )


Row = cython.struct(head=Head, target=Aim, distance=cython.double)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def elbow_room(tick: TickRef) -> Vec:
    agent = tick.agent
    room = ELBOW_ROOM * agent.radius
    farthest = look(tick, agent.radius + room + tick.state.reach)
    away = vec(0, 0)
    for index in range(tick.near_count):
        if tick.near_distance2[index] > farthest:
            continue
        other = tick.near[index]
        gap = sqrt(tick.near_distance2[index]) - agent.radius - tick.state.peers[other].radius
        away += scaled(unit(agent.position - tick.state.spots[other]), clamp(1 - gap / room, 0, 1))
    return scaled(away, agent.max_speed)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    agent = tick.agent
    leader = cython.declare(Quarry)
    if not locate(tick, cython.address(row.target), cython.address(leader)):
        return 0
    radii = agent.radius + leader.radius
    distance = unless_set(row.distance, 2 * radii)
    behind = leader.position - scaled(leader.facing, distance)
    mark(tick, POINT, behind, 0, 0)
    desired = arrival(tick, behind, 0, NORMAL, agent.radius)
    if leader.velocity != 0:
        tick.roving = True
        local = (agent.position - leader.position) * leader.facing.conjugate()
        if local.real < 0:
            desired += scaled(leader.velocity, min(1.0, -local.real / distance))
        elif local.real < distance + WARNING * length(leader.velocity):
            aside = scaled(
                perp(leader.facing), agent.max_speed if local.imag >= 0 else -agent.max_speed
            )
            desired += scaled(aside - desired, clamp(2.5 - abs(local.imag) / radii, 0, 1))
    desired = capped(capped(desired, agent.max_speed) + elbow_room(tick), agent.max_speed)
    if leader.velocity == 0 and length2(desired) < (CONTENT * agent.max_speed) ** 2:
        desired = 0
    return want(tick, desired)


FollowLeader._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    DRIVE,
)
