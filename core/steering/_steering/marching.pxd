from steering._math.vector cimport length2, raised
from steering._steering.context cimport Context
from steering._storage.orders cimport MARCHING, Order, is_marching, order_at

cdef extern from *:
    # Radii. A group that is no longer than this beyond its layout passes a point without a stop.
    const double IN_STEP "3.0"

cdef void march(Context context) noexcept nogil


cdef inline bint marches_in_group(Context context) noexcept nogil:
    cdef bint marches = is_marching(context.state.tables, context.slot)
    return marches and order_at(context.state.tables, context.slot).size > 1

cdef inline Order* order_of_mate(Context context, int other) noexcept nogil:
    """The order of a neighbour with whom the agent is under way in one group, or null."""
    if not is_marching(context.state.tables, context.slot):
        return NULL
    cdef Order* theirs = order_at(context.state.tables, context.state.grid.slots[other])
    cdef int group = order_at(context.state.tables, context.slot).group
    return theirs if theirs.state == MARCHING and theirs.group == group else NULL

cdef inline bint keeps_station(Context context, Order* theirs) noexcept nogil:
    """Whether the agent and a mate stand to each other as in the layout, within half a radius."""
    cdef Order* own = order_at(context.state.tables, context.slot)
    return 4 * length2(raised(own.lag, 0) - raised(theirs.lag, 0)) < context.agent.radius ** 2
