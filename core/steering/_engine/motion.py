"""The vehicle: turns a force into a move, and a solved move into the agent's new state."""

import cython
from cython.cimports.libc.math import exp
from cython.cimports.libc.string import memset
from cython.cimports.steering._engine.contacts import find_contacts
from cython.cimports.steering._engine.machine import atomic_add, claim, fetch
from cython.cimports.steering._engine.mind import decide, prepare
from cython.cimports.steering._engine.state import (
    AWAKE,
    HEAPED,
    HELD_UP,
    LANES,
    NOT_PLACED,
    ROUND_DOWN,
    ROW_BITS,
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
    row_at,
)
from cython.cimports.steering._engine.vec import (
    Vec,
    capped,
    clamp,
    full,
    length,
    length2,
    rotation,
    scaled,
    slim,
    unit,
    vec,
)
from cython.cimports.steering.space._neighbors import anyone_awake_near
from cython.cimports.steering.space._walls import push_out, sieve_of, slide, step_out

from steering.limits import MAX_COORDINATE

EDGE_OF_WORLD = cython.declare(cython.double, MAX_COORDINATE)
# Share of top speed below which an agent that wants no speed stops dead.
STILL = cython.declare(cython.double, 0.005)
TURNS_FROM = cython.declare(cython.double, 0.05)  # share of top speed below which the facing holds
BRISK = cython.declare(cython.double, 50.0)  # radii a second; both shares are of no more than this
STUCK_AFTER = cython.declare(cython.double, 3.0)  # seconds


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
    acceleration = scaled(tick.force + full(agent.push), 1 / agent.mass)
    if tick.drag > 0:
        kept = exp(-tick.drag * tick.dt)
        velocity = scaled(agent.velocity, kept) + scaled(acceleration, (1 - kept) / tick.drag)
    else:
        velocity = agent.velocity + scaled(acceleration, tick.dt)
    still = (STILL * pace(agent)) ** 2
    content: cython.bint = tick.desired == 0 or (not tick.driven and length2(tick.desired) < still)
    if length2(velocity) < still and content and full(agent.push) == 0 and agent.coast == 0:
        return 0
    return capped(velocity, agent.max_speed)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def propose(tick: TickRef, body: cython.pointer[Body]) -> cython.void:
    agent = tick.agent
    if agent.control != STEERED:
        # A scripted agent is expected to keep going, so that others clear its way in time.
        body.move[0] = body.move[1] = scaled(agent.velocity, tick.dt)
        agent.intent = slim(agent.velocity)
        agent.status = STOPPED if agent.velocity == 0 else 0
        for place in range(agent.link_count):
            tick.rows[place].force = 0
        return
    decide(tick)
    body.move[0] = body.move[1] = scaled(integrate(tick), tick.dt)
    if agent.solid and not agent.status & TRAPPED and find_contacts(tick):
        # Without friction, a heap that nothing settles would keep turning on rounding errors.
        body.sticks = agent.status & (HEAPED | HELD_UP) == HEAPED and agent.stalled > STUCK_AFTER
        if tick.wall_count:
            # Those behind count on this move, so it must be one that the walls allow.
            body.move[0] = body.move[1] = slide(
                cython.address(tick.sieve), agent.position, body.move[0], agent.radius
            )
        body.wall_count = 0
        for index in range(tick.wall_count):
            if tick.walls[index].gap < body.stride:
                tick.state.confines[tick.rank].walls[body.wall_count] = tick.walls[index]
                body.wall_count += 1
    if tick.watchful or full(agent.intent) != 0 or agent.yielding > 0:
        agent.calm = -1  # it stays awake, moving or not


