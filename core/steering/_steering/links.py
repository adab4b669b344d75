"""Takes agents over links, in turn.

Near an entrance an agent asks for it. Of those who ask, the nearest is let in when the way is free.
The link then moves it to its start, fires `link_reached`, and moves it to its end.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._math.machine import atomic_add
from cython.cimports.steering._math.vector import ZERO, Vec, dot, length, length2, pack
from cython.cimports.steering._navigation.footing import footing_at, select_map, set_filter
from cython.cimports.steering._spatial.edges import Ground, Link, QueryFilter
from cython.cimports.steering._spatial.ground import link_with
from cython.cimports.steering._spatial.surface import walk
from cython.cimports.steering._steering.arrival import forget_progress
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.jams import clear_the_way, forget_jam
from cython.cimports.steering._steering.perception import look_past, offset_to
from cython.cimports.steering._steering.state import LINK_REACHED, StateRef
from cython.cimports.steering._storage.agent import CROSSING, STEERED, AgentRef
from cython.cimports.steering._storage.footings import Footing
from cython.cimports.steering._storage.rows import Tables
from cython.cimports.steering._storage.status import SOLID

from steering._kernel import kernel

# Radii from an entrance within which an agent asks, and within which it can be let in. A ring of
# six who all want it is that wide.
ASKING: Final[float] = 10.0
READY: Final[float] = 2.2
SPACING: Final[float] = 2.2  # radii that one must have gone before the next is let in
TURN: Final[float] = 4.0  # seconds for which one side of a link keeps the other waiting
# Seconds for which an agent on a link waits for one in its way. Then it pushes on.
# After half of them it leaves the link where it is, if the ground is within a share of its height.
PATIENCE: Final[float] = 2.0
STEP: Final[float] = 0.25


@kernel
def own_footing(context: Context) -> pointer[Footing]:
    return footing_at(context.state.tables, context.slot)


@kernel
def waits_at_link(context: Context, entrance: cython.int, distance: float) -> bint:
    """Ask for an entrance at some distance, if that is near. Returns whether it must stand."""
    agent, footing = context.agent, own_footing(context)
    distance -= length(agent.velocity) * context.dt
    if distance > ASKING * agent.radius or agent.knocked:
        return False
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
def cross_link(context: Context) -> Vec:
    """Return the move of an agent that is on a link. Others make way, as for a scripted one."""
    agent, footing = context.agent, own_footing(context)
    end = footing.end if footing.started else footing.start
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
        context.events |= 0 if footing.started else LINK_REACHED
        footing.entered *= not footing.started
        footing.started = True
    agent.velocity = move * (1 / context.dt)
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
    if footing.ready and (link.entrant[end] < 0 or distance < link.nearest[end]):
        link.entrant[end], link.nearest[end] = slot, distance


@kernel
def has_turn(link: pointer[Link], end: cython.int) -> bint:
    if link.entrant[end] < 0 or link.blocked[end] or link.users[1 - end]:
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
def tend_links(state: StateRef) -> void:
    """After all have moved: end the crossings that are over, and let in those whose turn it is."""
    tables: pointer[Tables] = state.tables
    ground: pointer[Ground] = state.walls.ground
    for index in range(ground.link_count):
        link = ground.links + index
        for end in range(2):
            link.entrant[end] = -1
            link.longest_wait[end] = link.users[end] = link.blocked[end] = 0
    for slot in range(tables.slot_count):
        agent, footing = tables.agents + slot, footing_at(tables, slot)
        if not tables.taken[slot]:
            continue
        if agent.control == CROSSING and not footing.entered:
            agent.control, footing.version = STEERED, 0
            forget_jam(agent)
            footing.waited = 0
        link = link_with(ground, (footing.entered or footing.awaited) >> 1)
        if link and footing.entered:
            note_user(link, agent, footing)
        elif link:
            note_request(link, agent, footing, slot)
    for index in range(ground.link_count):
        for end in range(2):
            if has_turn(ground.links + index, end):
                let_in(state, ground.links + index, end)
    for slot in range(tables.slot_count):
        footing = footing_at(tables, slot)
        link = link_with(ground, footing.awaited >> 1)
        if link:  # time that is lost to the other side counts, and one who does not come loses it
            lost = 1 if link.users[1 - (footing.awaited & 1)] else -1
            footing.waited = max(0.0, footing.waited + lost * state.dt)
        footing.queued, footing.awaited = link != cython.NULL and footing.ready, 0
