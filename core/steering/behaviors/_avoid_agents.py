"""The policy of avoidance: whom to avoid, how hard, and on which side. half_planes.py solves it.

Everyone veers to the same hand, along with those ahead and the more the longer they are held up,
which breaks symmetry and forms lanes. Of two rivals for one goal, the nearer has the right of way,
so that a crowd round it can rest.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.scalar import TINY, TINY2, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    dot,
    length,
    length2,
    rotated,
    unit,
    unpack,
    vec,
    x_of,
)
from cython.cimports.steering._spatial.neighbors import MAX_CHOSEN, NEAR_ROOM, Nearest, pick_nearest
from cython.cimports.steering._steering.context import CLEAR_AIM, HOLDING, Context, mark_circle
from cython.cimports.steering._steering.forces import redirect, unless_set
from cython.cimports.steering._steering.half_planes import (
    PLANE_LANES,
    HalfPlanes,
    add_limit,
    draw_half_planes,
    nearest_allowed,
    obstruction,
    set_neighbor,
)
from cython.cimports.steering._steering.marching import (
    keeps_station,
    marches_in_group,
    order_of_mate,
)
from cython.cimports.steering._steering.perception import look, offset_to
from cython.cimports.steering._steering.precedence import (
    duty,
    is_goal,
    is_nearer,
    right_of_way,
    same_goal,
)
from cython.cimports.steering._storage.rows import RowHeader
from cython.cimports.steering._storage.status import (
    AVOIDS,
    FIXED,
    GIVES_WAY,
    INSISTS,
    ROOTED,
    SLOWED,
    STOPPED,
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
CLOSE: Final[float] = 2.0  # stands for that product where the agent need not veer, as for a rival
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
VEER_OVERTAKING: Final[float] = 2.0  # so that it leaves the hollow between two slower ones
VEER_JAMMED: Final[float] = 2.0  # when it makes no progress at all
JAMMED: Final[float] = 1.0  # seconds without progress
NO_WAY_ROUND: Final[float] = 3.0  # seconds lost between walls; to go on veering would be dithering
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
    behind_slow=cython.double,  # and for anyone slower who goes its way
    follows=cython.bint,
    overtakes_below=cython.float,  # a speed
    ways=cython.double[PLANE_LANES],  # by lane: the dot product of the two headings, or CLOSE
    slower=cython.uint,  # a bit for each lane that it overtakes
)


@kernel
def set_special_terms(
    context: Context, other: cython.int, planes: pointer[HalfPlanes], traffic: pointer[Traffic]
) -> bint:
    """Change the usual terms in the last lane for a rival, an unequal, or someone in a jam.

    Returns whether the other is to be avoided at all.
    """
    agent, peer, lane = context.agent, context.state.peers + other, planes.count
    moving: bint = not agent.progress & STOPPED
    has_way: bint = right_of_way(context, other) > 0
    share = duty(context, other) if peer.status & AVOIDS and not has_way else 1.0
    overtakes: bint = peer.speed < traffic.overtakes_below
    mate = order_of_mate(context, other)
    # It speeds up and slows down as the agent does, which its velocity does not show in time.
    if mate and keeps_station(context, mate) and (peer.speed == 0 or traffic.ways[lane] > IN_FILE):
        return False
    if has_way or mate or (not overtakes and same_goal(context, other)):
        if share == 0.5 and moving:
            share = 1.0 * is_nearer(context, other)
        planes.per_horizon[lane] = 1 / max(SHORTEST_HORIZON, 2 * context.dt)
        planes.give[lane] = NUDGE if peer.status & STOPPED else JOSTLE
        planes.radii[lane] = RIVAL_MARGIN * (agent.radius + peer.radius)
        traffic.ways[lane] = CLOSE
    elif peer.status & ROOTED and context.intent.way == CLEAR_AIM:
        # Its route leads round this one, perhaps through a gap that leaves no margin.
        planes.per_horizon[lane] = 1 / max(SHORTEST_HORIZON, 2 * context.dt)
        planes.give[lane], planes.radii[lane] = STIFF, agent.radius + peer.radius
        traffic.ways[lane] = CLOSE
    elif peer.yielding > 0 and moving:
        planes.give[lane] = NUDGE
    elif peer.status & FIXED:
        planes.give[lane] = STIFF
    planes.share[lane] = share
    if share == 0 or is_goal(context, other) or offset_to(context, other) == ZERO:
        return False
    if overtakes and IN_FILE < traffic.ways[lane] < CLOSE:
        traffic.slower |= cython.cast(cython.uint, 1) << lane
    return True


@kernel
def add_neighbors(
    context: Context,
    row: pointer[Row],
    nearest: pointer[Nearest],
    planes: pointer[HalfPlanes],
    traffic: pointer[Traffic],
) -> void:
    """Set the terms on which each of the nearest is avoided. Most are strangers and equals."""
    state, agent = context.state, context.agent
    peers, positions, velocities = state.peers, state.grid.positions, state.velocities
    position, heading, radius, priority = (
        agent.position,
        planes.heading,
        agent.radius,
        agent.priority,
    )
    per_horizon = 1 / planes.horizon
    # The give toward a stranger, by whether it goes another way.
    squeeze: float = SQUEEZE_SAME_WAY * (agent.stalled < JAMMED)
    gives: cython.double[2] = [
        STIFF + squeeze * row.held_up * row.held_up,
        STIFF + (SQUEEZE + squeeze) * row.held_up * row.held_up,
    ]
    on_open_road: bint = (
        not agent.progress & STOPPED and context.intent.remaining > OPEN_ROAD * radius
    )
    overtakes_below: cython.float = planes.speed / OVERTAKING if on_open_road else 0.0
    traffic.overtakes_below, traffic.slower = overtakes_below, 0
    to_goal = agent.goal - position
    # With one of these bits but AVOIDS, or if the agent itself is in a jam, nobody is usual.
    telling: cython.int = AVOIDS | FIXED | INSISTS | GIVES_WAY | STOPPED
    in_jam: bint = peers[context.rank].status & (INSISTS | GIVES_WAY)
    usual: cython.int = -1 if state.mixed or in_jam or marches_in_group(context) else AVOIDS
    lane: cython.Py_ssize_t = 0
    relayed: cython.int = -1  # the highest alarm of those whom it follows, if there are any
    index: cython.Py_ssize_t
    for index in range(nearest.count):
        other: cython.Py_ssize_t = nearest.ranks[index]
        peer = peers + other
        offset, radii = positions[other] - position, radius + peer.radius
        way, ahead = dot(unpack(peer.heading), heading), dot(offset, heading)
        follows: cython.int = (way > IN_FILE) & (ahead * abs(ahead) > 0.5 * length2(offset))
        relayed = max(relayed, peer.alarm | (follows - 1))
        set_neighbor(planes, lane, offset, unpack(velocities[other]))
        planes.radii[lane], planes.share[lane] = MARGIN * radii, 0.5
        planes.per_horizon[lane], planes.give[lane] = per_horizon, gives[way < SAME_WAY]
        traffic.ways[lane] = way
        if (
            peer.status & telling != usual
            or peer.priority != priority
            or peer.speed < overtakes_below
            or length2(offset + unpack(peer.to_goal) - to_goal) < radii * radii
            or x_of(offset) == x_of(to_goal)
            or x_of(offset) == 0
        ):
            planes.count = lane
            lane += set_special_terms(context, other, planes, traffic)
        else:
            lane += 1
    planes.count, traffic.follows = lane, relayed >= 0
    traffic.alarm = RELAY / 255 * max(relayed, 0)


@kernel
def note_blockers(planes: pointer[HalfPlanes], traffic: pointer[Traffic]) -> void:
    in_the_way, alarm, behind_slow = 0.0, traffic.alarm, 0.0
    lane: cython.Py_ssize_t
    for lane in range(planes.count):
        blocks, way = planes.blocks[lane], traffic.ways[lane]
        in_the_way = max(in_the_way, blocks if way < CLOSE else 0.0)
        alarm = max(alarm, blocks if way < -SAME_WAY else 0.0)
    for lane in range(planes.count if traffic.slower else 0):
        behind_slow = max(behind_slow, planes.blocks[lane] * (traffic.slower >> lane & 1))
    traffic.in_the_way, traffic.alarm, traffic.behind_slow = in_the_way, alarm, behind_slow


@kernel
def look_beyond(
    context: Context, planes: pointer[HalfPlanes], traffic: pointer[Traffic], nearest: float
) -> void:
    """Watch for oncoming traffic among the agents that are too far away to be avoided yet."""
    state, heading = context.state, planes.heading
    far = declare(cython.int[NEAR_ROOM])
    count: cython.Py_ssize_t = 0
    index: cython.Py_ssize_t
    for index in range(context.near.count):
        far[count] = context.near.ranks[index]
        count += context.near.distances2[index] > nearest * nearest
    ahead: cython.Py_ssize_t = 0
    for index in range(count):
        other = far[ahead] = far[index]
        oncoming: bint = dot(unpack(state.peers[other].heading), heading) < -SAME_WAY
        ahead += oncoming & (dot(offset_to(context, other), heading) > 0)
    for index in range(ahead):
        other = far[index]
        radii = MARGIN * (context.agent.radius + state.peers[other].radius)
        offset, velocity = offset_to(context, other), unpack(state.velocities[other])
        blocks = obstruction(offset, velocity, radii, heading, planes.speed, planes.horizon)
        if blocks > traffic.alarm and not (same_goal(context, other) or is_goal(context, other)):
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
    context.intent.alarm |= cython.cast(cython.int, 255 * traffic.alarm)
    in_the_way = max(traffic.in_the_way, traffic.alarm)
    progress = dot(agent.velocity, planes.heading) / (planes.speed + TINY2)
    blend = context.dt / (PATIENCE + context.dt)
    row.held_up += blend * (in_the_way * clamp(1 - progress, 0, 1) - row.held_up)
    jammed = clamp(agent.stalled - JAMMED, 0, 1)
    wanted = in_the_way * (VEER + VEER_HELD_UP * row.held_up + VEER_JAMMED * jammed)
    wanted += VEER_ONCOMING * traffic.alarm
    wanted += VEER_OVERTAKING * clamp(1 - progress, 0, traffic.behind_slow)
    if context.intent.has_goal:
        wanted *= min(1.0, context.intent.remaining / (NEAR_GOAL * agent.radius))
    if context.wall_count and context.state.peers[context.rank].status & SLOWED:
        wanted *= clamp(NO_WAY_ROUND - agent.delay, 0, 1)
    row.veer += min(1.0, 3 * blend) * (wanted - row.veer)
    # Left to fade for ever, they would become subnormal numbers, which are slow.
    row.held_up *= row.held_up > 1e-6
    row.veer *= row.veer > 1e-4
    return rotated(unit(vec(1, row.veer)), context.intent.desired)


@steers(AvoidAgents)
def steer(context: Context, row: pointer[Row]) -> Vec:
    agent = context.agent
    radius = unless_set(row.radius, 3 * agent.radius + 1.5 * agent.max_speed * row.horizon)
    mark_circle(context, agent.position, radius)
    if context.intent.stance == HOLDING:
        row.held_up = row.veer = 0
        return ZERO
    context.intent.avoids = True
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
        return ZERO
    return redirect(context, capped(velocity, agent.max_speed))
