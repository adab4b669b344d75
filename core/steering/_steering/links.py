"""Takes agents over links, in turn.

Near an entrance an agent asks for it. Of those who ask, the nearest is let in when the way is free.
The link then moves it to its start, fires `link_reached`, and moves it to its end.
Those whose link others want too plan again now and then, and reckon with the queues.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.machine import atomic_add
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import ZERO, Vec, dot, length, length2, pack
from cython.cimports.steering._navigation.footing import footing_at, select_map, set_filter
from cython.cimports.steering._navigation.route import Trip
from cython.cimports.steering._spatial.doors import gate_on, holds_back
from cython.cimports.steering._spatial.edges import Ground, Link, Location, QueryFilter
from cython.cimports.steering._spatial.ground import link_with
from cython.cimports.steering._spatial.surface import walk
from cython.cimports.steering._steering.arrival import forget_progress
from cython.cimports.steering._steering.context import Context, random
from cython.cimports.steering._steering.jams import clear_the_way, forget_jam
from cython.cimports.steering._steering.link_traffic import (
    Passage,
    passage_from,
    passage_of,
    would_meet,
)
from cython.cimports.steering._steering.perception import look_past, offset_to
from cython.cimports.steering._steering.state import LINK_REACHED, StateRef
from cython.cimports.steering._storage.agent import CROSSING, STEERED, AgentRef, pace
from cython.cimports.steering._storage.footings import Footing
from cython.cimports.steering._storage.leapers import is_in_leap
from cython.cimports.steering._storage.rows import Tables
from cython.cimports.steering._storage.status import SOLID

from steering._kernel import kernel

# Radii from an entrance within which an agent asks, and within which it can be let in. A ring of
# six who all want it is that wide.
ASKING: Final[float] = 10.0
READY: Final[float] = 2.2
NOT_READY: Final[float] = 1e30  # as a distance, so that one who is ready comes first
SPACING: Final[float] = 2.2  # radii that one must have gone before the next is let in
TURN: Final[float] = 4.0  # seconds for which one side of a link keeps the other waiting
# Seconds for which an agent on a link waits for one in its way. Then it pushes on.
# After half of them it leaves the link where it is, if the ground is within a share of its height.
PATIENCE: Final[float] = 2.0
STEP: Final[float] = 0.25
# An agent in a queue plans again after about so many seconds, or this share of the time that the
# whole queue takes. So a long queue makes no more work than a short one.
RETHINK: Final[float] = 0.5
RETHINK_SHARE: Final[float] = 0.05


@kernel
def own_footing(context: Context) -> pointer[Footing]:
    return footing_at(context.state.tables, context.slot)


@kernel
def mind_queue(context: Context, trip: Trip) -> void:
    """Join the queue of the route's link. Agents rethink at different times, so each sees the last
    one's choice. The queues are listed only for a new route, and while there are any."""
    agent, footing, route = context.agent, own_footing(context), trip.route
    footing.bound_for = trip.floors.entrance
    footing.turn_time = (READY + SPACING) * agent.radius / (pace(agent) + TINY) * agent.solid
    ground = context.state.walls.ground
    if ground.gate_count:  # one who rides also walks on and off
        gate = gate_on(ground, link_with(ground, footing.bound_for >> 1))
        footing.turn_time += gate.turn_time + footing.turn_time if gate and gate.carries else 0.0
    if footing.others_time > 0 or route.age < 1.5 * context.dt:
        atomic_add(context.state.totals.at_links, 1)
    if footing.others_time > 0 and agent.solid:
        patience = max(RETHINK, RETHINK_SHARE * footing.others_time) * (0.5 + random(context, 1))
        trip.floors.minds_queues = True
        route.pending = route.pending or route.age > patience


@kernel
def waits_at_link(context: Context, entrance: cython.int, distance: float) -> bint:
    """Ask for an entrance at some distance, if that is near. Returns whether it must stand."""
    agent, footing = context.agent, own_footing(context)
    distance -= length(agent.velocity) * context.dt
    if distance > ASKING * agent.radius or agent.knocked:
        return False
    ground = context.state.walls.ground
    if ground.gate_count and holds_back(gate_on(ground, link_with(ground, entrance >> 1))):
        return False  # see gates.py
    footing.ready = distance <= READY * agent.radius
    footing.awaited, context.stays_awake = entrance, True
    atomic_add(context.state.totals.at_links, 1)
    return footing.queued and footing.ready


