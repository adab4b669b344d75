"""Lets walkers and flyers see each other, though each kind has a tick of its own.

A walker is in the flyers' grid, as a ball on its feet that they must give way to. A flyer is only
ever a walker's target.
"""

import cython
from cython import void
from cython.cimports.steering._math.vector import to_doubles, to_floats
from cython.cimports.steering._simulation.threads import run_job
from cython.cimports.steering._steering.state import StateRef

from steering._kernel import kernel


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
