from steering._spatial.edges cimport Filter, Walls
from steering._spatial.surface cimport stand_at
from steering._storage.agent cimport AgentRef, Footing, set_filter
from steering._storage.rows cimport Tables

cdef bint find_footing(Walls* walls, AgentRef agent, Footing* footing) noexcept nogil
cdef void keep_footing(Tables* tables, Walls* walls, int slot) noexcept nogil


cdef inline void select_map(Filter filter, Footing* footing) noexcept nogil:
    filter.navigation_map, filter.navigation_layers = footing.navigation_map, footing.layers ^ 1

cdef inline void select_for(
    Filter filter, Walls* walls, AgentRef agent, Footing* footing
) noexcept nogil:
    """Select the walls that stop an agent. Its footing must be up to date, or null."""
    set_filter(filter, walls, agent)
    if footing and footing.region:
        select_map(filter, footing)
        stand_at(filter, footing.at, agent.radius)

cdef inline Footing* footing_of(Tables* tables, Walls* walls, AgentRef agent) noexcept nogil:
    """Null in a world without a mesh."""
    return tables.footings + (agent - tables.agents) if walls.ground.version else NULL

cdef inline bint is_astray(Filter filter, AgentRef agent) noexcept nogil:
    """Whether the agent is beside its mesh, and must walk back on."""
    return filter.here.point != agent.position