@kernel
def is_held_up(context: Context, move: Vec) -> bint:
    """Return whether a move would take the agent deeper into another."""
    agent = context.agent
    look_past(context, agent.radius + length(move))
    for index in range(context.near.count if agent.solid else 0):
        other = context.near.ranks[index]
        offset, peer = offset_to(context, other), context.state.peers + other
        touches: bint = length2(offset - move) < (agent.radius + peer.radius) ** 2
        if peer.status & SOLID and touches and dot(offset, move) > 0:
            return True
    return False


@kernel
def can_step_off(context: Context) -> bint:
    """Return whether an agent on a link is already on the ground at its end."""
    agent, footing, ground = context.agent, own_footing(context), context.state.walls.ground
    is_known: bint = footing.version == ground.version
    if not (footing.started and is_known and 0 <= footing.end.polygon < ground.polygon_count):
        return False
    walls = declare(QueryFilter[1])
    set_filter(walls, context.state.walls, agent)
    select_map(walls, footing)
    way = walk(walls, footing.end, footing.at.point)
    return not way.border and abs(way.end.height - footing.at.height) < STEP * agent.height


@kernel
def step_on_link(context: Context, end: Location) -> Vec:
    """Take the footing toward a place, and return the move. Others make way for it."""
    agent, footing = context.agent, own_footing(context)
    move, rise = end.point - footing.at.point, end.height - footing.at.height
    left = sqrt(length2(move) + rise * rise)
    share = min(1.0, agent.max_speed * context.dt / left) if left > 0 else 1.0
    move = move * share
    agent.claim = agent.preferred = pack(move * (1 / context.dt))
    forget_progress(agent)
    clear_the_way(agent, True)
    agent.calm = -1
    for place in range(agent.behavior_count):
        context.rows[place].force = ZERO
    atomic_add(context.state.totals.at_links, 1)
    footing.waited = footing.waited + context.dt if is_held_up(context, move) else 0
    if footing.waited > 0.5 * PATIENCE and can_step_off(context):
        move, footing.entered = ZERO, 0
    elif 0 < footing.waited < PATIENCE:
        move = ZERO
    elif share < 1:
        footing.at.point += move
        footing.at.height += share * rise
    else:
        footing.at = end
    agent.velocity = move * (1 / context.dt)
    return move


@kernel
def cross_link(context: Context) -> Vec:
    """Return the move of an agent that is on a link."""
    footing = own_footing(context)
    end = footing.end if footing.started else footing.start
    move = step_on_link(context, end)
    if footing.entered and footing.at.point == end.point and footing.at.height == end.height:
        context.events |= 0 if footing.started else LINK_REACHED
        footing.entered *= not footing.started
        footing.started = True
    return move


@kernel
def note_user(link: pointer[Link], agent: AgentRef, footing: pointer[Footing]) -> void:
    gone: bint = length(agent.position - footing.start.point) > SPACING * agent.radius
    gone |= abs(agent.elevation - footing.start.height) > agent.height
    link.users[footing.entered & 1] += 1
    if agent.solid and not (gone and footing.started):
        link.blocked[footing.entered & 1] = True


@kernel
def note_request(
    link: pointer[Link], agent: AgentRef, footing: pointer[Footing], slot: cython.int
) -> void:
    end: cython.int = footing.awaited & 1
    distance = length(agent.position - link.ends[end].point)
    link.longest_wait[end] = max(link.longest_wait[end], footing.waited)
    distance += 0 if footing.ready else NOT_READY
    if link.entrant[end] < 0 or distance < link.nearest[end]:
        link.entrant[end], link.nearest[end] = slot, distance


@kernel
def has_turn(link: pointer[Link], end: cython.int) -> bint:
    if link.nearest[end] >= 0.5 * NOT_READY or link.users[1 - end]:
        return False
    return link.longest_wait[1 - end] <= max(TURN, link.longest_wait[end])


@kernel
def let_in(state: StateRef, link: pointer[Link], end: cython.int) -> void:
    slot = link.entrant[end]
    agent, footing = state.tables.agents + slot, footing_at(state.tables, slot)
    agent.control = CROSSING
    footing.start, footing.end = link.ends[end], link.ends[1 - end]
    footing.entered, footing.awaited = footing.awaited, 0
    footing.started = footing.waited = 0
    link.users[end] += 1


