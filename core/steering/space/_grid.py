"""Builds the neighbour grid: unbounded, and sorted anew by counting on every tick."""

import cython
from cython.cimports.libc.string import memcpy, memset
from cython.cimports.steering._engine.machine import atomic_add, fetch
from cython.cimports.steering._engine.pool import run
from cython.cimports.steering._engine.state import (
    AWAKE,
    FIXED,
    IMMOVABLE,
    MAX_GIANTS,
    NOT_PLACED,
    PLACED,
    SOLID,
    STEERED,
    AgentRef,
    StateRef,
)
from cython.cimports.steering._engine.vec import full, scaled, slim, unit
from cython.cimports.steering.space._grid import bucket_of, cell_of

SLEEP_AFTER = cython.declare(cython.double, 0.5)  # seconds of calm
AHEAD = cython.declare(cython.int, 12)  # agents whose memory is asked for in advance


def stride_of(agent: AgentRef, dt: float) -> float:
    """Return the farthest that the agent can move in this tick, pushed or not."""
    speed = abs(agent.velocity.real) + abs(agent.velocity.imag)
    if agent.control != STEERED:
        return speed * dt
    force = agent.max_force + abs(agent.push.x) + abs(agent.push.y)
    return min(agent.max_speed * dt, (speed + force / agent.mass * dt) * dt + agent.radius)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def follow_script(agent: AgentRef, dt: float) -> cython.void:
    if agent.placed == PLACED:
        agent.velocity = scaled(agent.position - agent.anchor, 1 / dt)
    elif agent.control == IMMOVABLE or (agent.placed == NOT_PLACED and agent.coast == 0):
        agent.velocity = 0


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def find_buckets(subject: cython.p_void, first: cython.int, end: cython.int) -> cython.void:
    """Find each agent's bucket, and what searches must allow for."""
    state = cython.cast(StateRef, subject)
    model = state.first_agent
    mixed: cython.bint = False
    sights: cython.longlong = 0
    searched = cython.declare(cython.float)
    bits = cython.declare(cython.int)
    for slot in range(first, end):
        if not state.taken[slot]:
            continue
        agent = cython.address(state.agents[slot])
        fetch(agent + AHEAD, 3)
        if agent.control != STEERED and state.dt > 0:
            follow_script(agent, state.dt)
        column = cell_of(agent.position.real, state.per_cell)
        state.buckets[slot] = bucket_of(
            state.bucket_count, column, cell_of(agent.position.imag, state.per_cell)
        )
        state.reaches[slot] = agent.radius + stride_of(agent, state.dt)
        mixed |= (agent.layer != model.layer) | (agent.elevation != model.elevation)
        mixed |= not agent.mask & agent.layer
        # The bits of a float rise with its logarithm, so their mean is near the geometric mean.
        searched = max(agent.searched, 2 * agent.radius)
        memcpy(cython.address(bits), cython.address(searched), cython.sizeof(bits))
        sights += bits
    atomic_add(cython.address(state.mixed), mixed)
    atomic_add(cython.address(state.sight_sum), sights)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def sort_by_bucket(state: StateRef) -> cython.void:
    """Rank the agents, and set the giants apart."""
    starts, buckets, taken, reaches = state.starts, state.buckets, state.taken, state.reaches
    ranks, order, cell = state.ranks, state.order, state.cell
    memset(starts, 0, (state.bucket_count + 2) * cython.sizeof(cython.int))
    state.giant_count = 0
    reach: cython.float = 0
    slot: cython.Py_ssize_t
    for slot in range(state.slot_count):
        if not taken[slot]:
            continue
        (starts + 2)[buckets[slot]] += 1
        if reaches[slot] <= reach:
            continue
        if reaches[slot] > cell and state.giant_count < MAX_GIANTS:
            state.giants[state.giant_count] = slot
            state.giant_reach[state.giant_count] = reaches[slot]
            state.giant_count += 1
        else:
            reach = reaches[slot]
    state.reach = reach
    total: cython.int = 0
    bucket: cython.Py_ssize_t
    for bucket in range(2, state.bucket_count + 2):
        total += starts[bucket]
        starts[bucket] = total
    for slot in range(state.slot_count):
        if taken[slot]:
            rank = (starts + 1)[buckets[slot]]
            (starts + 1)[buckets[slot]] = rank + 1
            ranks[slot] = rank
            order[rank] = slot
    for index in range(state.giant_count):
        state.giants[index] = state.ranks[state.giants[index]]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def publish(subject: cython.p_void, first: cython.int, end: cython.int) -> cython.void:
    state = cython.cast(StateRef, subject)
    awake_count: cython.int = 0
    last = state.count - 1
    for rank in range(first, end):
        fetch(cython.address(state.agents[state.order[min(rank + AHEAD, last)]]), 2)
        agent = cython.address(state.agents[state.order[rank]])
        peer = cython.address(state.peers[rank])
        body = cython.address(state.bodies[rank])
        awake: cython.bint = agent.calm < SLEEP_AFTER
        state.spots[rank] = agent.position
        state.velocities[rank] = agent.velocity
        peer.heading = slim(unit(full(agent.intent)))
        peer.to_goal = slim(agent.goal - agent.position)
        peer.radius = agent.radius
        peer.mass = agent.mass
        peer.yielding = agent.yielding
        peer.priority = agent.priority
        peer.slot = state.order[rank]
        peer.status = agent.status | (SOLID if agent.solid else 0) | (AWAKE if awake else 0)
        peer.status |= FIXED if agent.control != STEERED else 0
        body.facing = slim(agent.facing)
        body.stride = max(agent.sight, agent.searched)
        state.awake_before[rank + 1] = awake
        awake_count += awake
    atomic_add(cython.address(state.awake_count), awake_count)


def build_index(state: StateRef, threads: cython.int) -> cython.void:
    """Sort the agents by cell, and publish what they may know of each other."""
    state.per_cell = 1 / state.cell
    state.mixed = state.sight_sum = state.awake_count = 0
    state.first_agent = state.agents
    for slot in range(state.slot_count):
        if state.taken[slot]:
            state.first_agent = cython.address(state.agents[slot])
            break
    run(find_buckets, state, state.slot_count, threads)
    sort_by_bucket(state)
    run(publish, state, state.count, threads)
    # Only sleepers ask who is awake.
    total: cython.int = 0
    for rank in range(1, state.count + 1 if state.awake_count < state.count else 0):
        total += state.awake_before[rank]
        state.awake_before[rank] = total
