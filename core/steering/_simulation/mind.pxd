from steering._steering.context cimport Context
from steering._steering.state cimport StateRef
from steering._storage.agent cimport AgentRef

cdef void prepare(Context context, StateRef state, AgentRef agent, int rank) noexcept nogil
cdef void decide(Context context) noexcept nogil
cdef void aim_in_place(Context context) noexcept nogil
cdef void feel_walls(Context context) noexcept nogil
cdef int form_intent(Context context) noexcept nogil
cdef int find_vehicle(Context context) noexcept nogil
cdef void drive(Context context, int place) noexcept nogil
