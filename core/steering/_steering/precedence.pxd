# Who goes first, and who gives way.

from steering._math.vector cimport Vec, any_direction, length2, unit, unpack
from steering._steering.context cimport Context
from steering._steering.state cimport Peer, StateRef, agent_at
from steering._steering.tuning cimport SHARED
from steering._storage.agent cimport notices
from steering._storage.status cimport FIXED, GIVES_WAY, HAS_GOAL, HIDDEN, INSISTS, TRAVELLING

cdef bint precedes(Context context, int first, int second) noexcept nogil


cdef inline int right_of_way(Context context, int other) noexcept nogil:
    """1 if this agent claims and has it, -1 if the other does, and else 0. Both of a pair agree."""
    cdef int own = context.state.peers[context.rank].status & (INSISTS | GIVES_WAY)
    cdef int theirs = context.state.peers[other].status & (INSISTS | GIVES_WAY)
    if not own | theirs:
        return 0
    cdef Peer* a = context.state.peers + context.rank
    cdef Peer* b = context.state.peers + other
    # Most pairs in a jam are travellers who differ only in how far they have to go.
    cdef int kinds = (a.status | b.status) & (GIVES_WAY | FIXED)
    cdef bint alike = a.standing == b.standing == TRAVELLING
    cdef bint first = a.remaining < b.remaining
    if kinds or not alike or a.priority != b.priority or a.remaining == b.remaining:
        first = precedes(context, context.rank, other)
    return own != 0 if first else -(theirs != 0)

cdef inline double duty(Context context, int other) noexcept nogil:
    """1 if this agent alone must give way to the other, 0 if the other must, and else 0.5."""
    cdef Peer* peer = &context.state.peers[other]
    if peer.status & FIXED:
        return 1
    if context.state.mixed and not notices(agent_at(context.state, other), context.agent):
        return 1
    cdef int right = right_of_way(context, other)
    if right:
        return right < 0
    if peer.priority == context.agent.priority:
        return 0.5
    return peer.priority > context.agent.priority

cdef inline bint is_goal(Context context, int other) noexcept nogil:
    """Whether this is the very agent that it is after."""
    return context.intent.has_goal and context.state.grid.positions[other] == context.agent.goal

cdef inline bint same_goal(Context context, int other) noexcept nogil:
    """Whether another agent is a rival: one whose goal is too near for both to stand on theirs.

    Those who see a goal do not take it from one who has yet to, and make room for that one.
    """
    cdef Peer* peer = &context.state.peers[other]
    if not (context.intent.has_goal and peer.status & HAS_GOAL) or context.agent.progress & HIDDEN:
        return False
    cdef Vec apart = context.state.grid.positions[other] + unpack(peer.to_goal) - context.agent.goal
    return length2(apart) < (SHARED * (context.agent.radius + peer.radius)) ** 2

cdef inline bint is_nearer(Context context, int other) noexcept nogil:
    """Whether another agent is nearer to its goal than this one, along the way."""
    return context.state.peers[other].remaining < context.state.peers[context.rank].remaining

cdef inline Vec own_direction(int slot) noexcept nogil:
    """The golden angle and the plastic number spread any number of slots evenly."""
    cdef double turns = 0.7548776662466927 * slot
    return any_direction(2.399963229728653 * slot, turns - <long long>turns)

cdef inline Vec parting(StateRef state, int rank, int other) noexcept nogil:
    """The direction in which an agent leaves another that is on the very same spot."""
    return unit(own_direction(state.grid.slots[rank]) - own_direction(state.grid.slots[other]))
