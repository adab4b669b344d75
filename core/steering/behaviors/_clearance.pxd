from steering._math.vector cimport Turn, Vec
from steering._simulation.context cimport Context
from steering.behaviors._containment_row cimport Probes
from steering.behaviors._outline cimport Course

cdef Turn turn_from_walls(Context context, Probes* probes, Course* course) noexcept nogil
cdef Vec stop_short(Context context, Course* course, Vec desired) noexcept nogil
