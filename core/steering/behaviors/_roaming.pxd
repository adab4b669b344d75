from steering._math.vector cimport Vec
from steering._simulation.context cimport Context
from steering.behaviors._containment_row cimport ContainmentRow, Probes

cdef Vec turn_roamer(Context context, ContainmentRow* row, Probes* probes) noexcept nogil
cdef void show_probes(Context context, Probes* probes) noexcept nogil
