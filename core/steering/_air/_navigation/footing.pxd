# A flyer stands on nothing.

from steering._math.vector cimport ZERO, Vec
from steering._spatial.edges cimport Filter, Walls, select_all
from steering._storage.agent cimport AgentRef
from steering._storage.rows cimport Tables

cdef inline void select_own(
    Filter filter, Tables* tables, Walls* walls, AgentRef agent
) noexcept nogil:
    select_all(filter, walls, agent.mask)

cdef inline bint is_astray(Filter filter, AgentRef agent) noexcept nogil:
    return False

cdef inline Vec walk_back(Filter walls, AgentRef agent, double dt) noexcept nogil:
    return ZERO

cdef inline Vec carry_footing(Tables* tables, Walls* walls, AgentRef agent, Vec move) noexcept nogil:
    return move
