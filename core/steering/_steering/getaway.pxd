from steering._math.vector cimport Vec
from steering._steering.containment_row cimport Getaway
from steering._steering.context cimport Context

cdef enum:
    FEELERS = 24  # a gap between the threat and a wall is seldom under 15 degrees wide

# Its places are offsets from the agent.
cdef struct Chase:
    Vec outline[FEELERS]
    Vec threat
    double threat_speed
    double speed
    double step  # seconds

cdef Vec way_past_threat(Context context, Getaway* plan, double front) noexcept nogil
