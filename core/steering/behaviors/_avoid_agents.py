"""The policy of avoidance: whom to avoid, how hard, and on which side. _half_planes.py solves it.

Everyone veers to the same hand, along with those ahead and the more the longer they are held up,
which breaks symmetry and forms lanes. Of two rivals for one goal, the nearer has the right of way,
so that a crowd round it can rest.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.scalar import TINY, TINY2, clamp
from cython.cimports.steering._math.vector import (
    Vec,
    capped,
    dot,
    length,
    length2,
    rotated,
    unit,
    unpack,
    vec,
)
from cython.cimports.steering._simulation.context import HOLDING, Context, mark_circle
from cython.cimports.steering._simulation.perception import look, offset_to
from cython.cimports.steering._simulation.precedence import (
    duty,
    is_goal,
    is_nearer,
    right_of_way,
    same_goal,
)
from cython.cimports.steering._simulation.state import FIXED
from cython.cimports.steering._spatial.neighbors import MAX_CHOSEN, Nearest, pick_nearest
from cython.cimports.steering._storage.agent import ALARM_SHIFT, AVOIDS, STOPPED
from cython.cimports.steering._storage.rows import RowHeader
from cython.cimports.steering.behaviors._forces import redirect, unless_set
from cython.cimports.steering.behaviors._half_planes import (
    PLANE_LANES,
    HalfPlanes,
    add_limit,
    draw_half_planes,
    nearest_allowed,
    obstruction,
    set_neighbor,
)

from steering._kernel import kernel, steers
from steering._simulation.mind import CORRECTING
from steering.behaviors._base import Behavior
from steering.settings import Integer, Number

# The distance that agents try to keep between their centres, times their summed radii. Rivals
# keep less, or a heap would be loose.
MARGIN: Final[float] = 1.08
RIVAL_MARGIN: Final[float] = 1.025
SHORTEST_HORIZON: Final[float] = 0.25  # seconds; also that toward walls and rivals
SAME_WAY: Final[float] = 0.5  # the dot product of two headings that are 60 degrees apart
IN_FILE: Final[float] = 0.9  # and of two that are 25 degrees apart
# The give of a half-plane:
STIFF: Final[float] = 0.02
JOSTLE: Final[float] = 0.3  # toward a moving rival
NUDGE: Final[float] = 3.0  # toward a stopped agent that should move up
# What is added when the agent is thoroughly held up. Pushing those who go its way packs the jam.
SQUEEZE: Final[float] = 5.0
SQUEEZE_SAME_WAY: Final[float] = 0.25
# The tangent of the angle by which an agent veers is a sum:
VEER: Final[float] = 0.25  # when anyone is in its way
VEER_ONCOMING: Final[float] = 0.55  # when it, or someone whom it follows, sees oncoming traffic
VEER_HELD_UP: Final[float] = 0.7  # when it is slowed
VEER_JAMMED: Final[float] = 2.0  # when it makes no progress at all
JAMMED: Final[float] = 1.0  # seconds without progress
NEAR_GOAL: Final[float] = 4.0  # radii within which veering fades, lest it circle
# An agent overtakes a rival whom it is this many times as fast as, this many radii from the goal.
OVERTAKING: Final[float] = 1.3
OPEN_ROAD: Final[float] = 16.0
RELAY: Final[float] = 0.97  # share of an alarm that is passed back to the next in a file
PATIENCE: Final[float] = 0.7  # seconds over which being held up builds and fades


class AvoidAgents(Behavior):
    """Sees that a collision with another agent is coming, and turns aside in time.

    It corrects what the other behaviours want, so its place in the list does not matter. All agents
    pass each other on the same side, and idle agents step aside.
    """

    _phase, _order = CORRECTING, 4  # last, so that nothing steers back into a collision

    radius = Number(
        0,
        unit="length",
        _auto="3 * agent.radius + 1.5 * agent.max_speed * horizon",
        help="How far to look for other agents. 0 means automatic, from the speed and the horizon.",
    )
    max_neighbors = Integer(
        10, low=1, high=MAX_CHOSEN, help="How many of the nearest agents to avoid."
    )
    horizon = Number(
        1.5,
        low=0.01,
        high=3600,
        unit="s",
        help="How far ahead in time to look. With a longer time, the agent turns aside earlier.",
    )


Row = cython.struct(
    head=RowHeader,
    radius=cython.double,
    horizon=cython.double,
    max_neighbors=cython.int,
    held_up=cython.float,  # from 0 to 1
    veer=cython.float,
    crowd_range=cython.float,  # how far the nearest were
)
# What the agent makes of its neighbours.
Traffic = cython.struct(
    in_the_way=cython.double,  # how surely anyone is: from 0 to 1
    alarm=cython.double,  # the same for anyone oncoming
    follows=cython.bint,
    stranger=cython.int[PLANE_LANES],  # by lane: has another goal
    oncoming=cython.int[PLANE_LANES],
)


@kernel
def add_neighbors(
    context: Context,
    row: pointer[Row],
    nearest: pointer[Nearest],
    planes: pointer[HalfPlanes],
    traffic: pointer[Traffic],
) -> void:
    """Set the terms on which each of the nearest is avoided."""
    state, agent = context.state, context.agent
    heading, radius = planes.heading, agent.radius
    per_horizon = 1 / planes.horizon
    moving: bint = not agent.status & STOPPED
    # The give toward a stranger, by whether it goes another way.
    squeeze: float = SQUEEZE_SAME_WAY * (agent.stalled < JAMMED)
    gives: cython.double[2] = [
        STIFF + squeeze * row.held_up * row.held_up,
        STIFF + (SQUEEZE + squeeze) * row.held_up * row.held_up,
    ]
    may_overtake: bint = moving and context.intent.remaining > OPEN_ROAD * radius
    lane: cython.Py_ssize_t = 0
    follows_any: bint = False
    relayed: cython.int = 0  # the highest alarm of those whom it follows
    index: cython.Py_ssize_t
    for index in range(nearest.count):
        other = nearest.ranks[index]
        peer = state.peers + other
        status, radii = peer.status, radius + peer.radius
        offset = offset_to(context, other)
        way = dot(unpack(peer.heading), heading)
        ahead = dot(offset, heading)
        follows: bint = (way > IN_FILE) & (ahead * abs(ahead) > 0.5 * length2(offset))
        follows_any |= follows
        relayed = max(relayed, (status >> ALARM_SHIFT) & 255 & -follows)
        share = duty(context, other) if status & AVOIDS else 1.0
        overtakes: bint = may_overtake & (planes.speed > OVERTAKING * peer.speed)
        has_way: bint = right_of_way(context, other) > 0
        if has_way or (not overtakes and same_goal(context, other)):
            if has_way:
                share = 1.0
            elif share == 0.5 and moving:
                share = 1.0 * is_nearer(context, other)
            planes.per_horizon[lane] = 1 / max(SHORTEST_HORIZON, 2 * context.dt)
            planes.give[lane] = NUDGE if status & STOPPED else JOSTLE
            planes.radii[lane] = RIVAL_MARGIN * radii
            traffic.stranger[lane] = 0
        else:
            crossing: cython.int = way < SAME_WAY
            give: float = STIFF if status & FIXED else gives[crossing]
            planes.per_horizon[lane] = per_horizon
            planes.give[lane] = NUDGE if peer.yielding > 0 and moving else give
            planes.radii[lane] = MARGIN * radii
            traffic.stranger[lane] = 1
        traffic.oncoming[lane] = way < -SAME_WAY
        set_neighbor(planes, lane, offset, state.velocities[other])
        planes.share[lane] = share
        if share > 0 and length2(offset) > 0 and not is_goal(context, other):
            lane += 1
    planes.count, traffic.follows, traffic.alarm = lane, follows_any, RELAY / 255 * relayed


@kernel
def note_blockers(planes: pointer[HalfPlanes], traffic: pointer[Traffic]) -> void:
    traffic.in_the_way = 0
    for lane in range(planes.count):
        blocks = planes.blocks[lane] * traffic.stranger[lane]
        traffic.in_the_way = max(traffic.in_the_way, blocks)
        traffic.alarm = max(traffic.alarm, blocks * traffic.oncoming[lane])


@kernel
def look_beyond(
    context: Context, planes: pointer[HalfPlanes], traffic: pointer[Traffic], nearest: float
) -> void:
    """Watch for oncoming traffic among the agents that are too far away to be avoided yet."""
    for index in range(context.near.count):
        other = context.near.ranks[index]
        peer = context.state.peers + other
        oncoming: bint = dot(unpack(peer.heading), planes.heading) < -SAME_WAY
        if (context.near.distances2[index] > nearest * nearest) & oncoming:
            blocks = obstruction(
                offset_to(context, other),
                context.state.velocities[other],
                MARGIN * (context.agent.radius + peer.radius),
                planes.heading,
                planes.speed,
                planes.horizon,
            )
            if blocks > traffic.alarm and not (
                same_goal(context, other) or is_goal(context, other)
            ):
                traffic.alarm = blocks


@kernel
def add_walls(context: Context, planes: pointer[HalfPlanes]) -> void:
    """Keep swerves off walls. What the other behaviours want stays allowed."""
    for index in range(context.wall_count):
        normal = unpack(context.walls[index].normal)
        least = -max(0.0, context.walls[index].gap) / max(SHORTEST_HORIZON, context.dt)
        add_limit(planes, normal, min(least, dot(context.intent.desired, normal)))


@kernel
def veer(
    context: Context, row: pointer[Row], planes: pointer[HalfPlanes], traffic: pointer[Traffic]
) -> Vec:
    """Return the desired velocity, turned to the common hand."""
    agent = context.agent
    agent.status |= cython.cast(cython.int, 255 * traffic.alarm) << ALARM_SHIFT
    in_the_way = max(traffic.in_the_way, traffic.alarm)
    progress = dot(agent.velocity, planes.heading) / (planes.speed + TINY2)
    blend = context.dt / (PATIENCE + context.dt)
    row.held_up += blend * (in_the_way * clamp(1 - progress, 0, 1) - row.held_up)
    jammed = clamp(agent.stalled - JAMMED, 0, 1)
    wanted = in_the_way * (VEER + VEER_HELD_UP * row.held_up + VEER_JAMMED * jammed)
    wanted += VEER_ONCOMING * traffic.alarm
    if context.intent.has_goal:
        wanted *= min(1.0, context.intent.remaining / (NEAR_GOAL * agent.radius))
    row.veer += min(1.0, 3 * blend) * (wanted - row.veer)
    # Left to fade for ever, they would become subnormal numbers, which are slow.
    row.held_up *= row.held_up > 1e-6
    row.veer *= row.veer > 1e-4
    return rotated(context.intent.desired, unit(vec(1, row.veer)))


@steers(AvoidAgents)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    radius = unless_set(row.radius, 3 * agent.radius + 1.5 * agent.max_speed * row.horizon)
    mark_circle(context, agent.position, radius)
    if context.intent.stance == HOLDING:
        row.held_up = row.veer = 0
        return 0
    agent.status |= AVOIDS
    planes = declare(HalfPlanes[1])
    planes.speed = length(context.intent.desired)
    planes.heading = unit(context.intent.desired)
    planes.horizon = row.horizon
    if context.intent.has_goal and planes.speed > 0:
        time_left = context.intent.remaining / agent.max_speed
        planes.horizon = min(row.horizon, max(SHORTEST_HORIZON, time_left))
    planes.horizon = max(planes.horizon, 2 * context.dt)

    search = min(radius, row.crowd_range) if row.crowd_range > 0 else radius
    most = min(max(row.max_neighbors, 1), MAX_CHOSEN)
    nearest = declare(Nearest[1])
    traffic = declare(Traffic[1])
    pick_nearest(context.near, search, look(context, search), most, nearest)
    add_neighbors(context, row, nearest, planes, traffic)
    draw_half_planes(planes, agent.velocity)
    note_blockers(planes, traffic)
    crowded: bint = nearest.count == most
    if crowded and not traffic.follows:
        look_beyond(context, planes, traffic, nearest.farthest)
    # In a crowd the nearest are close. Only those who lead it along need look beyond them.
    leading: float = length2(agent.velocity) / (agent.max_speed**2 + TINY) * (not traffic.follows)
    row.crowd_range = min(
        radius, nearest.farthest * (1.2 + 3 * leading) if crowded else 1.5 * search
    )

    desired = veer(context, row, planes, traffic)
    add_walls(context, planes)
    velocity = nearest_allowed(planes, desired)
    if velocity == context.intent.desired:
        return 0
    return redirect(context, capped(velocity, agent.max_speed))
