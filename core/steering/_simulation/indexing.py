"""The first step of a tick: sorts the agents by cell, and publishes what others know of each."""

from typing import Final

import cython
from cython import bint, declare, pointer, void
from cython.cimports.steering._math.machine import atomic_add, fetch
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import IN_AIR, ZERO, length, length2, pack, unpack
from cython.cimports.steering._simulation.threads import run_job
from cython.cimports.steering._spatial.grid import Grid, bucket_at, sort_by_bucket
from cython.cimports.steering._spatial.neighbors import Spans, spans_round
from cython.cimports.steering._steering.jams import gives_way, insists, is_in_jam
from cython.cimports.steering._steering.state import Claim, StateRef, agent_at
from cython.cimports.steering._storage.agent import (
    CROSSING,
    GUEST,
    IMMOVABLE,
    NOT_PLACED,
    PLACED,
    STEERED,
    AgentRef,
    is_rooted,
    stride_of,
)
from cython.cimports.steering._storage.rows import Tables
from cython.cimports.steering._storage.status import (
    AVOIDS,
    AWAKE,
    FIXED,
    GIVES_WAY,
    INSISTS,
    NO_JAM,
    ROOTED,
    SLOWED,
    SOLID,
    STOPPED,
)

from steering._kernel import inline_kernel, kernel

SLEEP_AFTER: Final[float] = 0.5  # seconds of calm; neighbours have reacted by then
AHEAD: Final[int] = 12  # agents whose memory is asked for in advance

# The bits of a float rise with its logarithm, so their mean is near the geometric mean.
FloatBits = cython.union(number=cython.float, bits=cython.int)


@kernel
def follow_script(agent: AgentRef, dt: float) -> void:
    if agent.placed == PLACED:
        agent.velocity = (agent.position - agent.anchor) * (1 / dt)
    elif agent.control == IMMOVABLE or (agent.placed == NOT_PLACED and agent.coast == 0):
        agent.velocity = ZERO


