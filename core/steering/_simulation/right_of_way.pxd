# Who gives way to whom. Both agents of a pair must come to the same answer.

from steering._math.vector cimport Vec, length2, rotation, unit, unpack
from steering._simulation.context cimport Context
from steering._simulation.state cimport FIXED, Peer, StateRef, agent_at
from steering._storage.agent cimport HAS_GOAL, notices


cdef inline double duty(Context context, int other) noexcept nogil:
    """1 if this agent alone must give way to the other, 0 if the other must, and else 0.5."""
    cdef Peer* peer = &context.state.peers[other]
    if peer.status & FIXED or peer.priority > context.agent.priority:
        return 1
    if context.state.mixed and not notices(agent_at(context.state, other), context.agent):
        return 1
    return 0 if peer.priority < context.agent.priority else 0.5

cdef inline bint same_goal(Context context, int other) noexcept nogil:
    """Whether another agent is a rival: one whose goal is too near for both to stand on theirs."""
    cdef Peer* peer = &context.state.peers[other]
    if not (context.intent.has_goal and peer.status & HAS_GOAL):
        return False
    cdef Vec apart = context.state.grid.positions[other] + unpack(peer.to_goal) - context.agent.goal
    return length2(apart) < (0.9 * (context.agent.radius + peer.radius)) ** 2

cdef inline bint is_nearer(Context context, int other) noexcept nogil:
    """Whether another agent is nearer to its goal than this one."""
    cdef Vec own = unpack(context.state.peers[context.rank].to_goal)
    return length2(unpack(context.state.peers[other].to_goal)) < length2(own)

cdef inline Vec parting(StateRef state, int rank, int other) noexcept nogil:
    """The direction in which an agent leaves another that is on the very same spot."""
    cdef double golden_angle = 2.399963229728653  # spreads any number of slots evenly
    cdef Vec own = rotation(golden_angle * state.peers[rank].slot)
    return unit(own - rotation(golden_angle * state.peers[other].slot))
