"""Anticipating collisions.

Each neighbour rules out a half-plane of velocities, as in ORCA (van den Berg, Guy, Lin and
Manocha, 2011). Three things differ. The half-planes are springs, not walls, so a crowd that has no
free velocity squeezes on and leaves the rest to contacts. Everyone veers to the same hand, the more
the longer they are held up, which breaks symmetry. Of two agents with one goal, the nearer has the
right of way, so that a crowd round a goal comes to rest.
"""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._engine.contacts import duty
from cython.cimports.steering._engine.crowd import is_nearer, same_goal
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import (
    AVOID_AGENTS,
    AVOIDS,
    CIRCLE,
    FIXED,
    STOPPED,
    Head,
    TickRef,
    address,
)
from cython.cimports.steering._engine.vec import (
    Vec,
    capped,
    clamp,
    cross,
    dot,
    length,
    length2,
    perp,
    scaled,
    unit,
    vec,
)
from cython.cimports.steering.behaviors._vehicle import mark, redirect, unless_set
from cython.cimports.steering.space._neighbors import look

from steering.behaviors._base import Behavior
from steering.settings import Integer, Number

# Times the summed radii that agents try to keep between their centres.
MARGIN = cython.declare(cython.double, 1.08)
SHORTEST_HORIZON = cython.declare(cython.double, 0.25)  # seconds
WALL_HORIZON = cython.declare(cython.double, 0.25)  # seconds
SWEEPS = cython.declare(cython.int, 6)
STIFF = cython.declare(cython.double, 0.02)  # the give of a half-plane
SQUEEZE = cython.declare(cython.double, 3.0)  # its extra give when the agent is thoroughly held up
SAME_WAY = cython.declare(cython.double, 0.5)  # the dot product of two headings
NUDGE = cython.declare(cython.double, 3.0)  # the give toward a stopped agent that should move up
JOSTLE = cython.declare(cython.double, 0.3)  # and toward a moving one with the same goal
# The tangent of the angle by which an agent veers when someone is in its way.
VEER = cython.declare(cython.double, 0.25)
VEER_HELD_UP = cython.declare(cython.double, 1.0)  # and what is added when it is thoroughly held up
PATIENCE = cython.declare(cython.double, 0.7)  # seconds over which being held up builds and fades


class AvoidAgents(Behavior):
    """Sees collisions with other agents coming, and swerves in good time.

    It corrects whatever the other behaviours want, so its place in the list does not matter.
    Everyone passes on the same hand, and agents that stand idle make way.
    """

    radius = Number(
        0,
        unit="length",
        help="How far to look for others. 0 derives it from the speed and the horizon.",
    )
    max_neighbors = Integer(10, low=1, high=32, help="How many of the nearest to avoid.")
    horizon = Number(
        1.5,
        low=0.01,
        high=3600,
        unit="s",
        help="How far ahead in time to look. Longer swerves earlier.",
    )


