from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter
from steering._steering.context cimport Context
from steering._steering.state cimport Body, StateRef
from steering._storage.agent cimport AgentRef

cdef Vec meet_walls(Filter walls, AgentRef agent, Body* body, Vec start, Vec move) noexcept nogil
cdef Vec next_velocity(Context context) noexcept nogil
cdef Vec propose_move(Context context, Body* body) noexcept nogil
cdef bint carry_out(StateRef state, AgentRef agent, Body* body, Vec move) noexcept nogil
