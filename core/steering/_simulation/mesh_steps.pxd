from steering._math.machine cimport claim, fetch
from steering._math.vector cimport Vec
from steering._navigation.footing cimport footing_of
from steering._navigation.route cimport floors_of, route_at
from steering._steering.context cimport Context
from steering._steering.links cimport cross_link
from steering._steering.state cimport StateRef
from steering._storage.agent cimport AgentRef
from steering._storage.rows cimport Tables, kind_at

cdef void before_thinking(StateRef state, int threads) noexcept nogil
cdef void after_moving(StateRef state, int threads) noexcept nogil


cdef inline Vec move_on_link(Context context) noexcept nogil:
    return cross_link(context)

cdef inline void fetch_footing(StateRef state, AgentRef agent) noexcept nogil:
    if state.walls.ground.version:
        claim(footing_of(state.tables, state.walls, agent), 1)

cdef inline void fetch_route(Tables* tables, AgentRef agent, int place) noexcept nogil:
    if kind_at(tables, agent, place).mesh_rows:
        fetch(floors_of(tables, agent, place), 2)
    if kind_at(tables, agent, place).side_rows:
        claim(route_at(tables, agent, place), 2)
