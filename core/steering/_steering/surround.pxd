from steering._math.vector cimport Vec, length2
from steering._steering.context cimport Context
from steering._steering.parking cimport way_to_parking
from steering._steering.perception cimport TargetState

cdef extern from *:
    const double LAYERS "6.0"  # radii outside the ring within which an agent looks for a place on it

cdef Vec way_to_ring(Context context, Vec goal, double touch) noexcept nogil


cdef inline Vec way_round_rivals(Context context, TargetState goal) noexcept nogil:
    """The offset to head for: the goal's, unless others block it and there is room beside them."""
    cdef Vec straight = goal.position - context.agent.position
    cdef double radius = context.agent.radius
    cdef double span = (goal.touch if goal.touch > 0 else 2 * radius) + LAYERS * radius
    if context.handling and goal.touch == 0 and context.agent.goal == goal.position:
        return way_to_parking(context)
    if length2(straight) > span * span or not context.agent.solid:
        return straight
    return way_to_ring(context, goal.position, goal.touch)
