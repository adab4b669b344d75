from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState


cdef inline Vec way_round_rivals(Context context, TargetState goal) noexcept nogil:
    """A sphere has no ring to fill: flyers slip past each other into its gaps."""
    return goal.position - context.agent.position
