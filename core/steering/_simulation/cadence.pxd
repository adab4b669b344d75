from steering._math.vector cimport Vec, Vecf
from steering._steering.context cimport Context, Intent
from steering._storage.rows cimport RowHeader

# The row of a behaviour of the phase CADENCE. With no memory, the agent decides at once.
cdef struct CadenceRow:
    RowHeader head
    double interval
    double to_beat  # the share of an interval until its next turn; 0 before the first
    double elapsed  # seconds since the last decision
    float left  # seconds until the next, at the latest
    float longest  # seconds for which that one may stand; 0 if something has happened
    # What the last decision has left for the ticks after it:
    Vec velocity  # that it leads to
    float ramp  # seconds until the agent has that
    float most_force
    int entrance  # of the link that it is bound for, or 0
    unsigned char request  # these three are as in the context
    unsigned char stays_awake
    unsigned char freedom
    unsigned char driven  # and these four as in the intent
    unsigned char turns
    Vecf desired
    double turn_rate
    Intent intent  # only a vehicle needs all of it, so others never touch this memory

cdef void decide_or_carry_on(Context context) noexcept nogil
cdef void drop_decision(Context context) noexcept nogil