Row = cython.struct(
    head=Head,
    radius=cython.double,
    horizon=cython.double,
    max_neighbors=cython.int,
    held_up=cython.float,
    veer=cython.float,
    crowd_range=cython.float,
)
# Allows the velocities v with dot(v, normal) >= least.
Limit = cython.struct(normal=Vec, least=cython.double, give=cython.double, pull=cython.double)
Limits = cython.struct(
    count=cython.int, items=Limit[34], in_the_way=cython.double, obstructed=cython.double
)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def pick_nearest(
    tick: TickRef, row: cython.pointer[Row], radius: float, chosen: cython.p_int
) -> cython.int:
    """List the nearest neighbours, nearest first, as indices into `tick.near`."""
    # Where the last tick's nearest were close, there is no need to look far.
    search = min(radius, row.crowd_range) if row.crowd_range > 0 else radius
    look(tick, search)
    distances2 = tick.near_distance2
    most = min(max(row.max_neighbors, 1), 32)
    limit = (
        search * search
        if tick.state.giant_count == 0
        else max(search, tick.near_range) ** 2 * 1e100
    )
    count: cython.int = 0
    for index in range(tick.near_count):
        if distances2[index] > limit:
            continue
        place = count if count < most else most - 1
        count += count < most
        while place > 0 and distances2[chosen[place - 1]] > distances2[index]:
            chosen[place] = chosen[place - 1]
            place -= 1
        chosen[place] = index
        if count == most:
            limit = distances2[chosen[most - 1]]
    row.crowd_range = 1.2 * sqrt(limit) if count == most else min(1.5 * search, radius)
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def escape(
    offset: Vec,
    relative: Vec,
    distance2: float,
    radii: float,
    horizon: float,
    normal: cython.pointer[Vec],
) -> float:
    """Return the least change to a relative velocity, along `normal`, that avoids a collision.

    It is negative if there is room to spare.
    """
    from_cutoff = relative - scaled(offset, 1 / horizon)
    closing = dot(from_cutoff, offset)
    if closing < 0 and closing * closing > radii * radii * length2(from_cutoff):
        distance = length(from_cutoff)
        normal[0] = scaled(from_cutoff, 1 / distance)
        return radii / horizon - distance
    leg = sqrt(distance2 - radii * radii)
    side = 1.0 if cross(offset, from_cutoff) >= 0 else -1.0
    normal[0] = scaled(perp(offset * vec(leg, side * radii)), side / distance2)
    return -dot(relative, normal[0])


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_neighbor(
    tick: TickRef,
    row: cython.pointer[Row],
    index: cython.int,
    horizon: float,
    limits: cython.pointer[Limits],
) -> cython.void:
    agent = tick.agent
    other = tick.near[index]
    peer = cython.address(tick.state.peers[other])
    offset = tick.state.spots[other] - agent.position
    distance2 = tick.near_distance2[index]
    radii = MARGIN * (agent.radius + peer.radius)
    if distance2 < 1e-12 * radii * radii:
        return
    share = duty(tick, other) if peer.status & AVOIDS else 1.0
    give = STIFF
    rival: cython.bint = same_goal(tick, other)
    if share == 0.5 and rival and not agent.status & STOPPED:
        share = 1.0 if is_nearer(tick, other) else 0.0
    if share == 0:
        return
    if rival:
        horizon = max(SHORTEST_HORIZON, 2 * tick.dt)
        give = NUDGE if peer.status & STOPPED else JOSTLE
        radii *= 1.025 / MARGIN
    elif tick.has_goal and tick.state.spots[other] == agent.goal:
        return  # it is the very agent that this one is after
    else:
        note_obstruction(tick, offset, peer.velocity, radii, horizon, limits)
        if peer.yielding > 0 and not agent.status & STOPPED:
            give = NUDGE
        elif not peer.status & FIXED and dot(unit(peer.intent), unit(tick.desired)) < SAME_WAY:
            # Pushing those who go the same way would only pack the jam.
            give += SQUEEZE * row.held_up * row.held_up
    # The margin only keeps agents from closing in. It never pushes standing ones apart.
    radii = radii if distance2 > 1.002 * radii * radii else 0.999 * sqrt(distance2)
    limit = cython.address(limits.items[limits.count])
    change = escape(
        offset,
        agent.velocity - peer.velocity,
        distance2,
        radii,
        horizon,
        cython.address(limit.normal),
    )
    limit.least = dot(agent.velocity, limit.normal) + share * change
    limit.give = give
    limit.pull = 0
    limits.count += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def note_obstruction(
    tick: TickRef,
    offset: Vec,
    velocity: Vec,
    radii: float,
    horizon: float,
    limits: cython.pointer[Limits],
) -> cython.void:
    """Note how surely the desired velocity runs into someone who is not going the same way."""
    relative = tick.desired - velocity
    closing = dot(relative, offset)
    speed2 = length2(relative)
    if closing <= 0 or closing > 1.5 * horizon * speed2 or dot(tick.desired, offset) <= 0:
        return
    miss2 = cross(relative, offset) ** 2 / speed2
    opposed = clamp(1 - dot(velocity, tick.desired) / length2(tick.desired), 0, 1)
    limits.in_the_way = max(limits.in_the_way, opposed * clamp(2 - miss2 / (radii * radii), 0, 1))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_walls(tick: TickRef, limits: cython.pointer[Limits]) -> cython.void:
    """Keep swerves off walls. What the other behaviours want stays allowed."""
    for index in range(tick.wall_count):
        normal = vec(tick.walls[index].x, tick.walls[index].y)
        least = min(
            -max(0.0, tick.walls[index].gap) / max(WALL_HORIZON, tick.dt), dot(tick.desired, normal)
        )
        limits.items[limits.count] = Limit(normal, least, 0, 0)
        limits.count += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def nearest_allowed(limits: cython.pointer[Limits], velocity: Vec) -> Vec:
    """Minimise the change plus the springs' energy, by Hildreth's method."""
    for _ in range(SWEEPS):
        changed: cython.bint = False
        for index in range(limits.count):
            limit = cython.address(limits.items[index])
            shortfall = limit.least - dot(velocity, limit.normal)
            if shortfall > 0 or limit.pull > 0:
                step = max(-limit.pull, (shortfall - limit.give * limit.pull) / (1 + limit.give))
                limit.pull += step
                velocity += scaled(limit.normal, step)
                changed |= step * step > 1e-6 * length2(velocity)
        if not changed:
            break
    return velocity


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def steer(tick: TickRef, row: cython.pointer[Row]) -> Vec:
    agent = tick.agent
    radius = unless_set(row.radius, 3 * agent.radius + 1.5 * agent.max_speed * row.horizon)
    mark(tick, CIRCLE, agent.position, 0, radius)
    if tick.holding:
        row.held_up = row.veer = 0
        return 0
    agent.status |= AVOIDS
    chosen = cython.declare(cython.int[32])
    limits = cython.declare(Limits)
    limits.count = 0
    limits.in_the_way = 0
    desired = tick.desired
    speed = length(desired)
    horizon = row.horizon
    if tick.has_goal and speed > 0:
        horizon = min(horizon, max(SHORTEST_HORIZON, tick.remaining / agent.max_speed))
    horizon = max(horizon, 2 * tick.dt)
    for index in range(pick_nearest(tick, row, radius, chosen)):
        add_neighbor(tick, row, chosen[index], horizon, cython.address(limits))
    blend = tick.dt / (PATIENCE + tick.dt)
    progress = dot(agent.velocity, desired) / (speed * speed) if speed > 0 else 1.0
    row.held_up += blend * (limits.in_the_way * clamp(1 - progress, 0, 1) - row.held_up)
    row.veer += min(1.0, 3 * blend) * (
        limits.in_the_way * (VEER + VEER_HELD_UP * row.held_up) - row.veer
    )
    if limits.count == 0 and row.veer < 1e-3:
        return 0
    add_walls(tick, cython.address(limits))
    velocity = nearest_allowed(
        cython.address(limits), desired * unit(vec(1, row.veer)) if row.veer >= 1e-3 else desired
    )
    return redirect(tick, capped(velocity, agent.max_speed)) if velocity != desired else 0


AvoidAgents._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    AVOID_AGENTS,
)
