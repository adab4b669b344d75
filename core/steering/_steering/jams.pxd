from steering._math.vector cimport Vec, dot, length2, unpack
from steering._steering.context cimport Context
from steering._steering.right_of_way cimport is_claim_near
from steering._steering.tuning cimport HELD_BELOW
from steering._storage.agent cimport AgentRef
from steering._storage.status cimport (
    DELAYED, ESCAPING, HEAPED, HOMING, IDLE, INSISTING, NO_JAM, RETURNING, ROVING, STOPPED,
    TRAVELLING, UNSTOPPABLE,
)

cdef void follow_jam(Context context, int was, bint slow) noexcept nogil
cdef bint becomes_stuck(AgentRef agent, double dt) noexcept nogil


cdef inline bint is_in_jam(int jam) noexcept nogil:
    return DELAYED <= jam <= ESCAPING

cdef inline bint insists(int jam) noexcept nogil:
    return jam >= INSISTING

cdef inline bint gives_way(AgentRef agent) noexcept nogil:
    return is_in_jam(agent.jam) and agent.depth > 0

cdef inline bint leaves_its_way(AgentRef agent) noexcept nogil:
    """Whether a jam has overruled where it wants to go."""
    return gives_way(agent) or agent.jam == ESCAPING

cdef inline void forget_jam(AgentRef agent) noexcept nogil:
    agent.jam = agent.standing = 0

cdef inline void clear_the_way(AgentRef agent, bint moves) noexcept nogil:
    """For an agent that is not steered, and so gives way to nobody."""
    agent.jam, agent.standing = UNSTOPPABLE if moves and agent.solid else NO_JAM, IDLE

cdef inline void keep_right_of_way(Context context) noexcept nogil:
    """The last word on an agent's intent. One who walks freely, far from any jam, is skipped."""
    cdef AgentRef agent = context.agent
    cdef Vec preferred = unpack(context.intent.preferred)
    cdef bint stopped = agent.progress & STOPPED
    cdef bint slow = not stopped and dot(agent.velocity, preferred) < HELD_BELOW * length2(preferred)
    cdef bint sets_out = context.intent.has_goal and agent.arrived < RETURNING
    cdef int standing = ROVING if context.intent.roving else TRAVELLING if sets_out else HOMING
    cdef int was = agent.jam
    agent.jam, agent.standing = NO_JAM, IDLE if stopped else standing
    cdef bint heaped = context.state.peers[context.rank].status & HEAPED
    slow = slow and (context.intent.has_room or not heaped)  # it is where it can be
    if agent.solid and agent.behavior_count and (slow or is_in_jam(was) or is_claim_near(context)):
        follow_jam(context, was, slow)
