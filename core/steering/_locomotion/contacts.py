"""Changes the moves of a tick so that solid bodies do not end up overlapping.

Every pass reads the moves of the pass before, so agents can be solved in any order. The first
passes share each conflict between both bodies, which is how one pushes another. If that leaves
conflicts, later passes make each body give up its own approach, which always ends them.
"""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._locomotion.moves import meet_walls
from cython.cimports.steering._math.machine import Runner, atomic_add
from cython.cimports.steering._math.scalar import TINY, TINY2, clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    dot,
    length,
    length2,
    pack,
    unpack,
    vec,
    x_of,
)
from cython.cimports.steering._spatial.boxes import WallGap
from cython.cimports.steering._spatial.edges import QueryFilter
from cython.cimports.steering._spatial.walls import has_third_wall
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import look_past, offset_to, select_walls
from cython.cimports.steering._steering.precedence import duty, parting
from cython.cimports.steering._steering.state import (
    ALONG_FACING,
    ALONG_X,
    ANY_WAY,
    HEMMED_IN,
    MAX_CONTACTS,
    MAX_PLANES,
    Body,
    Plane,
    StateRef,
    agent_at,
    other_of,
)
from cython.cimports.steering._storage.agent import stride_of
from cython.cimports.steering._storage.rows import ROW_BITS
from cython.cimports.steering._storage.status import SOLID

from steering._kernel import inline_kernel, kernel

WHOLE: Final[float] = 128.0  # a share of giving way, as it is stored
# Overlaps, as shares of the summed radii:
SLOP: Final[float] = 0.01  # is left alone, so that a packed crowd can rest
SKIN: Final[float] = 0.03  # from here an agent slips past instead of pressing
CORE: Final[float] = 0.07  # from here it stops
BURIED: Final[float] = 0.15  # from here the bodies were placed in each other, and must untangle
CREEP: Final[float] = 0.1  # share of its stride below which a body may stick
EASE_TIME: Final[float] = 0.1  # seconds in which most of an overlap is eased out
# The solver's steps:
PUSH: Final[int] = 0
SLIP: Final[int] = 1
LAST_RESORT: Final[int] = 3
# Passes of the first three at 60 ticks a second. A push travels one body further in each.
PUSH_PASSES: Final[int] = 4
SLIP_PASSES: Final[int] = 3
STOP_PASSES: Final[int] = 6


@inline_kernel
def share_of(contact: cython.uint) -> float:
    return (contact >> ROW_BITS) / WHOLE


@kernel
def list_bodies(context: Context, body: pointer[Body], contacts: cython.p_uint) -> float:
    """List the bodies that the agent may touch in this tick; of many, the most pressing."""
    state, agent = context.state, context.agent
    rooms = declare(cython.double[MAX_CONTACTS])
    farthest = look_past(context, agent.radius + body.stride)
    count: cython.int = 0
    closest = 1e300
    for index in range(context.near.count):
        if context.near.distances2[index] > farthest:
            continue
        other = context.near.ranks[index]
        peer, velocity = state.peers + other, unpack(state.velocities[other])
        distance = sqrt(context.near.distances2[index])
        room = distance - agent.radius - peer.radius
        closest = min(closest, room)
        if not peer.status & SOLID or room > 2 * body.stride + length(velocity) * context.dt:
            continue
        closing = unpack(body.move[0]) - velocity * context.dt
        room -= dot(closing, offset_to(context, other)) / (distance + TINY)
        place = count
        if count < MAX_CONTACTS:
            count += 1
        else:
            place = 0
            for kept in range(1, MAX_CONTACTS):
                place = kept if rooms[kept] > rooms[place] else place
            if room >= rooms[place]:
                continue
        share = duty(context, other)
        share = peer.mass / (peer.mass + agent.mass) if share == 0.5 else share
        rooms[place] = room
        contacts[place] = cython.cast(cython.uint, share * WHOLE + 0.5) << ROW_BITS | other
    body.contact_count = count
    return closest


