"""The vehicle: turns a force into a move, and a solved move into the agent's new state."""

import cython
from cython.cimports.libc.math import exp
from cython.cimports.libc.string import memcpy
from cython.cimports.steering._engine.contacts import find_contacts
from cython.cimports.steering._engine.machine import atomic_add
from cython.cimports.steering._engine.mind import decide, prepare
from cython.cimports.steering._engine.state import (
    AWAKE,
    HEAPED,
    NOT_PLACED,
    SCRIPTED,
    STEERED,
    STOPPED,
    STUCK,
    TRAPPED,
    TURNED,
    AgentRef,
    Body,
    StateRef,
    Tick,
    TickRef,
)
from cython.cimports.steering._engine.vec import (
    Vec,
    capped,
    clamp,
    length,
    length2,
    rotation,
    scaled,
    unit,
    vec,
)
from cython.cimports.steering.space._neighbors import anyone_awake_near, stride_of
from cython.cimports.steering.space._walls import push_out, sieve_of, slide, step_out

from steering.limits import MAX_COORDINATE

EDGE_OF_WORLD = cython.declare(cython.double, MAX_COORDINATE)
# Share of top speed below which an agent that wants no speed stops dead.
STILL = cython.declare(cython.double, 0.005)
TURNS_FROM = cython.declare(cython.double, 0.05)  # share of top speed below which the facing holds
BRISK = cython.declare(cython.double, 50.0)  # radii a second; both shares are of no more than this
CREEP = cython.declare(cython.double, 0.1)  # share of top speed
STUCK_AFTER = cython.declare(cython.double, 3.0)  # seconds
ASLEEP = cython.declare(cython.double, -1.0)  # as a body's stride


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def pace(agent: AgentRef) -> float:
    return min(agent.max_speed, BRISK * agent.radius)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def integrate(tick: TickRef) -> Vec:
    """Return the velocity that the force leads to."""
    agent = tick.agent
    acceleration = scaled(tick.force + agent.push, 1 / agent.mass)
    if tick.drag > 0:
        kept = exp(-tick.drag * tick.dt)
        velocity = scaled(agent.velocity, kept) + scaled(acceleration, (1 - kept) / tick.drag)
    else:
        velocity = agent.velocity + scaled(acceleration, tick.dt)
    still = (STILL * pace(agent)) ** 2
    if length2(velocity) < still and agent.push == 0 and agent.coast == 0:
        if tick.desired == 0 or (not tick.driven and length2(tick.desired) < still):
            return 0
    return capped(velocity, agent.max_speed)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def propose(tick: TickRef, body: cython.pointer[Body]) -> cython.void:
    agent = tick.agent
    if agent.control != STEERED:
        # A scripted agent is expected to keep going, so that others clear its way in time.
        body.move[0] = scaled(agent.velocity, tick.dt)
        agent.intent = agent.velocity
        agent.status = STOPPED if agent.velocity == 0 else 0
        for place in range(agent.link_count):
            tick.rows[place].force = 0
        return
    decide(tick)
    body.move[0] = scaled(integrate(tick), tick.dt)
    if agent.solid and not agent.status & TRAPPED and find_contacts(tick):
        if tick.wall_count:
            # Those behind count on this move, so it must be one that the walls allow.
            body.move[0] = slide(
                cython.address(tick.sieve), agent.position, body.move[0], agent.radius
            )
        body.wall_count = 0
        for index in range(tick.wall_count):
            if tick.walls[index].gap < body.stride:
                body.walls[body.wall_count] = tick.walls[index]
                body.wall_count += 1
    if tick.watchful or agent.intent != 0 or agent.yielding > 0:
        agent.calm = 0