@cython.inline
@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def fetch_agent(agent: AgentRef) -> cython.void:
    """The third line and the fifth hold settings, which other cores may keep their copies of."""
    claim(agent, 2)
    fetch(cython.address(agent.max_speed), 1)
    claim(cython.address(agent.height), 1)
    fetch(agent.links, 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def fetch_ahead(state: StateRef, rank: cython.int) -> cython.void:
    """Ranks lie in no order in memory. An agent is asked for first, and later its rows.

    Both must be there a block early, for a tally. Asked for in bursts, many would be dropped.
    """
    far: cython.int = rank + 2 * LANES + 4
    near: cython.int = rank + LANES + 8
    if far < state.count and state.peers[far].status & AWAKE:
        fetch_agent(state.agents + state.order[far])
        fetch(state.peers + far + LANES, 1)
        fetch(state.order + far + 2 * LANES, 1)
    if near < state.count and state.peers[near].status & AWAKE:
        agent = cython.address(state.agents[state.order[near]])
        for place in range(agent.link_count):
            row = cython.cast(cython.p_char, row_at(state, agent.links[place]))
            size = state.kinds[agent.links[place] >> ROW_BITS].size
            claim(row, 1)
            claim(row + size - 1, 1)
            if size > 72:  # or else it lies in two lines
                claim(row + 64, 2)


def think(subject: cython.p_void, first: cython.int, end: cython.int) -> cython.void:
    """Let a range of ranks think. Those that can touch nobody also move at once.

    That spares a second trip to memory, and nobody notices: others read what was published.
    """
    state = cython.cast(StateRef, subject)
    tick = cython.declare(Tick)
    tick.dt = state.dt
    tick.marks = cython.NULL
    tick.waypoint = 0
    busy: cython.int = 0
    touching: cython.int = 0
    for rank in range(first, end):
        if rank % LANES == 0:
            memset(tick.tallied, 0, cython.sizeof(tick.tallied))
        fetch_ahead(state, rank)
        body = cython.address(state.bodies[rank])
        body.contact_count = state.has_contacts[rank] = 0
        stirs: cython.bint = state.peers[rank].status & AWAKE or state.walls_changed
        if not (stirs or anyone_awake_near(state, rank, body.stride)):
            body.move[0] = body.move[1] = 0
            continue
        busy += 1
        slot = state.order[rank]
        agent = cython.address(state.agents[slot])
        prepare(cython.address(tick), state, agent, rank)
        propose(cython.address(tick), body)
        # Rounded up, so that the next tick's first search covers the same request.
        agent.sight = tick.sight * (1 + 1e-6)
        agent.searched = max(min(tick.sight, tick.searched), tick.tally_range)
        if tick.events:
            state.events[slot] = tick.events
            state.waypoints[slot] = tick.waypoint
            atomic_add(cython.address(state.event_count), 1)
        if tick.request:
            state.requests[slot] = tick.request
            atomic_add(cython.address(state.request_count), 1)
        if body.contact_count:
            state.has_contacts[rank] = True
            touching += 1
        else:
            move_one(state, slot, body.move[0])
    atomic_add(cython.address(state.busy_count), busy)
    atomic_add(cython.address(state.touching_count), touching)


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
    total = velocity + full(agent.trail[0]) + full(agent.trail[1])
    agent.trail[1] = agent.trail[0]
    agent.trail[0] = slim(velocity)
    if agent.status & TURNED:
        agent.facing = unit(agent.facing * rotation(agent.turn)) if agent.turn else agent.facing
    elif length2(total) > (3 * TURNS_FROM * pace(agent)) ** 2 + 1e-100:
        agent.facing = unit(total)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def becomes_stuck(agent: AgentRef, dt: float) -> cython.bint:
    progress2 = min(agent.radius**2, (0.25 * STUCK_AFTER) ** 2 * length2(full(agent.intent)))
    if agent.status & STOPPED or length2(agent.position - agent.anchor) >= progress2:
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
        distance = abs(move.real) + abs(move.imag)
        if agent.wall_gap < agent.radius + distance:
            move = against_walls(state, agent, move)
            distance = length(move)
        agent.wall_gap = max(0.0, agent.wall_gap - distance) * ROUND_DOWN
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
    stirred: cython.bint = velocity != 0 or agent.velocity != 0 or move != 0 or agent.calm < 0
    agent.velocity = velocity
    turn(agent, velocity)
    agent.calm = 0 if stirred or agent.facing != facing else min(agent.calm + state.dt, 60.0)
    agent.push = slim(0)
    agent.placed = NOT_PLACED
    if agent.control != STEERED:
        agent.anchor = agent.position
    elif becomes_stuck(agent, state.dt):
        state.events[slot] |= STUCK
        atomic_add(cython.address(state.event_count), 1)


def move_touching(subject: cython.p_void, first: cython.int, end: cython.int) -> cython.void:
    """Carry out the solved moves of a range of `state.touching`."""
    state = cython.cast(StateRef, subject)
    for index in range(first, end):
        fetch_agent(state.agents + state.order[state.touching[min(index + 6, end - 1)]])
        rank = state.touching[index]
        move_one(state, state.order[rank], state.bodies[rank].move[state.source])
