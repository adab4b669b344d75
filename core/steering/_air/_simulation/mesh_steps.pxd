# The air has no mesh and no links.

from steering._math.vector cimport ZERO, Vec
from steering._navigation.route cimport route_at
from steering._steering.context cimport Context
from steering._steering.state cimport StateRef
from steering._storage.agent cimport AgentRef
from steering._storage.rows cimport Tables, kind_at

cdef inline void before_thinking(StateRef state, int threads) noexcept nogil:
    pass

cdef inline void after_moving(StateRef state, int threads) noexcept nogil:
    pass

cdef inline Vec move_on_link(Context context) noexcept nogil:
    return ZERO

cdef inline void fetch_footing(StateRef state, AgentRef agent) noexcept nogil:
    pass

cdef inline void fetch_route(Tables* tables, AgentRef agent, int place) noexcept nogil:
    pass

cdef inline bint awaits_route(Context context, int place) noexcept nogil:
    cdef Tables* tables = context.state.tables
    if not (place < context.agent.behavior_count and kind_at(tables, context.agent, place).side_rows):
        return False
    return route_at(tables, context.agent, place).pending

cdef inline bint is_at_link(Context context) noexcept nogil:
    return False

cdef inline int entrance_ahead(Context context) noexcept nogil:
    return 0

cdef inline void stay_in_queue(Context context, int entrance) noexcept nogil:
    pass

cdef inline bint has_route(Context context, int place) noexcept nogil:
    """A flyer asks on every tick, or it would lose its place in the planner's queue."""
    return False
