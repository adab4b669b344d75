from steering._math.vector cimport Turn, Vec
from steering._steering.context cimport Context
from steering._steering.containment_row cimport Probes
from steering._steering.outline cimport Course

cdef Turn turn_from_walls(Context context, Probes* probes, Course* course) noexcept nogil
cdef Vec stop_short(Context context, Course* course, Vec desired) noexcept nogil
