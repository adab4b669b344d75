from steering._math.vector cimport Vecf
from steering._steering.context cimport Context
from steering._steering.perception cimport look_past
from steering._steering.state cimport Peer
from steering._steering.tuning cimport ROOM_RANGE
from steering._steering.velocity_limits cimport MAX_CLAIMANTS
from steering._storage.status cimport GIVES_WAY, INSISTS

# What an agent finds among its neighbours, and what it asks of them.
cdef struct NeighborSurvey:
    bint blocked  # someone is ahead of it
    bint obeyed  # someone gives way to it
    bint passed_on  # someone gives way further down a chain that it is in
    bint displaces  # someone who has arrived is ahead of it
    bint barred  # someone who makes no room is just ahead of it
    bint line_stands  # the one whom it waits behind does not move
    bint failing  # it does not make the room that is asked of it
    int pusher  # the rank of the one who asks for that, or -1
    int count
    int claimants[MAX_CLAIMANTS]  # who go first, in order, as indices of `context.near`
    bint opposed  # these four are as the fields of Agent
    Vecf claim
    int origin
    int depth

cdef void survey(Context context, bint involved, NeighborSurvey* seen) noexcept nogil
cdef void make_room(Context context, NeighborSurvey* seen) noexcept nogil


cdef inline bint is_claim_near(Context context) noexcept nogil:
    if not context.state.claim_count:
        return False
    cdef double farthest = look_past(context, (1 + ROOM_RANGE) * context.agent.radius)
    cdef Peer* peers = context.state.peers
    cdef int index, statuses = 0
    for index in range(context.near.count):
        statuses |= peers[context.near.ranks[index]].status & -(context.near.distances2[index] <= farthest)
    return statuses & (INSISTS | GIVES_WAY) != 0
