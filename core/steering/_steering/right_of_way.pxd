from steering._math.vector cimport Vec, dot, length2, unpack
from steering._steering.context cimport Context
from steering._steering.perception cimport look_past
from steering._steering.precedence cimport HOMING, IDLE, ROVING, TRAVELLING
from steering._steering.state cimport Peer
from steering._storage.agent cimport (
    GIVES_WAY, HEAPED, INSISTS, RETURNING, SLOWED, STANDING_SHIFT, STOPPED, AgentRef,
)

cdef void give_way(Context context, bint slow) noexcept nogil

cdef extern from *:
    const double HELD_BELOW "0.35"  # share of its preferred velocity below which an agent is slow
    const double ROOM_RANGE "1.5"  # radii of gap within which agents ask for room and make it


cdef inline bint is_claim_near(Context context) noexcept nogil:
    if not context.state.claim_count:
        return False
    cdef double farthest = look_past(context, (1 + ROOM_RANGE) * context.agent.radius)
    cdef Peer* peers = context.state.peers
    cdef int index, statuses = 0
    for index in range(context.near.count):
        statuses |= peers[context.near.ranks[index]].status & -(context.near.distances2[index] <= farthest)
    return statuses & (INSISTS | GIVES_WAY) != 0

cdef inline void keep_right_of_way(Context context) noexcept nogil:
    """The last word on an agent's intent. One who walks freely, far from any jam, is skipped."""
    cdef AgentRef agent = context.agent
    cdef Vec preferred = unpack(agent.preferred)
    cdef bint stopped = agent.status & STOPPED
    cdef bint slow = not stopped and dot(agent.velocity, preferred) < HELD_BELOW * length2(preferred)
    cdef bint sets_out = context.intent.has_goal and agent.arrived < RETURNING
    cdef int standing = ROVING if context.intent.roving else TRAVELLING if sets_out else HOMING
    standing = IDLE if stopped else standing
    agent.status |= standing << STANDING_SHIFT
    cdef int was = context.state.peers[context.rank].status
    slow = slow and (context.intent.has_room or not was & HEAPED)  # it is where it can be
    cdef bint involved = slow or was & SLOWED
    if agent.solid and agent.behavior_count and (involved or is_claim_near(context)):
        give_way(context, slow)
