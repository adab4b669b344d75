"""Anticipating collisions.

Each neighbour rules out a half-plane of velocities, as in ORCA (van den Berg, Guy, Lin and
Manocha, 2011). Three things differ. The half-planes are springs, not walls, so a crowd that has no
free velocity squeezes on and leaves the rest to contacts. Everyone veers to the same hand, along
with those ahead and the more the longer they are held up, which breaks symmetry and forms lanes.
Of two agents with one goal, the nearer has the right of way, so that a crowd round it can rest.
"""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._engine.contacts import duty
from cython.cimports.steering._engine.crowd import is_nearer, same_goal
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.state import (
    ALARM_SHIFT,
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
from cython.cimports.steering.space._neighbors import look, pick_nearest

from steering.behaviors._base import Behavior
from steering.settings import Integer, Number

# The distance that agents try to keep between their centres, times their summed radii:
MARGIN = cython.declare(cython.double, 1.08)
RIVAL_MARGIN = cython.declare(cython.double, 1.025)
SHORTEST_HORIZON = cython.declare(cython.double, 0.25)  # seconds; also that toward walls and rivals
SWEEPS = cython.declare(cython.int, 6)
SAME_WAY = cython.declare(cython.double, 0.5)  # the dot product of two headings
# The give of a half-plane:
STIFF = cython.declare(cython.double, 0.02)
JOSTLE = cython.declare(cython.double, 0.3)  # toward a moving rival
NUDGE = cython.declare(cython.double, 3.0)  # toward a stopped agent that should move up
# What is added when the agent is thoroughly held up. Pushing those who go its way packs the jam.
SQUEEZE = cython.declare(cython.double, 5.0)
SQUEEZE_SAME_WAY = cython.declare(cython.double, 0.25)
# The tangent of the angle by which an agent veers is a sum:
VEER = cython.declare(cython.double, 0.25)  # when anyone is in its way
# When it, or someone whom it follows, sees oncoming traffic.
VEER_ONCOMING = cython.declare(cython.double, 0.55)
VEER_HELD_UP = cython.declare(cython.double, 0.7)
# Share of an alarm that is passed back to the next in a file.
VEER_JAMMED = cython.declare(cython.double, 2.0)
JAMMED = cython.declare(cython.double, 1.0)  # seconds without progress
AT_GOAL = cython.declare(cython.double, 4.0)  # radii within which veering fades, lest it circle
RELAY = cython.declare(cython.double, 0.97)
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
# Allows the velocities v with dot(v, normal) >= least. `ease` is 1 / (1 + give).
Limit = cython.struct(normal=Vec, least=cython.double, ease=cython.double, pull=cython.double)
# `in_the_way` and `alarm` run from 0 to 1.
Outlook = cython.struct(
    count=cython.int,
    limits=Limit[34],
    heading=Vec,
    speed=cython.double,
    horizon=cython.double,
    in_the_way=cython.double,
    alarm=cython.double,
)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def obstruction(
    tick: TickRef, outlook: cython.pointer[Outlook], other: cython.int, offset: Vec
) -> float:
    """Return how surely the desired velocity runs into an agent that is not going along."""
    peer = cython.address(tick.state.peers[other])
    relative = tick.desired - peer.velocity
    closing = dot(relative, offset)
    speed2 = length2(relative)
    miss2 = cross(relative, offset) ** 2
    width2 = speed2 * (MARGIN * (tick.agent.radius + peer.radius)) ** 2
    late = max(0.0, closing - 1.5 * outlook.horizon * speed2)
    if (miss2 >= 2 * width2) | (closing <= 0) | (late * late > 1.2 * width2):
        return 0
    opposed = clamp(1 - dot(peer.velocity, outlook.heading) / outlook.speed, 0, 1)
    return opposed * min(1.0, 2 - miss2 / width2)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def look_ahead(tick: TickRef, outlook: cython.pointer[Outlook]) -> cython.void:
    """Find out who is in the way, and take up the alarm of those whom the agent follows."""
    state = tick.state
    ahead = cython.declare(cython.int[600])
    count: cython.int = 0
    for index in range(tick.near_count):
        ahead[count] = index
        count += dot(state.spots[tick.near[index]] - tick.agent.position, outlook.heading) > 0
    for place in range(count):
        other = tick.near[ahead[place]]
        offset = state.spots[other] - tick.agent.position
        way = dot(state.peers[other].heading, outlook.heading)
        blocks = obstruction(tick, outlook, other, offset)
        follows: cython.bint = (way > 0.9) & (
            dot(offset, outlook.heading) ** 2 > 0.5 * length2(offset)
        )
        if ((blocks > 0) | follows) and not (same_goal(tick, other) or is_quarry(tick, other)):
            relayed = RELAY / 255 * (state.peers[other].status >> ALARM_SHIFT) if follows else 0.0
            outlook.alarm = max(outlook.alarm, blocks if way < -SAME_WAY else relayed)
            outlook.in_the_way = max(outlook.in_the_way, blocks, outlook.alarm)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def is_quarry(tick: TickRef, other: cython.int) -> cython.bint:
    """Return whether this is the very agent that it is after."""
    return tick.has_goal and tick.state.spots[other] == tick.agent.goal


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def escape(
    offset: Vec, relative: Vec, radii: float, per_horizon: float, normal: cython.pointer[Vec]
) -> float:
    """Return the least change to a relative velocity, along `normal`, that avoids a collision.

    It is negative if there is room to spare.
    """
    from_cutoff = relative - scaled(offset, per_horizon)
    closing = dot(from_cutoff, offset)
    if (closing < 0) & (closing * closing > radii * radii * length2(from_cutoff)):
        distance = length(from_cutoff)
        normal[0] = scaled(from_cutoff, 1 / distance)
        return radii * per_horizon - distance
    distance2 = length2(offset)
    side = 1.0 if cross(offset, from_cutoff) >= 0 else -1.0
    leg = offset * vec(sqrt(max(0.0, distance2 - radii * radii)), side * radii)
    normal[0] = scaled(perp(leg), side / distance2)
    return -dot(relative, normal[0])


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_neighbor(
    tick: TickRef, row: cython.pointer[Row], index: cython.int, outlook: cython.pointer[Outlook]
) -> cython.void:
    agent = tick.agent
    other = tick.near[index]
    peer = cython.address(tick.state.peers[other])
    distance2 = tick.near_distance2[index]
    radii = agent.radius + peer.radius
    share = duty(tick, other) if peer.status & AVOIDS else 1.0
    horizon = outlook.horizon
    if same_goal(tick, other):
        if share == 0.5 and not agent.status & STOPPED:
            share = 1.0 if is_nearer(tick, other) else 0.0
        horizon = max(SHORTEST_HORIZON, 2 * tick.dt)
        give = NUDGE if peer.status & STOPPED else JOSTLE
        radii *= RIVAL_MARGIN
    else:
        squeeze = SQUEEZE_SAME_WAY if agent.stalled < JAMMED else 0.0
        squeeze = SQUEEZE if dot(peer.heading, outlook.heading) < SAME_WAY else squeeze
        give = STIFF + (0.0 if peer.status & FIXED else squeeze * row.held_up * row.held_up)
        give = NUDGE if peer.yielding > 0 and not agent.status & STOPPED else give
        radii *= MARGIN
    if share == 0 or distance2 < 1e-12 * radii * radii or is_quarry(tick, other):
        return
    # The margin only keeps agents from closing in. It never pushes standing ones apart.
    radii = radii if distance2 > 1.002 * radii * radii else 0.999 * sqrt(distance2)
    limit = cython.address(outlook.limits[outlook.count])
    offset = tick.state.spots[other] - agent.position
    change = escape(
        offset, agent.velocity - peer.velocity, radii, 1 / horizon, cython.address(limit.normal)
    )
    limit.least = dot(agent.velocity, limit.normal) + share * change
    limit.ease = 1 / (1 + give)
    limit.pull = 0
    outlook.count += limit.least > -agent.max_speed


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_walls(tick: TickRef, outlook: cython.pointer[Outlook]) -> cython.void:
    """Keep swerves off walls. What the other behaviours want stays allowed."""
    for index in range(tick.wall_count):
        normal = vec(tick.walls[index].x, tick.walls[index].y)
        least = -max(0.0, tick.walls[index].gap) / max(SHORTEST_HORIZON, tick.dt)
        outlook.limits[outlook.count] = Limit(normal, min(least, dot(tick.desired, normal)), 1, 0)
        outlook.count += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def nearest_allowed(outlook: cython.pointer[Outlook], velocity: Vec) -> Vec:
    """Minimise the change plus the springs' energy, by Hildreth's method."""
    for _ in range(SWEEPS):
        moved = 0.0
        for index in range(outlook.count):
            limit = cython.address(outlook.limits[index])
            shortfall = limit.least - dot(velocity, limit.normal)
            if (shortfall > 0) | (limit.pull > 0):
                step = max(0.0, (shortfall + limit.pull) * limit.ease) - limit.pull
                limit.pull += step
                velocity += scaled(limit.normal, step)
                moved += step * step
        if moved <= 1e-5 * length2(velocity):
            break
    return velocity


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def veer(tick: TickRef, row: cython.pointer[Row], outlook: cython.pointer[Outlook]) -> Vec:
    """Return the desired velocity, turned to the common hand."""
    blend = tick.dt / (PATIENCE + tick.dt)
    held_up = 0.0
    if outlook.speed > 0:
        look_ahead(tick, outlook)
        held_up = outlook.in_the_way * clamp(
            1 - dot(tick.agent.velocity, outlook.heading) / outlook.speed, 0, 1
        )
    tick.agent.status |= cython.cast(cython.int, 255 * outlook.alarm) << ALARM_SHIFT
    row.held_up += blend * (held_up - row.held_up)
    wanted = (
        outlook.in_the_way * (VEER + VEER_HELD_UP * row.held_up) + VEER_ONCOMING * outlook.alarm
    )
    wanted += outlook.in_the_way * VEER_JAMMED * clamp(tick.agent.stalled - JAMMED, 0, 1)
    if tick.has_goal:
        wanted *= min(1.0, tick.remaining / (AT_GOAL * tick.agent.radius))
    row.veer += min(1.0, 3 * blend) * (wanted - row.veer)
    # Left to fade for ever, they would become subnormal numbers, which are slow.
    row.held_up = row.held_up if row.held_up > 1e-6 else 0
    row.veer = row.veer if row.veer > 1e-4 else 0
    return tick.desired * unit(vec(1, row.veer)) if row.veer else tick.desired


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
    outlook = cython.declare(Outlook)
    outlook.count = 0
    outlook.in_the_way = outlook.alarm = 0
    outlook.speed = length(tick.desired)
    outlook.heading = unit(tick.desired)
    outlook.horizon = row.horizon
    if tick.has_goal and outlook.speed > 0:
        outlook.horizon = min(row.horizon, max(SHORTEST_HORIZON, tick.remaining / agent.max_speed))
    outlook.horizon = max(outlook.horizon, 2 * tick.dt)

    search = min(radius, row.crowd_range) if row.crowd_range > 0 else radius
    look(tick, search)
    chosen = cython.declare(cython.int[32])
    most = min(max(row.max_neighbors, 1), 32)
    farthest = cython.declare(cython.double)
    count = pick_nearest(tick, search, most, chosen, cython.address(farthest))
    # In a crowd the nearest are close. Only an agent that gets along need look beyond them.
    beyond = 1.2 + 3 * length2(agent.velocity) / (agent.max_speed**2 + 1e-100)
    row.crowd_range = min(radius, farthest * beyond if count == most else 1.5 * search)

    desired = veer(tick, row, cython.address(outlook))
    for place in range(count):
        add_neighbor(tick, row, chosen[place], cython.address(outlook))
    if outlook.count == 0 and row.veer == 0:
        return 0
    add_walls(tick, cython.address(outlook))
    velocity = nearest_allowed(cython.address(outlook), desired)
    return redirect(tick, capped(velocity, agent.max_speed)) if velocity != tick.desired else 0


AvoidAgents._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    AVOID_AGENTS,
)
