"""Getting past by always stepping to the same hand."""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._engine.crowd import same_goal
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import SIDESTEP, STOPPED, Head, TickRef, address
from cython.cimports.steering._engine.vec import Vec, dot, full, length, perp, scaled, unit, vec
from cython.cimports.steering.behaviors._vehicle import redirect
from cython.cimports.steering.space._neighbors import look

from steering.behaviors._base import Behavior

MARGIN = cython.declare(cython.double, 0.15)  # radii of gap that count as contact
CANCELLED = cython.declare(cython.double, 0.001)
# Cosine of the widest angle at which a contact is in the way.
BLOCKING = cython.declare(cython.double, 0.3)
MAKING_WAY = cython.declare(cython.double, 0.6)  # share of top speed


class Sidestep(Behavior):
    """Steps round whatever it bumps into, always clockwise, so that meetings solve themselves.

    It looks no further than its own skin, so it is cheap and suits dense crowds. A stopped agent
    steps aside for one that pushes it; with `settle`, only for a limited time.
    """


Row = cython.struct(head=Head)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    agent = tick.agent
    if tick.holding:
        return 0
    margin = MARGIN * agent.radius
    farthest = look(tick, agent.radius + margin + tick.state.reach)
    heading = unit(tick.desired)
    total = latest = vec(0, 0)
    speed = length(tick.desired)
    # Bodies on both flanks can wedge an agent without being ahead of it.
    blocking = BLOCKING if dot(agent.velocity, heading) > 0.3 * speed else 0.01
    for index in range(tick.near_count):
        if tick.near_distance2[index] > farthest:
            continue
        other = tick.near[index]
        peer = cython.address(tick.state.peers[other])
        if sqrt(tick.near_distance2[index]) > agent.radius + peer.radius + margin:
            continue
        toward = unit(tick.state.spots[other] - agent.position)
        if same_goal(tick, other) and dot(tick.state.velocities[other], heading) <= 0.5 * speed:
            continue
        if (
            dot(heading, toward) > blocking
            and dot(tick.desired - tick.state.velocities[other], toward) > 0
        ):
            # Someone who makes way need not be walked round entirely.
            latest = unit(perp(toward) + heading * (1.5 if peer.yielding > 0 else 0.0))
        elif (
            agent.status & STOPPED
            and not peer.status & STOPPED
            and dot(full(peer.heading), toward) < -BLOCKING
        ):
            latest = perp(toward)
            speed = max(speed, MAKING_WAY * agent.max_speed)
        else:
            continue
        total += latest
    for index in range(tick.wall_count):
        toward = -vec(tick.walls[index].x, tick.walls[index].y)
        if (
            tick.walls[index].gap < margin
            and dot(unit(total) if latest != 0 else heading, toward) > 0.7
        ):
            latest = perp(toward)
            total += latest
    if latest == 0:
        return 0
    cancelled: cython.bint = abs(total.real) < CANCELLED and abs(total.imag) < CANCELLED
    return redirect(tick, scaled(latest if cancelled else unit(total), speed))


Sidestep._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    SIDESTEP,
)
