"""Anticipating collisions.

Each neighbour rules out a half-plane of velocities, as in ORCA (van den Berg, Guy, Lin and
Manocha, 2011). Three things differ. The half-planes are springs, not walls, so a crowd that has no
free velocity squeezes on and leaves the rest to contacts. Everyone veers to the same hand, along
with those ahead and the more the longer they are held up, which breaks symmetry and forms lanes.
Of two agents with one goal, the nearer has the right of way, so that a crowd round it can rest.
"""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._engine.crowd import duty, is_nearer, same_goal
from cython.cimports.steering._engine.layout import sample
from cython.cimports.steering._engine.machine import Wide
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
    full,
    length,
    length2,
    perp,
    scaled,
    unit,
    vec,
)
from cython.cimports.steering.behaviors._vehicle import mark, redirect, unless_set
from cython.cimports.steering.space._neighbors import pick_nearest

from steering.behaviors._base import Behavior
from steering.settings import Integer, Number

# The distance that agents try to keep between their centres, times their summed radii:
MARGIN = cython.declare(cython.double, 1.08)
RIVAL_MARGIN = cython.declare(cython.double, 1.025)
SHORTEST_HORIZON = cython.declare(cython.double, 0.25)  # seconds; also that toward walls and rivals
SWEEPS = cython.declare(cython.int, 6)
CLOSE_ENOUGH = cython.declare(cython.double, 0.01)  # share of the speed that ends the sweeps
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
# The arrays have a lane for each of 32 neighbours and 2 walls, padded to whole vectors.
Outlook = cython.struct(
    count=cython.int,
    heading=Vec,
    speed=cython.double,
    horizon=cython.double,
    # How surely anyone, and anyone oncoming, is in the way: from 0 to 1.
    in_the_way=cython.double,
    alarm=cython.double,
    follows=cython.bint,
    # Each neighbour's offset and velocity, and the terms on which it is avoided.
    x=cython.double[40],
    y=cython.double[40],
    vx=cython.double[40],
    vy=cython.double[40],
    radii=cython.double[40],
    share=cython.double[40],
    per_horizon=cython.double[40],
    give=cython.double[40],
    stranger=cython.int[40],
    oncoming=cython.int[40],
    # Its half-plane, which allows the velocities v with dot(v, normal) >= least.
    normal_x=cython.double[40],
    normal_y=cython.double[40],
    least=cython.double[40],
    blocks=cython.double[40],
)


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def obstruction(
    offset: Vec, velocity: Vec, radii: float, heading: Vec, speed: float, horizon: float
) -> float:
    """Return how surely the desired velocity runs into an agent that is not going along."""
    relative = scaled(heading, speed) - velocity
    closing = dot(relative, offset)
    width2 = length2(relative) * radii * radii
    late = max(0.0, closing - 1.5 * horizon * length2(relative))
    squarely = clamp(2 - cross(relative, offset) ** 2 / (width2 + 1e-200), 0, 1)
    opposed = clamp(1 - dot(velocity, heading) / (speed + 1e-200), 0, 1)
    near = squarely * opposed if late * late < 1.2 * width2 else 0.0
    return near if min(closing, dot(offset, heading)) > 0 else 0.0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def draw_half_planes(outlook: cython.pointer[Outlook], own: Vec) -> Wide:
    """Find the least change to each relative velocity that avoids a collision in the horizon.

    The obstacle is a cone with a round tip. Both cases are computed, so that the loop vectorises.
    """
    heading, speed, horizon = outlook.heading, outlook.speed, outlook.horizon
    for index in range((outlook.count + 3) & ~3):
        offset = vec(outlook.x[index], outlook.y[index])
        velocity = vec(outlook.vx[index], outlook.vy[index])
        outlook.blocks[index] = obstruction(
            offset, velocity, outlook.radii[index], heading, speed, horizon
        )
        distance2 = length2(offset) + 1e-200
        # The margin only keeps agents from closing in. It never pushes standing ones apart.
        radii2 = min(outlook.radii[index] ** 2, 0.998 * distance2)
        radii = sqrt(radii2)
        from_tip = own - velocity - scaled(offset, outlook.per_horizon[index])
        closing = dot(from_tip, offset)
        at_tip: cython.bint = -closing * abs(closing) > radii2 * length2(from_tip)
        root = sqrt(length2(from_tip) if at_tip else distance2 - radii2)
        side = root if cross(offset, from_tip) >= 0 else -root
        leg = scaled(perp(offset), side) - scaled(offset, radii)
        scale = 1 / (root if at_tip else distance2)
        normal = scaled(
            vec(from_tip.real if at_tip else leg.real, from_tip.imag if at_tip else leg.imag), scale
        )
        change = radii * outlook.per_horizon[index] - dot(from_tip, normal)
        outlook.normal_x[index] = normal.real
        outlook.normal_y[index] = normal.imag
        outlook.least[index] = dot(own, normal) + outlook.share[index] * change


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def is_quarry(tick: TickRef, other: cython.int) -> cython.bint:
    """Return whether this is the very agent that it is after."""
    spot, goal = tick.state.spots[other], tick.agent.goal
    return tick.has_goal and spot.real == goal.real and spot.imag == goal.imag


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_neighbors(
    tick: TickRef,
    row: cython.pointer[Row],
    chosen: cython.p_int,
    count: cython.int,
    outlook: cython.pointer[Outlook],
) -> cython.void:
    state, agent = tick.state, tick.agent
    position, heading, radius = agent.position, outlook.heading, agent.radius
    per_horizon = 1 / outlook.horizon
    moving: cython.bint = not agent.status & STOPPED
    # The give toward a stranger, by whether it goes another way.
    squeeze: float = SQUEEZE_SAME_WAY * (agent.stalled < JAMMED)
    gives: cython.double[2] = [
        STIFF + squeeze * row.held_up * row.held_up,
        STIFF + (SQUEEZE + squeeze) * row.held_up * row.held_up,
    ]
    lane: cython.Py_ssize_t = 0
    follows_any: cython.bint = False
    relayed: cython.int = 0  # the highest alarm of those whom it follows
    index: cython.Py_ssize_t
    for index in range(count):
        other = chosen[index]
        peer = state.peers + other
        status, radii = peer.status, radius + peer.radius
        offset = state.spots[other] - position
        way = dot(full(peer.heading), heading)
        ahead = dot(offset, heading)
        follows: cython.bint = (way > 0.9) & (ahead * abs(ahead) > 0.5 * length2(offset))
        follows_any |= follows
        relayed = max(relayed, (status >> ALARM_SHIFT) & -follows)
        share = duty(tick, other) if status & AVOIDS else 1.0
        if same_goal(tick, other):
            if share == 0.5 and moving:
                share = 1.0 * is_nearer(tick, other)
            outlook.per_horizon[lane] = 1 / max(SHORTEST_HORIZON, 2 * tick.dt)
            outlook.give[lane] = NUDGE if status & STOPPED else JOSTLE
            outlook.radii[lane] = RIVAL_MARGIN * radii
            outlook.stranger[lane] = 0
        else:
            crossing: cython.int = way < SAME_WAY
            give: float = STIFF if status & FIXED else gives[crossing]
            outlook.per_horizon[lane] = per_horizon
            outlook.give[lane] = NUDGE if peer.yielding > 0 and moving else give
            outlook.radii[lane] = MARGIN * radii
            outlook.stranger[lane] = 1
        outlook.oncoming[lane] = way < -SAME_WAY
        outlook.x[lane], outlook.y[lane] = offset.real, offset.imag
        velocity = state.velocities[other]
        outlook.vx[lane], outlook.vy[lane] = velocity.real, velocity.imag
        outlook.share[lane] = share
        if share > 0 and length2(offset) > 0 and not is_quarry(tick, other):
            lane += 1
    outlook.count, outlook.follows, outlook.alarm = lane, follows_any, RELAY / 255 * relayed


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def consider(tick: TickRef, outlook: cython.pointer[Outlook]) -> cython.void:
    """Turn the neighbours into half-planes, and note who of them is in the way."""
    for lane in range(outlook.count, outlook.count + 3):
        outlook.x[lane] = outlook.radii[lane] = outlook.per_horizon[lane] = 1
        outlook.y[lane] = outlook.vx[lane] = outlook.vy[lane] = outlook.share[lane] = 0
    draw_half_planes(outlook, tick.agent.velocity)
    for lane in range(outlook.count):
        blocks = outlook.blocks[lane] * outlook.stranger[lane]
        outlook.in_the_way = max(outlook.in_the_way, blocks)
        outlook.alarm = max(outlook.alarm, blocks * outlook.oncoming[lane])


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def look_beyond(tick: TickRef, outlook: cython.pointer[Outlook], nearest: float) -> cython.void:
    """Watch for oncoming traffic among the agents that are too far away to be avoided yet."""
    for index in range(tick.near_count):
        other = tick.near[index]
        peer = cython.address(tick.state.peers[other])
        if (tick.near_distance2[index] > nearest * nearest) & (
            dot(full(peer.heading), outlook.heading) < -SAME_WAY
        ):
            offset = tick.state.spots[other] - tick.agent.position
            radii = MARGIN * (tick.agent.radius + peer.radius)
            blocks = obstruction(
                offset,
                tick.state.velocities[other],
                radii,
                outlook.heading,
                outlook.speed,
                outlook.horizon,
            )
            if blocks > outlook.alarm and not (same_goal(tick, other) or is_quarry(tick, other)):
                outlook.alarm = blocks


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def add_walls(tick: TickRef, outlook: cython.pointer[Outlook]) -> cython.void:
    """Keep swerves off walls. What the other behaviours want stays allowed."""
    for index in range(tick.wall_count):
        wall = tick.walls[index]
        lane = outlook.count
        least = -max(0.0, wall.gap) / max(SHORTEST_HORIZON, tick.dt)
        outlook.normal_x[lane], outlook.normal_y[lane] = wall.x, wall.y
        outlook.least[lane] = min(least, dot(tick.desired, vec(wall.x, wall.y)))
        outlook.give[lane] = 0
        outlook.count += 1


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def nearest_allowed(outlook: cython.pointer[Outlook], velocity: Vec) -> Vec:
    """Minimise the change plus the springs' energy, by Hildreth's method."""
    pulls = cython.declare(cython.double[40])
    active = cython.declare(cython.int[40])
    lane: cython.Py_ssize_t
    index: cython.Py_ssize_t
    for lane in range(outlook.count):
        pulls[lane] = 0
    for _ in range(SWEEPS):
        count: cython.Py_ssize_t = 0
        for lane in range(outlook.count):
            normal = vec(outlook.normal_x[lane], outlook.normal_y[lane])
            active[count] = lane
            count += (outlook.least[lane] > dot(velocity, normal)) | (pulls[lane] > 0)
        moved = 0.0
        for index in range(count):
            lane = active[index]
            normal = vec(outlook.normal_x[lane], outlook.normal_y[lane])
            shortfall = outlook.least[lane] - dot(velocity, normal)
            pull = max(0.0, (shortfall + pulls[lane]) * (1 / (1 + outlook.give[lane])))
            velocity += scaled(normal, pull - pulls[lane])
            moved += (pull - pulls[lane]) ** 2
            pulls[lane] = pull
        if moved <= CLOSE_ENOUGH**2 * length2(velocity):
            break
    return velocity


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def veer(tick: TickRef, row: cython.pointer[Row], outlook: cython.pointer[Outlook]) -> Vec:
    """Return the desired velocity, turned to the common hand."""
    agent = tick.agent
    agent.status |= cython.cast(cython.int, 255 * outlook.alarm) << ALARM_SHIFT
    in_the_way = max(outlook.in_the_way, outlook.alarm)
    progress = dot(agent.velocity, outlook.heading) / (outlook.speed + 1e-200)
    blend = tick.dt / (PATIENCE + tick.dt)
    row.held_up += blend * (in_the_way * clamp(1 - progress, 0, 1) - row.held_up)
    jammed = clamp(agent.stalled - JAMMED, 0, 1)
    wanted = in_the_way * (VEER + VEER_HELD_UP * row.held_up + VEER_JAMMED * jammed)
    wanted += VEER_ONCOMING * outlook.alarm
    if tick.has_goal:
        wanted *= min(1.0, tick.remaining / (AT_GOAL * agent.radius))
    row.veer += min(1.0, 3 * blend) * (wanted - row.veer)
    # Left to fade for ever, they would become subnormal numbers, which are slow.
    row.held_up *= row.held_up > 1e-6
    row.veer *= row.veer > 1e-4
    return tick.desired * unit(vec(1, row.veer))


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
    outlook.in_the_way = 0
    outlook.speed = length(tick.desired)
    outlook.heading = unit(tick.desired)
    outlook.horizon = row.horizon
    if tick.has_goal and outlook.speed > 0:
        outlook.horizon = min(row.horizon, max(SHORTEST_HORIZON, tick.remaining / agent.max_speed))
    outlook.horizon = max(outlook.horizon, 2 * tick.dt)

    search = min(radius, row.crowd_range) if row.crowd_range > 0 else radius
    chosen = cython.declare(cython.int[40])
    most = min(max(row.max_neighbors, 1), 32)
    farthest = cython.declare(cython.double)
    count = pick_nearest(tick, search, most, chosen, cython.address(farthest))
    add_neighbors(tick, row, chosen, count, cython.address(outlook))
    consider(tick, cython.address(outlook))
    if count == most and not outlook.follows:
        look_beyond(tick, cython.address(outlook), farthest)
    # In a crowd the nearest are close. Only those who lead it along need look beyond them.
    leading: float = length2(agent.velocity) / (agent.max_speed**2 + 1e-100) * (not outlook.follows)
    row.crowd_range = min(radius, farthest * (1.2 + 3 * leading) if count == most else 1.5 * search)

    desired = veer(tick, row, cython.address(outlook))
    add_walls(tick, cython.address(outlook))
    velocity = nearest_allowed(cython.address(outlook), desired)
    return redirect(tick, capped(velocity, agent.max_speed)) if velocity != tick.desired else 0


AvoidAgents._bind(
    cython.cast(cython.pointer[Row], sample())[0],
    cython.sizeof(Row),
    address(cython.cast(cython.p_void, steer)),
    AVOID_AGENTS,
)
