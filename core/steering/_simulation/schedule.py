"""The order of work in a tick: which agents think, when they move, and what is fetched ahead."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.libc.string import memset
from cython.cimports.steering._locomotion.contacts import find_contacts, solve_contacts
from cython.cimports.steering._locomotion.impulses import take_knock_off
from cython.cimports.steering._locomotion.moves import carry_out, propose_move
from cython.cimports.steering._locomotion.shuffling import hold_to_shuffle
from cython.cimports.steering._math.checks import ensure
from cython.cimports.steering._math.machine import atomic_add, claim, fetch
from cython.cimports.steering._math.vector import IN_AIR, ZERO, Vec, manhattan, pack, unpack
from cython.cimports.steering._simulation.cadence import decide_or_carry_on, drop_decision
from cython.cimports.steering._simulation.indexing import anyone_awake_near, build_index
from cython.cimports.steering._simulation.mesh_steps import (
    after_moving,
    before_thinking,
    fetch_footing,
    fetch_route,
    move_on_link,
)
from cython.cimports.steering._simulation.mind import aim_in_place, decide, prepare
from cython.cimports.steering._simulation.threads import run_job
from cython.cimports.steering._spatial.cells import LANES
from cython.cimports.steering._steering.arrival import feel_rivals, is_wedged_in_heap, note_script
from cython.cimports.steering._steering.context import CADENCE, Context, SteeringContext
from cython.cimports.steering._steering.jams import becomes_stuck, clear_the_way
from cython.cimports.steering._steering.state import STUCK, Body, StateRef, Totals, agent_at
from cython.cimports.steering._steering.tuning import BRISK_TURN, JOSTLE_GAP
from cython.cimports.steering._storage.agent import CROSSING, IMMOVABLE, SCRIPTED, STEERED, AgentRef
from cython.cimports.steering._storage.rows import kind_at, row_at
from cython.cimports.steering._storage.status import AWAKE, GIVES_WAY, SLOWED, SOLID, STOPPED

from steering._kernel import inline_kernel, kernel

MOVE_AHEAD: Final[int] = 6  # agents whose memory is asked for before they are moved
LONGEST_CALM: Final[float] = 60.0  # seconds; a float that grew for ever would stop counting


@inline_kernel
def fetch_agent(agent: AgentRef) -> void:
    """The third line and the fifth hold settings, which other cores may keep their copies of."""
    lines = cython.cast(cython.p_char, agent)
    if IN_AIR:
        claim(lines, 7)
        return
    claim(lines, 2)
    fetch(lines + 2 * 64, 1)
    claim(lines + 3 * 64, 1)
    fetch(lines + 4 * 64, 1)


@kernel
def fetch_ahead(state: StateRef, rank: cython.int) -> void:
    """Ranks lie in no order in memory. An agent is asked for first, and later its rows.

    Both must be there a block early, for neighbour sums. Asked for in bursts, many are dropped.
    """
    far: cython.int = rank + 2 * LANES + 4
    near: cython.int = rank + LANES + 8
    if far < state.grid.count and state.peers[far].status & AWAKE:
        fetch_agent(agent_at(state, far))
        if (
            state.peers[far].status & (SLOWED | GIVES_WAY | STOPPED)
            and state.peers[far].status & SOLID
        ):
            claim(cython.cast(cython.p_char, agent_at(state, far)) + 5 * 64, 1)
        fetch(state.peers + far + LANES, 1)
        fetch(state.grid.slots + far + 2 * LANES, 1)
    if near < state.grid.count and state.peers[near].status & AWAKE:
        agent = agent_at(state, near)
        fetch_footing(state, agent)
        lone: cython.int = state.lone_rows[state.grid.slots[near]] - 1
        if 0 <= lone < agent.behavior_count and kind_at(state.tables, agent, lone).phase == CADENCE:
            claim(row_at(state.tables, agent, lone), 3)
            return
        for place in range(agent.behavior_count):
            row = cython.cast(cython.p_char, row_at(state.tables, agent, place))
            kind = kind_at(state.tables, agent, place)
            claim(row, 1)
            claim(row + kind.size - 1, 1)
            if kind.size > 72:  # or else it lies in two lines
                claim(row + 64, 1)
            fetch_route(state.tables, agent, place)


@kernel
def propose(context: Context, body: pointer[Body]) -> Vec:
    """Return the move that the agent wants, and fill in its body."""
    agent = context.agent
    if agent.control != STEERED:
        agent.avoids = agent.alarm = body.turns = body.wheeled = False
        body.turn_rate = 1e30 if agent.control == SCRIPTED else BRISK_TURN
        if context.orders[CADENCE]:
            drop_decision(context)
    if agent.control == CROSSING:
        move = move_on_link(context)
        body.move[0] = body.move[1] = pack(move)
        return move
    if agent.control != STEERED:
        # A scripted agent is expected to keep going, so that others clear its way in time.
        move = agent.velocity * context.dt
        body.move[0] = body.move[1] = pack(move)
        agent.preferred = pack(agent.velocity)
        note_script(agent)
        clear_the_way(agent, agent.velocity != ZERO)
        for place in range(agent.behavior_count):
            context.rows[place].force = ZERO
        if agent.control == IMMOVABLE and agent.behavior_count:
            aim_in_place(context)
            body.turns, body.turn = context.intent.turns, context.intent.turn
            agent.calm = -1 if context.stays_awake else agent.calm
        return move
    if agent.knocked:
        take_knock_off(agent)
    if context.orders[CADENCE]:
        decide_or_carry_on(context)
    else:
        decide(context)
    agent.avoids, agent.alarm = context.intent.avoids, context.intent.alarm
    move = propose_move(context, body)
    if agent.solid and not body.trapped:
        gap = find_contacts(context)
        if gap < JOSTLE_GAP * agent.radius and context.intent.has_goal and not context.carries_on:
            feel_rivals(context)
        move = hold_to_shuffle(context, body, move, gap)
        # Without friction, such a heap would keep turning on rounding errors.
        body.sticks = body.contact_count and is_wedged_in_heap(agent)
    if context.stays_awake or unpack(agent.preferred) != ZERO or agent.yielding > 0:
        agent.calm = -1  # it stays awake, moving or not
    return move


@kernel
def finish(state: StateRef, rank: cython.int, move: Vec) -> void:
    """Carry out an agent's move, and note what has come of it."""
    agent, slot = agent_at(state, rank), state.grid.slots[rank]
    ensure(manhattan(move) < 1e300)  # also not a NaN
    changed: bint = carry_out(state, agent, state.bodies + rank, move)
    agent.calm = 0 if changed or agent.calm < 0 else min(agent.calm + state.dt, LONGEST_CALM)
    if agent.control != STEERED:
        agent.anchor = agent.position
    elif becomes_stuck(agent, state.dt):
        state.events[slot] |= STUCK
        atomic_add(state.totals.events, 1)


