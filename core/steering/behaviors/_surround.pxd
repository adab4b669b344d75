from steering._math.vector cimport Vec
from steering._simulation.context cimport Context
from steering._simulation.perception cimport TargetState

cdef enum:
    MAX_ARCS = 48

cdef Vec way_round_rivals(Context context, TargetState goal) noexcept nogil
