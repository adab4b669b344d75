# What the members of a crowd agree on.

from steering._engine.state cimport FIXED, HAS_GOAL, AgentRef, Peer, TickRef
from steering._engine.vec cimport Vec, full, length2


cdef inline bint notices(AgentRef agent, AgentRef other) noexcept nogil:
    return (agent.mask & other.layer) != 0 and abs(agent.elevation - other.elevation) <= agent.height

cdef inline double duty(TickRef tick, int other) noexcept nogil:
    """1 if this agent alone must give way to the other, 0 if the other must, and else 0.5."""
    cdef Peer* peer = &tick.state.peers[other]
    if peer.status & FIXED or peer.priority > tick.agent.priority:
        return 1
    if tick.state.mixed and not notices(&tick.state.agents[peer.slot], tick.agent):
        return 1
    return 0 if peer.priority < tick.agent.priority else 0.5

cdef inline Vec to_goal(Peer* peer) noexcept nogil:
    return full(peer.to_goal)

cdef inline bint same_goal(TickRef tick, int other) noexcept nogil:
    """Whether another agent is bound for the spot that this one is."""
    cdef Peer* peer = &tick.state.peers[other]
    if not (tick.has_goal and peer.status & HAS_GOAL):
        return False
    cdef Vec apart = tick.state.spots[other] + to_goal(peer) - tick.agent.goal
    return length2(apart) < (0.9 * (tick.agent.radius + peer.radius)) ** 2

cdef inline bint is_nearer(TickRef tick, int other) noexcept nogil:
    """Whether another agent is nearer to its goal than this one."""
    cdef Vec own = to_goal(&tick.state.peers[tick.rank])
    return length2(to_goal(&tick.state.peers[other])) < length2(own)
