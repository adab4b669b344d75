from steering._math.vector cimport Vec
from steering._spatial.edges cimport OFF_MESH, Filter, Walls, select_all
from steering._spatial.surface cimport stand_at
from steering._storage.agent cimport AgentRef
from steering._storage.footings cimport Footing
from steering._storage.leapers cimport leaper_at, walks_on_walls
from steering._storage.rows cimport Tables

cdef bint find_footing(Walls* walls, AgentRef agent, Footing* footing) noexcept nogil
cdef void keep_footing(Tables* tables, Walls* walls, int slot) noexcept nogil
cdef Vec walk_back(Filter walls, AgentRef agent, double dt) noexcept nogil
cdef Vec over_ground(Walls* walls, AgentRef agent, Footing* footing, Vec move) noexcept nogil


cdef inline void set_filter(Filter filter, Walls* walls, AgentRef agent) noexcept nogil:
    """Select the walls that stop an agent that is on no mesh."""
    select_all(filter, walls, agent.mask)
    filter.feet, filter.head = agent.elevation, agent.elevation + agent.height
    filter.here.point, filter.here.height = agent.position, agent.elevation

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

cdef inline Footing* footing_at(Tables* tables, Py_ssize_t slot) noexcept nogil:
    return <Footing*>tables.footings + slot

cdef inline Footing* footing_of(Tables* tables, Walls* walls, AgentRef agent) noexcept nogil:
    """Null in a world without a mesh."""
    return footing_at(tables, agent - tables.agents) if walls.ground.version else NULL

cdef inline bint is_astray(Filter filter, AgentRef agent) noexcept nogil:
    """Whether the agent is beside its mesh, and must walk back on."""
    return filter.here.point != agent.position

cdef inline void select_own(
    Filter filter, Tables* tables, Walls* walls, AgentRef agent
) noexcept nogil:
    select_for(filter, walls, agent, footing_of(tables, walls, agent))
    if tables.leapers and walks_on_walls(leaper_at(tables, agent - tables.agents)):
        filter.branch_count = filter.fence_count = 0
        filter.here.point, filter.here.polygon = agent.position, OFF_MESH

cdef inline Vec carry_footing(Tables* tables, Walls* walls, AgentRef agent, Vec move) noexcept nogil:
    """Take the footing along with a move. Returns the move as far as the borders allow."""
    cdef Footing* footing = footing_of(tables, walls, agent)
    return over_ground(walls, agent, footing, move) if footing else move