@inline_kernel
def hand_in(context: Context) -> void:
    """Keep what must outlast the context."""
    state, agent = context.state, context.agent
    if not context.carries_on:
        # Rounded up, so that the next tick's first search covers the same request.
        agent.sight = context.sight * (1 + 1e-6)
        agent.searched = max(min(context.sight, context.near.searched), context.summed_range)
    if context.events:
        state.events[context.slot] = context.events
        state.waypoints[context.slot] = context.waypoint
        atomic_add(state.totals.events, 1)
    if context.request:
        state.requests[context.slot] = context.request
        atomic_add(state.totals.requests, 1)


@kernel
def think(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    """Let a range of ranks think. Those that can touch nobody also move at once.

    That spares a second trip to memory, and nobody notices: others read what was published.
    """
    state = cython.cast(StateRef, subject)
    context = declare(SteeringContext[1])
    context.dt = state.dt
    context.marks = cython.NULL
    context.waypoint = 0
    # A row may keep a copy of the intent, whose padding would then get into snapshots.
    memset(cython.address(context.intent), 0, cython.sizeof(context.intent))
    busy: cython.int = 0
    touching: cython.int = 0
    for rank in range(first, end):
        if rank % LANES == 0:
            memset(context.summed, 0, cython.sizeof(context.summed))
        fetch_ahead(state, rank)
        body = state.bodies + rank
        body.contact_count = body.crowded = state.has_contacts[rank] = 0
        awake: bint = state.peers[rank].status & AWAKE or state.walls_changed
        if not (awake or anyone_awake_near(state, rank, body.stride)):
            body.move[0] = body.move[1] = pack(ZERO)
            continue
        busy += 1
        prepare(context, state, agent_at(state, rank), rank)
        move = propose(context, body)
        hand_in(context)
        if body.contact_count:
            state.has_contacts[rank] = True
            touching += 1
        else:
            finish(state, rank, move)
    atomic_add(state.totals.busy, busy)
    atomic_add(state.totals.touching, touching)


@kernel
def move_touching(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    """Carry out the solved moves of a range of `state.touching`."""
    state = cython.cast(StateRef, subject)
    for index in range(first, end):
        fetch_agent(agent_at(state, state.touching[min(index + MOVE_AHEAD, end - 1)]))
        rank = state.touching[index]
        finish(state, rank, unpack(state.bodies[rank].move[state.source]))


@kernel
def run_tick(state: StateRef, threads: cython.int) -> void:
    """Advance all agents by `state.dt`."""
    memset(state.events, 0, state.tables.slot_count)
    memset(state.requests, 0, state.tables.slot_count)
    state.totals = Totals(0, 0, 0, 0, 0, 0)
    state.source = 0
    before_thinking(state, threads)
    build_index(state, threads)
    run_job(think, state, state.grid.count, threads)
    solve_contacts(state, run_job, threads)
    run_job(move_touching, state, state.totals.touching, threads)
    after_moving(state, threads)
