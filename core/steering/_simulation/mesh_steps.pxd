from steering._math.machine cimport atomic_add, claim, fetch
from steering._math.vector cimport Vec
from steering._navigation.footing cimport footing_at, footing_of
from steering._navigation.route cimport ROUTED, floors_of, route_at
from steering._steering.context cimport Context
from steering._steering.links cimport cross_link
from steering._steering.rides cimport ride
from steering._steering.state cimport StateRef
from steering._storage.agent cimport AgentRef
from steering._storage.leapers cimport is_in_leap
from steering._storage.rows cimport Tables, kind_at

cdef void before_thinking(StateRef state, int threads) noexcept nogil
cdef void after_moving(StateRef state, int threads) noexcept nogil
cdef Vec move_in_leap(Context context) noexcept nogil


cdef inline Vec move_on_link(Context context) noexcept nogil:
    if is_in_leap(context.state.tables, context.slot):
        return move_in_leap(context)
    if footing_at(context.state.tables, context.slot).call.stage:
        return ride(context)
    return cross_link(context)

cdef inline void fetch_footing(StateRef state, AgentRef agent) noexcept nogil:
    if state.walls.ground.version:
        claim(footing_of(state.tables, state.walls, agent), 1)

cdef inline void fetch_route(Tables* tables, AgentRef agent, int place) noexcept nogil:
    if kind_at(tables, agent, place).mesh_rows:
        fetch(floors_of(tables, agent, place), 2)
    if kind_at(tables, agent, place).side_rows:
        claim(route_at(tables, agent, place), 2)

cdef inline bint awaits_route(Context context, int place) noexcept nogil:
    cdef Tables* tables = context.state.tables
    if not (place < context.agent.behavior_count and kind_at(tables, context.agent, place).side_rows):
        return False
    return route_at(tables, context.agent, place).pending

cdef inline bint is_at_link(Context context) noexcept nogil:
    """Whether the agent has asked for an entrance or is at a gate, and so decides on every tick."""
    cdef StateRef state = context.state
    if state.walls.ground.gate_count and footing_at(state.tables, context.slot).call.news:
        return True
    return state.walls.ground.version and footing_at(state.tables, context.slot).awaited

cdef inline int entrance_ahead(Context context) noexcept nogil:
    cdef StateRef state = context.state
    return footing_at(state.tables, context.slot).bound_for if state.walls.ground.version else 0

cdef inline void stay_in_queue(Context context, int entrance) noexcept nogil:
    """In place of `mind_queue`, on a tick without a decision."""
    cdef StateRef state = context.state
    if state.walls.ground.version:
        footing_at(state.tables, context.slot).bound_for = entrance
        if footing_at(state.tables, context.slot).others_time > 0:
            atomic_add(state.totals.at_links, 1)

cdef inline bint has_route(Context context, int place) noexcept nogil:
    return route_at(context.state.tables, context.agent, place).mode == ROUTED
