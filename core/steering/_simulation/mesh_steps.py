"""The steps of a tick that only a world with a mesh, or with leapers, has."""

import cython
from cython import bint, void
from cython.cimports.steering._math.vector import ZERO, Vec, pack
from cython.cimports.steering._navigation.footing import footing_at, keep_footing
from cython.cimports.steering._simulation.threads import run_job
from cython.cimports.steering._steering.arrival import forget_progress
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.jams import clear_the_way
from cython.cimports.steering._steering.links import tend_links
from cython.cimports.steering._steering.state import StateRef
from cython.cimports.steering._storage.agent import CROSSING, STEERED
from cython.cimports.steering._storage.leapers import is_in_leap

from steering._kernel import kernel


@kernel
def find_floors(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    state = cython.cast(StateRef, subject)
    for slot in range(first, end):
        if state.tables.taken[slot]:
            keep_footing(state.tables, state.walls, slot)


@kernel
def take_heights(subject: cython.p_void, first: cython.int, end: cython.int) -> void:
    """This waits until all have moved, because agents read each other's elevations."""
    state = cython.cast(StateRef, subject)
    for slot in range(first, end):
        agent, footing = state.tables.agents + slot, footing_at(state.tables, slot)
        follows: bint = agent.control == CROSSING or (agent.control == STEERED and footing.region)
        follows = follows and not is_in_leap(state.tables, slot)
        if state.tables.taken[slot] and follows and agent.elevation != footing.at.height:
            agent.elevation = footing.at.height


@kernel
def before_thinking(state: StateRef, threads: cython.int) -> void:
    if state.walls.ground.version:
        run_job(find_floors, state, state.tables.slot_count, threads)


@kernel
def after_moving(state: StateRef, threads: cython.int) -> void:
    if state.walls.ground.version:
        run_job(take_heights, state, state.tables.slot_count, threads)
    if state.totals.at_links:
        tend_links(state)


@kernel
def move_in_leap(context: Context) -> Vec:
    """Return the move that leaps.py has chosen. Others make way, as for one who is on a link."""
    agent = context.agent
    agent.claim = agent.preferred = pack(agent.velocity)
    forget_progress(agent)
    clear_the_way(agent, agent.velocity != ZERO)
    agent.calm = -1
    for place in range(agent.behavior_count):
        context.rows[place].force = ZERO
    return agent.velocity * context.dt
