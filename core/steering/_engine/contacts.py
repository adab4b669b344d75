"""Changes the moves of a tick so that solid bodies do not end up overlapping.

Every pass reads the moves of the pass before, so agents can be solved in any order. The first
passes share each conflict between both bodies, which is how one pushes another. If that leaves
conflicts, later passes make each body give up its own approach, which always ends them.
"""

import cython
from cython.cimports.libc.math import sqrt
from cython.cimports.steering._engine.crowd import duty, is_nearer, same_goal
from cython.cimports.steering._engine.machine import atomic_add
from cython.cimports.steering._engine.pool import run
from cython.cimports.steering._engine.state import (
    HEAPED,
    JOSTLED,
    MAX_CONTACTS,
    ROW_BITS,
    SOLID,
    STOPPED,
    StateRef,
    TickRef,
)
from cython.cimports.steering._engine.vec import (
    Vec,
    capped,
    clamp,
    dot,
    length,
    length2,
    rotation,
    scaled,
    unit,
    vec,
)
from cython.cimports.steering.space._grid import stride_of
from cython.cimports.steering.space._neighbors import look

GOLDEN_ANGLE = cython.declare(cython.double, 2.399963229728653)
WHOLE = cython.declare(cython.double, 128.0)  # a share of giving way, as it is stored
# Overlaps, as shares of the summed radii:
SLOP = cython.declare(cython.double, 0.01)  # is left alone, so that a packed crowd can rest
SKIN = cython.declare(cython.double, 0.03)  # from here an agent slips past instead of pressing
CORE = cython.declare(cython.double, 0.07)  # from here it stops
# From here the bodies were placed in each other, and must be free to untangle.
BURIED = cython.declare(cython.double, 0.15)
CREEP = cython.declare(cython.double, 0.1)  # share of its stride below which a body may stick
EASE_TIME = cython.declare(cython.double, 0.1)  # seconds in which most of an overlap is eased out
# The stages, and their passes at 60 ticks a second:
PUSH = cython.declare(cython.int, 0)
SLIP = cython.declare(cython.int, 1)
LAST_RESORT = cython.declare(cython.int, 3)
PUSH_PASSES = cython.declare(cython.int, 4)
SLIP_PASSES = cython.declare(cython.int, 3)
STOP_PASSES = cython.declare(cython.int, 6)


def parting(state: StateRef, rank: cython.int, other: cython.int) -> Vec:
    """Return the direction in which an agent leaves another that is on the very same spot."""
    own = rotation(GOLDEN_ANGLE * state.peers[rank].slot)
    return unit(own - rotation(GOLDEN_ANGLE * state.peers[other].slot))


