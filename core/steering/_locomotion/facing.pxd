from steering._math.vector cimport Vec
from steering._steering.state cimport Body
from steering._storage.agent cimport AgentRef

cdef void turn(AgentRef agent, Body* body, Vec velocity, double dt) noexcept nogil
cdef void turn_on_wheels(AgentRef agent, Body* body, Vec velocity, double dt) noexcept nogil
