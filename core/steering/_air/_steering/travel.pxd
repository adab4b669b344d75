from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef Vec travel(Context context, TargetState target, double time, double tolerance) noexcept nogil


cdef inline bint goes_straight(Context context) noexcept nogil:
    return context.agent.detour.memory <= 0

cdef inline bint never_went_round(Context context) noexcept nogil:
    return goes_straight(context)

cdef inline void end_travel(Context context) noexcept nogil:
    context.agent.detour.memory = 0