def find_contacts(tick: TickRef) -> cython.int:
    """List the bodies that the agent may touch in this tick; of many, the most pressing."""
    state = tick.state
    agent = tick.agent
    body = cython.address(state.bodies[tick.rank])
    rooms = cython.declare(cython.double[MAX_CONTACTS])
    body.stride = stride_of(agent, tick.dt)
    reach = agent.radius + body.stride
    farthest = look(tick, reach + state.reach)
    count: cython.int = 0
    for index in range(tick.near_count):
        if tick.near_distance2[index] > farthest:
            continue
        other = tick.near[index]
        peer = cython.address(state.peers[other])
        distance = sqrt(tick.near_distance2[index])
        room = distance - agent.radius - peer.radius
        if room < min(2 * body.stride, 0.2 * agent.radius) and same_goal(tick, other):
            agent.status |= JOSTLED
            if peer.status & (STOPPED | HEAPED) and is_nearer(tick, other):
                agent.status |= HEAPED
        if (
            not peer.status & SOLID
            or room > 2 * body.stride + length(state.velocities[other]) * tick.dt
        ):
            continue
        offset = state.spots[other] - agent.position
        room -= dot(body.move[0] - scaled(state.velocities[other], tick.dt), offset) / (
            distance + 1e-100
        )
        place = count
        if count < MAX_CONTACTS:
            count += 1
        else:
            place = 0
            for kept in range(1, MAX_CONTACTS):
                place = kept if rooms[kept] > rooms[place] else place
            if room >= rooms[place]:
                continue
        share = duty(tick, other)
        share = peer.mass / (peer.mass + agent.mass) if share == 0.5 else share
        rooms[place] = room
        state.confines[tick.rank].contacts[place] = (
            cython.cast(cython.uint, share * WHOLE + 0.5) << ROW_BITS | other
        )
    body.contact_count = count
    return count


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def passes_clear(offset: Vec, relative: Vec, distance: float) -> cython.bint:
    """Return whether a move that closes on another body still stays `distance` from it."""
    moment = clamp(-dot(offset, relative) / (length2(relative) + 1e-200), 0, 1)
    return length2(offset + scaled(relative, moment)) >= distance * distance


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def along_walls(state: StateRef, rank: cython.int, move: Vec) -> Vec:
    body = cython.address(state.bodies[rank])
    walls = state.confines[rank].walls
    for index in range(body.wall_count):
        normal = vec(walls[index].x, walls[index].y)
        move += scaled(normal, max(0.0, -dot(move, normal) - max(0.0, walls[index].gap)))
    if body.wall_count == 2:
        approach = -dot(move, vec(walls[0].x, walls[0].y))
        room = max(0.0, walls[0].gap) + 1e-6 * body.stride
        if approach > room:
            move = scaled(move, room / approach)
    return move


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def pushed(state: StateRef, rank: cython.int) -> Vec:
    body = cython.address(state.bodies[rank])
    move = body.move[state.source]
    ease = state.dt / (EASE_TIME + state.dt)
    total = vec(0, 0)
    shares = 0.0
    for index in range(body.contact_count):
        other = state.confines[rank].contacts[index] & ((1 << ROW_BITS) - 1)
        offset = state.spots[rank] - state.spots[other]
        radii = state.peers[rank].radius + state.peers[other].radius
        distance = length(offset)
        normal = (
            scaled(offset, 1 / distance) if distance > 1e-9 * radii else parting(state, rank, other)
        )
        relative = move - state.bodies[other].move[state.source]
        gap = distance - radii
        allowed = gap if gap > 0 else min(0.0, gap + SLOP * radii) * ease
        excess = -dot(relative, normal) - allowed
        if excess > 1e-6 * radii and not (gap > 0 and passes_clear(offset, relative, radii)):
            share = (state.confines[rank].contacts[index] >> ROW_BITS) / WHOLE
            total += scaled(normal, excess * share)
            shares += share
    if shares == 0:
        return move
    return along_walls(state, rank, capped(move + scaled(total, 1 / max(1.0, shares)), body.stride))


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def held_back(state: StateRef, rank: cython.int, stage: cython.int) -> Vec:
    body = cython.address(state.bodies[rank])
    move = body.move[state.source]
    kept = 1.0
    for index in range(body.contact_count):
        other = state.confines[rank].contacts[index] & ((1 << ROW_BITS) - 1)
        offset = state.spots[rank] - state.spots[other]
        if dot(move, offset) >= 0:
            continue
        radii = state.peers[rank].radius + state.peers[other].radius
        distance = length(offset)
        normal = scaled(offset, 1 / (distance + 1e-100))
        theirs = state.bodies[other].move[state.source]
        if stage == LAST_RESORT and dot(theirs, normal) < 0:
            theirs = 0  # it cannot count on the other's retreat, which may be cut as well
        least = min(distance, (1 - (SKIN if stage == SLIP else CORE)) * radii)
        # The tolerance ends the passes. It must not let a pressed pair creep ever deeper.
        tolerance = radii * (1e-4 if distance > (0.995 - CORE) * radii else 1e-9)
        own = -dot(move, normal)
        excess = own + dot(theirs, normal) - (distance - least)
        if excess <= tolerance or distance < (1 - BURIED) * radii or own <= 0:
            continue
        if not passes_clear(offset, move - theirs, least - tolerance):
            part = min(1.0, excess / (own + max(0.0, dot(theirs, normal))))
            if stage == SLIP:
                move = along_walls(state, rank, move + scaled(normal, own * part))
            else:
                kept = min(kept, 1 - part)
    return scaled(move, kept)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def solve_range(subject: cython.p_void, first: cython.int, end: cython.int) -> cython.void:
    state = cython.cast(StateRef, subject)
    changed: cython.int = 0
    for index in range(first, end):
        rank = state.touching[index]
        body = cython.address(state.bodies[rank])
        stage = state.solver_stage
        move = pushed(state, rank) if stage == PUSH else held_back(state, rank, stage)
        if body.sticks and length2(move) < (CREEP * body.stride) ** 2:
            move = 0
        changed += move != body.move[state.source]
        body.move[1 - state.source] = move
    atomic_add(cython.address(state.unresolved), changed)


def solve_contacts(state: StateRef, threads: cython.int) -> cython.void:
    """List the bodies that have contacts, and leave their final moves in `move[state.source]`."""
    count: cython.int = 0
    touching, has_contacts = state.touching, state.has_contacts
    for rank in range(state.count if state.touching_count else 0):
        touching[count] = rank
        count += has_contacts[rank]
    state.unresolved = count
    # Steering presses harder in a longer tick, which also leaves more time to answer it.
    effort = cython.cast(cython.int, clamp(60 * state.dt + 0.5, 1, 4))
    passes: cython.int[4] = [PUSH_PASSES * effort, SLIP_PASSES * effort, STOP_PASSES, 1]
    for stage in range(4):
        state.solver_stage = stage
        for _ in range(passes[stage]):
            # Each stage allows more than the one before, so one idle pass ends them all.
            if not state.unresolved:
                return
            state.unresolved = 0
            run(solve_range, state, count, threads)
            state.source = 1 - state.source
