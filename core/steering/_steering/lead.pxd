from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState
from steering._storage.agent cimport TargetRef

# What a follower remembers of its leader. All zeros is one that has yet to look.
cdef struct Lead:
    Vec heading  # the way that the leader last meant to go
    Vec spot  # where it was then
    Vec facing  # at the last look
    Vec course  # the direction of its last move
    float still  # seconds for which it has not moved
    float going  # seconds for which it has moved by its own will; negative since it has not
    int under_way

cdef bint follow_lead(
    Context context, Lead* lead, TargetRef ref, TargetState leader, double radius
) noexcept nogil