def think(state: StateRef, first: cython.int, end: cython.int) -> cython.void:
    """Give each agent in a range of slots the move that it would like to make."""
    tick = cython.declare(Tick)
    tick.dt = state.dt
    tick.marks = cython.NULL
    contacts = requests = 0
    for slot in range(first, end):
        state.events[slot] = state.requests[slot] = 0
        if state.buckets[slot] < 0:
            continue
        agent = cython.address(state.agents[slot])
        rank = state.ranks[slot]
        body = cython.address(state.bodies[rank])
        body.contact_count = 0
        if not (
            state.peers[rank].status & AWAKE
            or state.walls_changed
            or anyone_awake_near(state, rank, agent.sight)
        ):
            body.move[0] = body.move[1] = 0
            body.stride = ASLEEP
            continue
        body.stride = stride_of(agent, state.dt)
        prepare(cython.address(tick), state, agent, slot)
        propose(cython.address(tick), body)
        body.move[1] = body.move[0]
        # Rounded up, so that the next tick's first search covers the same request.
        agent.sight = tick.sight * (1 + 1e-6)
        agent.searched = min(tick.sight, tick.searched)
        state.events[slot] = tick.events
        contacts += body.contact_count
        if tick.request:
            state.requests[slot] = tick.request
            requests += 1
    atomic_add(cython.address(state.unresolved), contacts)
    atomic_add(cython.address(state.request_count), requests)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def against_walls(state: StateRef, agent: AgentRef, move: Vec) -> Vec:
    """Return the move that the walls allow, or demand."""
    sieve = sieve_of(state, agent)
    if agent.status & TRAPPED:
        return step_out(
            cython.address(sieve), agent.position, agent.radius, agent.max_speed * state.dt
        )
    if agent.wall_gap < agent.radius * (1 - 1e-3):
        freed = push_out(cython.address(sieve), agent.position, agent.radius)
        move = freed + slide(cython.address(sieve), agent.position + freed, move, agent.radius)
    return slide(cython.address(sieve), agent.position, move, agent.radius)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def turn(agent: AgentRef, velocity: Vec) -> cython.void:
    trail = agent.trail
    total = velocity + vec(trail[0] + trail[2], trail[1] + trail[3])
    trail[2], trail[3] = trail[0], trail[1]
    trail[0], trail[1] = velocity.real, velocity.imag
    if agent.status & TURNED:
        agent.facing = unit(agent.facing * rotation(agent.turn)) if agent.turn else agent.facing
    elif length2(total) > (3 * TURNS_FROM * pace(agent)) ** 2 + 1e-100:
        agent.facing = unit(total)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def becomes_stuck(agent: AgentRef, dt: float) -> cython.bint:
    progress = min(agent.radius, 0.25 * STUCK_AFTER * length(agent.intent))
    if agent.status & STOPPED or length2(agent.position - agent.anchor) >= progress * progress:
        agent.anchor = agent.position
        agent.stalled = 0
        return False
    before = agent.stalled
    agent.stalled += dt
    return before < STUCK_AFTER <= agent.stalled


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def move_one(state: StateRef, slot: cython.int, move: Vec) -> cython.void:
    agent = cython.address(state.agents[slot])
    before = agent.position
    facing = agent.facing
    if agent.control == STEERED:
        # A heap has no friction of its own, and would keep turning on rounding errors.
        if agent.status & HEAPED and agent.stalled > STUCK_AFTER:
            move = move if length(move) > CREEP * agent.max_speed * state.dt else 0
        distance = abs(move.real) + abs(move.imag)
        if agent.wall_gap < agent.radius + distance:
            move = against_walls(state, agent, move)
            distance = length(move)
        agent.wall_gap = max(0.0, agent.wall_gap - distance)
        velocity = capped(scaled(move, 1 / state.dt), agent.max_speed)
    else:
        agent.wall_gap = -1
        velocity = agent.velocity
        if agent.control != SCRIPTED or agent.placed != NOT_PLACED:
            move = 0
    agent.position = vec(
        clamp(before.real + move.real, -EDGE_OF_WORLD, EDGE_OF_WORLD),
        clamp(before.imag + move.imag, -EDGE_OF_WORLD, EDGE_OF_WORLD),
    )
    agent.moved = move != 0 or velocity != agent.velocity
    agent.velocity = velocity
    turn(agent, velocity)
    agent.moved |= agent.facing != facing
    agent.calm = 0 if agent.moved or velocity != 0 else min(agent.calm + state.dt, 60.0)
    agent.push = 0
    agent.placed = NOT_PLACED
    if agent.control != STEERED:
        agent.anchor = agent.position
    elif becomes_stuck(agent, state.dt):
        state.events[slot] |= STUCK


def move_all(state: StateRef, first: cython.int, end: cython.int) -> cython.void:
    """Carry out the solved moves of a range of slots."""
    events: cython.int = 0
    busy: cython.int = 0
    sights: cython.longlong = 0
    searched = cython.declare(cython.float)
    bits = cython.declare(cython.int)
    for slot in range(first, end):
        if state.buckets[slot] < 0:
            continue
        agent = cython.address(state.agents[slot])
        rank = state.ranks[slot]
        if state.bodies[rank].stride != ASLEEP:
            move_one(state, slot, state.bodies[rank].move[state.source])
            events += state.events[slot] != 0
            busy += 1
        # The bits of a float rise with its logarithm, so their mean is near the geometric mean.
        searched = max(agent.searched, 2 * agent.radius)
        memcpy(cython.address(bits), cython.address(searched), cython.sizeof(bits))
        sights += bits
    atomic_add(cython.address(state.event_count), events)
    atomic_add(cython.address(state.busy_count), busy)
    atomic_add(cython.address(state.sight_sum), sights)
