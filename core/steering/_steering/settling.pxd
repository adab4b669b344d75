# What the parts of the behaviour `settle` share.

from steering._math.vector cimport Vec, Vecf
from steering._steering.context cimport Context
from steering._storage.rows cimport RowHeader

cdef struct SettleRow:
    RowHeader head
    double yield_time
    double held_up  # seconds; for a stopped agent, those for which its place has been wrong
    Vec home  # where it stood before it was pushed; if it has a goal, the one that it stopped for
    float from_home  # its distance from there plus its radius, or 0 if it was not pushed
    int give_up
    int tries  # to reach a place that looked free
    float pressing  # seconds since it last got on in a door; negative once it has given up
    float pressed_from  # how far it had to go then
    float asking  # seconds for which it has found no place in range
    float waited  # seconds, for others to go first into a corridor
    float leaving  # seconds left for going out of one; if negative, those since it was first asked
    int exits
    int jostles  # times that another, going back to its own place, has pushed it off
    Vecf exit  # the direction

# Whom an agent touches.
cdef struct Touches:
    bint by_stopped
    bint by_moving  # who have another goal, or a corner still to pass
    bint by_traveller  # is one of those who does not just go back to its place
    bint by_taker  # of its goal
    bint by_held_up
    bint behind_rival  # or behind a taker, even loosely
    bint by_cramped  # a rival just behind it
    bint behind_cramped
    bint barred  # from its way home
    bint buried
    int giant  # the rank of one in whose path it is, or -1
    double yielding

cdef void feel(Context context, SettleRow* row, Touches* touches) noexcept nogil
cdef bint has_rival_near(Context context) noexcept nogil