@kernel
def is_in_way_of_others(
    state: StateRef, link: pointer[Link], end: cython.int, crossing: cython.int, overdue: bint
) -> bint:
    """Return whether an entrant would meet someone on another link, or cut off one that has waited
    long. `crossing` is 1 + the slot of the first who is on a link."""
    tables, ground, ways = state.tables, state.walls.ground, declare(Passage[2])
    slot = link.entrant[end]
    ways[0] = passage_from(tables.agents + slot, footing_at(tables, slot), link, end)
    while crossing:
        footing = footing_at(tables, crossing - 1)
        if footing.entered >> 1 != link.id:
            ways[1] = passage_of(tables.agents + crossing - 1, footing)
            # Those who leave the other link may be what keeps it from its own.
            if would_meet(ways, cython.address(ways[1]), link.nearest[end] >= 0.5 * NOT_READY):
                return True
        crossing = footing.next_in_line
    for index in range(2 * ground.link_count if overdue else 0):
        other, side = ground.links + (index >> 1), index & 1
        goes_first: bint = other.longest_wait[side] > max(TURN, link.longest_wait[end])
        if other != link and goes_first and other.entrant[side] >= 0:
            slot = other.entrant[side]
            ways[1] = passage_from(tables.agents + slot, footing_at(tables, slot), other, side)
            if would_meet(ways, cython.address(ways[1]), True):
                return True
    return False


@kernel
def list_queues(state: StateRef) -> void:
    tables, ground = state.tables, state.walls.ground
    for slot in range(tables.slot_count):
        footing = footing_at(tables, slot)
        link = link_with(ground, footing.bound_for >> 1)
        if link != cython.NULL and tables.taken[slot] and not footing.entered:
            end: cython.int = footing.bound_for & 1
            footing.next_in_line, link.first_in_line[end] = link.first_in_line[end], slot + 1
        footing.bound_for = footing.others_time = 0
    for index in range(ground.link_count):
        total: float = 0.0
        for step in range(4):  # it adds up both ends, and then tells both
            number: cython.int = ground.links[index].first_in_line[step & 1]
            while number:
                footing = footing_at(tables, number - 1)
                total += footing.turn_time * (step < 2)
                footing.others_time, number = total - footing.turn_time, footing.next_in_line


@kernel
def tend_links(state: StateRef) -> void:
    """After all have moved: end the crossings that are over, and let in those whose turn it is."""
    tables: pointer[Tables] = state.tables
    ground: pointer[Ground] = state.walls.ground
    for index in range(ground.link_count):
        link = ground.links + index
        for end in range(2):
            link.entrant[end] = -1
            link.longest_wait[end] = link.users[end] = link.blocked[end] = 0
            link.gives_way[end] = link.first_in_line[end] = 0
    crossing: cython.int = 0
    overdue: bint = False
    for slot in range(tables.slot_count):
        agent, footing = tables.agents + slot, footing_at(tables, slot)
        if not tables.taken[slot] or is_in_leap(tables, slot):
            continue
        if agent.control == CROSSING and not footing.entered:
            agent.control, footing.version = STEERED, 0
            forget_jam(agent)
            footing.waited = footing.call.stage = 0
        link = link_with(ground, (footing.entered or footing.awaited) >> 1)
        if link and footing.entered:
            note_user(link, agent, footing)
            footing.next_in_line, crossing = crossing, slot + 1
        elif link:
            note_request(link, agent, footing, slot)
            overdue |= footing.waited > TURN
    for index in range(2 * ground.link_count):
        link, end = ground.links + (index >> 1), index & 1
        if link.entrant[end] < 0 or link.blocked[end]:
            continue
        link.gives_way[end] = is_in_way_of_others(state, link, end, crossing, overdue)
        if has_turn(link, end) and not link.gives_way[end]:
            let_in(state, link, end)
            footing_at(tables, link.entrant[end]).next_in_line = crossing
            crossing, link.entrant[end] = link.entrant[end] + 1, -1
    for slot in range(tables.slot_count):
        footing = footing_at(tables, slot)
        link = link_with(ground, footing.awaited >> 1)
        if link:  # time that is lost to another entrance counts; otherwise the wait counts down
            end = footing.awaited & 1
            lost = 1 if link.users[1 - end] or link.gives_way[end] else -1
            footing.waited = max(0.0, footing.waited + lost * state.dt)
        footing.queued, footing.awaited = link != cython.NULL and footing.ready, 0
    list_queues(state)
