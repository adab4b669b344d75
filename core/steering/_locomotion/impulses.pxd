from steering._math.vector cimport Vec
from steering._storage.agent cimport AgentRef

cdef void take_knock_off(AgentRef agent) noexcept nogil
cdef Vec add_knock(AgentRef agent, Vec own, double dt) noexcept nogil
cdef Vec keep_knock(AgentRef agent, Vec velocity) noexcept nogil
cdef double knock_reach(AgentRef agent) noexcept nogil