@kernel
def find_buckets(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    """Find each agent's bucket, and what searches must allow for."""
    state = cython.cast(StateRef, subject)
    model = state.first_agent
    mixed: bint = False
    sights: cython.longlong = 0
    searched = declare(FloatBits)
    for slot in range(first, end):
        if not state.tables.taken[slot]:
            continue
        agent = state.tables.agents + slot
        fetch(agent + AHEAD, 3)
        if agent.control != STEERED and agent.control != CROSSING and state.dt > 0:
            follow_script(agent, state.dt)
        state.grid.buckets[slot] = bucket_at(state.grid, agent.position)
        state.grid.reaches[slot] = agent.radius + stride_of(agent, state.dt)
        mixed |= agent.layer != model.layer
        mixed |= not IN_AIR and agent.elevation != model.elevation
        mixed |= not agent.mask & agent.layer
        searched.number = max(agent.searched, 2 * agent.radius)
        searched.bits *= not IN_AIR or agent.control != GUEST
        sights += searched.bits
    atomic_add(state.mixed, mixed)
    atomic_add(state.sight_sum, sights)


@kernel
def typical_sight(state: StateRef) -> float:
    """Return about the geometric mean of how far the agents have looked."""
    mean = declare(FloatBits)
    mean.bits = state.sight_sum // max(state.own_count, 1)
    return mean.number


@kernel
def publish_claim(state: StateRef, rank: cython.int) -> void:
    agent = agent_at(state, rank)
    tables: pointer[Tables] = state.tables
    state.claims[rank] = Claim(agent.claim, rank, 0, agent.breaking_out)
    if agent.control != STEERED:
        state.claims[rank].velocity = (
            agent.claim if agent.control == CROSSING else pack(agent.velocity)
        )
        return
    origin = agent.origin
    if not (gives_way(agent) and 0 <= origin < tables.slot_count and tables.taken[origin]):
        return
    # A right of way that its owner no longer insists on lapses all along the chain at once.
    if insists(tables.agents[origin].jam):
        state.claims[rank].origin, state.claims[rank].depth = state.grid.ranks[origin], agent.depth


@inline_kernel
def status_of(agent: AgentRef) -> cython.int:
    status: cython.int = agent.progress | AVOIDS * (agent.avoids != 0) | SOLID * (agent.solid != 0)
    if agent.control != STEERED:
        status |= FIXED | ROOTED * (agent.control == IMMOVABLE)
    elif is_rooted(agent) and not agent.knocked:  # whatever it was told, it goes nowhere
        return status & SOLID | FIXED | ROOTED | STOPPED
    if agent.jam != NO_JAM:
        status |= SLOWED if is_in_jam(agent.jam) else 0
        status |= (INSISTS if insists(agent.jam) else 0) | (GIVES_WAY if gives_way(agent) else 0)
    return status


@kernel
def publish(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    state = cython.cast(StateRef, subject)
    awake_count: cython.int = 0
    claim_count: cython.int = 0
    last = state.grid.count - 1
    for rank in range(first, end):
        fetch(agent_at(state, min(rank + AHEAD, last)), 2)
        agent, peer, body = agent_at(state, rank), state.peers + rank, state.bodies + rank
        awake: bint = agent.calm < SLEEP_AFTER
        state.grid.positions[rank] = agent.position
        state.velocities[rank] = pack(agent.velocity)
        speed = length(unpack(agent.preferred))
        peer.heading = pack(unpack(agent.preferred) * (1 / speed if speed > TINY else 0.0))
        peer.speed, peer.remaining = speed, agent.remaining
        peer.to_goal = pack(agent.goal - agent.position)
        peer.radius = agent.radius
        peer.mass = agent.mass
        peer.yielding = agent.yielding
        peer.priority = agent.priority
        peer.status = status_of(agent) | (AWAKE if awake else 0)
        peer.standing, peer.alarm = agent.standing, agent.alarm
        if peer.status & (INSISTS | GIVES_WAY):
            publish_claim(state, rank)
            claim_count += 1
        body.facing = pack(agent.facing)
        body.stride = max(agent.sight, agent.searched)
        state.awake_before[rank + 1] = awake
        awake_count += awake
    atomic_add(state.awake_count, awake_count)
    atomic_add(state.claim_count, claim_count)


@kernel
def build_index(state: StateRef, threads: cython.int) -> void:
    """Sort the agents by cell, and publish what they may know of each other."""
    tables: pointer[Tables] = state.tables
    state.mixed = state.sight_sum = state.awake_count = state.claim_count = 0
    state.first_agent = tables.agents
    for slot in range(tables.slot_count):
        if tables.taken[slot]:
            state.first_agent = tables.agents + slot
            break
    run_job(find_buckets, state, tables.slot_count, threads)
    sort_by_bucket(state.grid, tables.taken, tables.slot_count)
    run_job(publish, state, tables.count, threads)
    # Only sleepers ask who is awake.
    total: cython.int = 0
    for rank in range(1, tables.count + 1 if state.awake_count < tables.count else 0):
        total += state.awake_before[rank]
        state.awake_before[rank] = total


@kernel
def anyone_awake_near(state: StateRef, rank: cython.int, distance: float) -> bint:
    """Return whether someone within `distance` may be awake. It errs toward yes."""
    if not state.awake_count:
        return False
    grid: pointer[Grid] = state.grid
    spans = declare(Spans[1])
    spans_round(grid, grid.positions[rank], distance, spans)
    for span in range(spans.count):
        if state.awake_before[spans.end[span]] > state.awake_before[spans.first[span]]:
            return True
    for index in range(grid.giant_count):
        giant = grid.giants[index]
        distance2 = length2(grid.positions[giant] - grid.positions[rank])
        awake: bint = state.peers[giant].status & AWAKE
        if awake and distance2 <= (distance + grid.giant_reach[index]) ** 2:
            return True
    return False
