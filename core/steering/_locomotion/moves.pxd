from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.state cimport StateRef
from steering._spatial.edges cimport Filter
from steering._storage.agent cimport AgentRef

cdef double pace(AgentRef agent) noexcept nogil
cdef Vec meet_walls(Filter walls, AgentRef agent, Vec start, Vec move) noexcept nogil
cdef Vec next_velocity(Context context) noexcept nogil
cdef bint carry_out(StateRef state, AgentRef agent, Vec move) noexcept nogil
