from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState
from steering._storage.leapers cimport FROM_SIDE, Leaper, leaper_at

cdef bint follows_leaps(Context context, TargetState target) noexcept nogil
cdef bint is_led_by_leaps(Context context) noexcept nogil
cdef double leaps_left(Context context) noexcept nogil
cdef Vec go_by_leaps(Context context, TargetState target, double time, double tolerance) noexcept nogil
cdef void feel_floor_ends(Context context) noexcept nogil
cdef bint fails_by_leaps(Context context, bint fails_on_foot) noexcept nogil


cdef inline bint may_leap(Context context) noexcept nogil:
    return leaper_at(context.state.tables, context.slot) != NULL
