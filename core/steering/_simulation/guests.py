"""Lets walkers and flyers see each other, though each kind has a tick of its own.

A walker is in the flyers' grid, as a ball on its feet that they must give way to. A flyer is only
ever a walker's target.
"""

import cython
from cython import declare, pointer, void
from cython.cimports.libc.math import isnan
from cython.cimports.libc.string import memset
from cython.cimports.steering._math.vector import (
    from_doubles,
    from_floats,
    pack,
    to_doubles,
    to_floats,
    upward,
)
from cython.cimports.steering._simulation.threads import run_job
from cython.cimports.steering._steering.state import StateRef
from cython.cimports.steering._storage.agent import GUEST, PLACED_WITH_VELOCITY, STOPPED, Agent

from steering._kernel import kernel

# `elevations` has each walker's at the last tick, or NaN.
Visit = cython.struct(state=StateRef, elevations=cython.p_double)  # air only


@kernel
def describe(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    state = cython.cast(StateRef, subject)
    for slot in range(first, end):
        if not state.tables.taken[slot] or not state.at_home[slot]:
            continue
        agent, guest = state.tables.agents + slot, state.guests + slot
        guest.position[2], guest.velocity[2], guest.facing[2] = agent.elevation, 0, 0
        to_doubles(guest.position, 1, agent.position)
        to_floats(guest.velocity, 1, agent.velocity)
        to_floats(guest.facing, 1, agent.facing)
        guest.radius, guest.mass, guest.calm = agent.radius, agent.mass, agent.calm
        guest.layer, guest.mask, guest.solid = agent.layer, agent.mask, agent.solid
        guest.generation = agent.generation


@kernel
def describe_all(state: StateRef, threads: cython.int) -> void:
    """Write the record of each agent whose home is this space."""
    run_job(describe, state, state.tables.slot_count, threads)


@kernel  # air only
def admit(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    visit = cython.cast(pointer[Visit], subject)
    state = visit.state
    for slot in range(first, end):
        if not state.tables.taken[slot] or state.at_home[slot]:
            continue
        agent, guest = state.tables.agents + slot, state.guests + slot
        memset(agent, 0, cython.sizeof(Agent))
        agent.position = from_doubles(guest.position, 1) + upward(guest.radius * guest.solid)
        agent.velocity, agent.facing = from_floats(guest.velocity, 1), from_floats(guest.facing, 1)
        if state.dt > 0:
            rise = guest.position[2] - visit.elevations[slot]
            agent.velocity += upward(0.0 if isnan(rise) else rise / state.dt)
            visit.elevations[slot] = guest.position[2]
        agent.radius, agent.mass, agent.calm = guest.radius, guest.mass, guest.calm
        agent.layer, agent.mask, agent.solid = guest.layer, guest.mask, guest.solid
        agent.generation, agent.control, agent.placed = (
            guest.generation,
            GUEST,
            PLACED_WITH_VELOCITY,
        )
        agent.preferred, agent.status = pack(agent.velocity), STOPPED * (agent.velocity == 0)


@kernel  # air only
def admit_all(state: StateRef, elevations: cython.p_double, threads: cython.int) -> void:
    """Fill the walkers' rows of the air from their records."""
    visit = declare(Visit[1])
    visit.state, visit.elevations = state, elevations
    run_job(admit, visit, state.tables.slot_count, threads)