@kernel
def is_hemmed_in(context: Context, stride: float) -> bint:
    """Return whether the agent can reach a wall beside the two that it knows."""
    agent = context.agent
    first = WallGap(context.walls[0].gap + agent.radius, unpack(context.walls[0].normal))
    second = WallGap(context.walls[1].gap + agent.radius, unpack(context.walls[1].normal))
    return has_third_wall(context.filter, agent.position, agent.radius + stride, first, second)


@kernel
def find_contacts(context: Context) -> float:
    """Fill the agent's contact set, given its move. Returns the gap to its closest neighbour."""
    agent = context.agent
    body, touched = context.state.bodies + context.rank, context.state.contact_sets + context.rank
    body.stride = stride_of(agent, context.dt)
    closest = list_bodies(context, body, touched.contacts)
    body.wall_count = 0
    if not (body.contact_count and context.wall_count):
        return closest
    # Those behind count on this move, so it must be one that the walls allow.
    move = meet_walls(context.filter, agent, body, agent.position, unpack(body.move[0]))
    body.move[0] = body.move[1] = pack(move)
    for index in range(context.wall_count):
        if context.walls[index].gap < body.stride:
            touched.walls[body.wall_count] = context.walls[index]
            body.wall_count += 1
    if body.wall_count == MAX_PLANES and is_hemmed_in(context, body.stride):
        body.wall_count = HEMMED_IN
    return closest


@kernel
def passes_clear(offset: Vec, relative: Vec, distance: float) -> bint:
    """Return whether a move that closes on another body still stays `distance` from it."""
    moment = clamp(-dot(offset, relative) / (length2(relative) + TINY2), 0, 1)
    return length2(offset + relative * moment) >= distance * distance


@kernel
def within_all_walls(state: StateRef, rank: cython.int, move: Vec) -> Vec:
    agent, walls = agent_at(state, rank), declare(QueryFilter[1])
    select_walls(walls, state, agent)
    return meet_walls(walls, agent, state.bodies + rank, agent.position, move)


@kernel
def along_walls(state: StateRef, rank: cython.int, move: Vec) -> Vec:
    body = state.bodies + rank
    if body.wall_count == HEMMED_IN:
        return within_all_walls(state, rank, move)
    walls: pointer[Plane] = state.contact_sets[rank].walls
    for index in range(body.wall_count):
        normal = unpack(walls[index].normal)
        move += normal * max(0.0, -dot(move, normal) - max(0.0, walls[index].gap))
    if body.wall_count == 2:
        approach = -dot(move, unpack(walls[0].normal))
        room = max(0.0, walls[0].gap) + 1e-6 * body.stride
        if approach > room:
            move = move * (room / approach)
    return move


@kernel
def along_facing(state: StateRef, rank: cython.int, move: Vec) -> Vec:
    """Like `along_walls`, for a body that rolls, and so stops at them."""
    body = state.bodies + rank
    move = unpack(body.facing) * dot(move, unpack(body.facing))
    if body.wall_count == HEMMED_IN:
        return within_all_walls(state, rank, move)
    for index in range(body.wall_count):
        wall = state.contact_sets[rank].walls[index]
        approach, room = -dot(move, unpack(wall.normal)), max(0.0, wall.gap)
        if approach > room:
            move = move * (room / approach)
    return move


@kernel
def pushed(state: StateRef, rank: cython.int, pinned: pointer[bint]) -> Vec:
    """Return the body's move after its share of each conflict.

    It is `pinned` if it has any, since walls or its top speed may keep it from doing its share.
    """
    body = state.bodies + rank
    move = unpack(body.move[state.source])
    ease = state.dt / (EASE_TIME + state.dt)
    total = ZERO
    shares = 0.0
    for index in range(body.contact_count):
        contact = state.contact_sets[rank].contacts[index]
        other = other_of(contact)
        offset = state.grid.positions[rank] - state.grid.positions[other]
        radii = state.peers[rank].radius + state.peers[other].radius
        distance = length(offset)
        apart: bint = distance > 1e-9 * radii
        normal = offset * (1 / distance) if apart else parting(state, rank, other)
        relative = move - unpack(state.bodies[other].move[state.source])
        gap = distance - radii
        allowed = gap if gap > 0 else min(0.0, gap + SLOP * radii) * ease
        excess = -dot(relative, normal) - allowed
        if excess > 1e-6 * radii and not (gap > 0 and passes_clear(offset, relative, radii)):
            total += normal * (excess * share_of(contact))
            shares += share_of(contact)
    if shares == 0:
        return move
    pinned[0] = True
    if body.freedom == ALONG_X:
        total = vec(x_of(total), 0)
    move = capped(move + total * (1 / max(1.0, shares)), body.stride)
    if body.freedom == ALONG_FACING:
        return along_facing(state, rank, move)
    return along_walls(state, rank, move)


