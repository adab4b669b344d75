from steering._math.vector cimport Vec, dot, length2, unpack
from steering._simulation.context cimport Context
from steering._simulation.precedence cimport HOMING, IDLE, ROVING, TRAVELLING
from steering._storage.agent cimport RETURNING, SLOWED, STANDING_SHIFT, STOPPED, AgentRef

cdef void give_way(Context context, bint slow) noexcept nogil

cdef extern from *:
    const double HELD_BELOW "0.35"  # share of its preferred velocity below which an agent is slow


cdef inline void keep_right_of_way(Context context) noexcept nogil:
    """The last word on an agent's intent. One who walks freely, far from any jam, is skipped."""
    cdef AgentRef agent = context.agent
    cdef Vec preferred = unpack(agent.preferred)
    cdef bint stopped = agent.status & STOPPED
    cdef bint slow = not stopped and dot(agent.velocity, preferred) < HELD_BELOW * length2(preferred)
    cdef int standing = ROVING if context.intent.roving else TRAVELLING
    if stopped or (agent.arrived == RETURNING and standing == TRAVELLING):
        standing = IDLE if stopped else HOMING
    agent.status |= standing << STANDING_SHIFT
    cdef bint involved = slow or context.state.peers[context.rank].status & SLOWED
    if agent.solid and agent.behavior_count and (involved or context.state.claim_count):
        give_way(context, slow)
