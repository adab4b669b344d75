from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.state cimport Body
from steering._storage.agent cimport AgentRef

cdef Vec hold_to_shuffle(Context context, Body* body, Vec move, double gap) noexcept nogil
cdef void time_shuffle(AgentRef agent, Body* body, Vec velocity, double dt) noexcept nogil
cdef bint is_setting_off(AgentRef agent) noexcept nogil