@kernel
def held_back(state: StateRef, rank: cython.int, step: cython.int) -> Vec:
    """Return the body's move without the part that would press too deep into others."""
    body = state.bodies + rank
    move = unpack(body.move[state.source])
    kept = 1.0
    for index in range(body.contact_count):
        other = other_of(state.contact_sets[rank].contacts[index])
        offset = state.grid.positions[rank] - state.grid.positions[other]
        if dot(move, offset) >= 0:
            continue
        radii = state.peers[rank].radius + state.peers[other].radius
        distance = length(offset)
        normal = offset * (1 / (distance + TINY))
        theirs = unpack(state.bodies[other].move[state.source])
        if step == LAST_RESORT and dot(theirs, normal) < 0:
            theirs = ZERO  # it cannot count on the other's retreat, which may be cut as well
        least = min(distance, (1 - (SKIN if step == SLIP else CORE)) * radii)
        # The tolerance ends the passes. It must not let a pressed pair creep ever deeper.
        tolerance = radii * (1e-4 if distance > (0.995 - CORE) * radii else 1e-9)
        own = -dot(move, normal)
        excess = own + dot(theirs, normal) - (distance - least)
        if excess <= tolerance or distance < (1 - BURIED) * radii or own <= 0:
            continue
        if not passes_clear(offset, move - theirs, least - tolerance):
            part = min(1.0, excess / (own + max(0.0, dot(theirs, normal))))
            if step == SLIP and body.freedom == ANY_WAY:
                move = along_walls(state, rank, move + normal * (own * part))
            else:
                kept = min(kept, 1 - part)
    return move * kept


@kernel
def solve_range(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    state = cython.cast(StateRef, subject)
    step = state.solver_step
    changed: cython.int = 0
    pinned = declare(bint[1])
    for index in range(first, end):
        rank = state.touching[index]
        body = state.bodies + rank
        pinned[0] = False
        move = pushed(state, rank, pinned) if step == PUSH else held_back(state, rank, step)
        if body.sticks and length2(move) < (CREEP * body.stride) ** 2:
            move = ZERO
        changed += unpack(pack(move)) != unpack(body.move[state.source]) or pinned[0]
        body.move[1 - state.source] = pack(move)
    atomic_add(state.totals.unresolved, changed)


@kernel
def solve_contacts(state: StateRef, run: Runner, threads: cython.int) -> void:
    """List the bodies that have contacts, and leave their final moves in `move[state.source]`."""
    count: cython.int = 0
    touching, has_contacts = state.touching, state.has_contacts
    for rank in range(state.grid.count if state.totals.touching else 0):
        touching[count] = rank
        count += has_contacts[rank]
    state.totals.unresolved = count
    # Steering presses harder in a longer tick, which also leaves more time to answer it.
    effort = cython.cast(cython.int, clamp(60 * state.dt + 0.5, 1, 4))
    passes: cython.int[4] = [PUSH_PASSES * effort, SLIP_PASSES * effort, STOP_PASSES, 1]
    for step in range(LAST_RESORT + 1):
        state.solver_step = step
        for _ in range(passes[step]):
            # Each step allows more than the one before, so one idle pass ends them all.
            if not state.totals.unresolved:
                return
            state.totals.unresolved = 0
            run(solve_range, state, count, threads)
            state.source = 1 - state.source
