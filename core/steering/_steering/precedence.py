"""One order of all agents, so that in any jam somebody goes first.

It is by priority, then by standing, then by the length of the way that is left. Whoever goes first
gets nearer and so stays first. An agent that gives way takes the place just behind the one whom it
gives way to, which is priority inheritance as in PIBT (Okumura, Machida, Défago and Tamura, 2019).
"""

import cython
from cython import bint
from cython.cimports.steering._math.vector import ZERO, length2, pack, unpack
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.state import Claim, StateRef
from cython.cimports.steering._steering.tuning import SHARED
from cython.cimports.steering._storage.status import (
    BREAKING_OUT,
    FIXED,
    GIVES_WAY,
    HAS_GOAL,
    HIDDEN,
    HOMING,
    INSISTS,
)

from steering._kernel import inline_kernel, kernel


@kernel
def are_rivals(state: StateRef, first: cython.int, second: cython.int) -> bint:
    a, b = state.peers + first, state.peers + second
    if (a.status | b.status) & HIDDEN:
        return False
    apart = state.grid.positions[first] - state.grid.positions[second]
    apart += unpack(a.to_goal) - unpack(b.to_goal)
    return a.status & b.status & HAS_GOAL and length2(apart) < (SHARED * (a.radius + b.radius)) ** 2


@kernel
def outranks(state: StateRef, first: cython.int, second: cython.int) -> bint:
    """Compare two agents in their own right."""
    a, b = state.peers + first, state.peers + second
    if (a.status ^ b.status) & FIXED:
        return a.status & FIXED != 0
    if a.priority != b.priority:
        return a.priority > b.priority
    standing_a, standing_b = a.standing, b.standing
    # One who has arrived does not make room for another who wants the same spot.
    at_rest: bint = max(standing_a, standing_b) >= HOMING
    if standing_a != standing_b and not (at_rest and are_rivals(state, first, second)):
        return standing_a < standing_b
    if standing_a == standing_b == BREAKING_OUT and a.status & b.status & INSISTS:
        since_a, since_b = state.claims[first].breaking_out, state.claims[second].breaking_out
        if since_a != since_b:
            return since_a < since_b  # the later one was cornered by the earlier
    if a.remaining != b.remaining:
        return a.remaining < b.remaining
    return state.grid.slots[first] < state.grid.slots[second]


@inline_kernel
def claim_of(state: StateRef, rank: cython.int) -> Claim:
    """An agent keeps a right of way that was passed on only while it is better than its own."""
    passed_on: bint = state.peers[rank].status & GIVES_WAY
    if passed_on and outranks(state, state.claims[rank].origin, rank):
        return state.claims[rank]
    return Claim(pack(ZERO), rank, 0, 0)


@kernel
def precedes(context: Context, first: cython.int, second: cython.int) -> bint:
    """Compare two agents, each with the right of way that has been passed on to it."""
    state = context.state
    a, b = claim_of(state, first), claim_of(state, second)
    if (state.peers[first].status | state.peers[second].status) & FIXED:
        return outranks(state, first, second)
    if a.origin != b.origin:
        return outranks(state, a.origin, b.origin)
    if a.depth != b.depth:
        return a.depth < b.depth
    if a.depth == 0 or min(state.peers[first].standing, state.peers[second].standing) < HOMING:
        return outranks(state, first, second)
    # Of two idlers who make room for the same one, the nearer may need the other to move first.
    origin = state.grid.positions[a.origin]
    near: float = length2(state.grid.positions[first] - origin)
    far: float = length2(state.grid.positions[second] - origin)
    return near < far if near != far else outranks(state, first, second)
