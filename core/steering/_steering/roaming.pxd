from steering._math.vector cimport Vec
from steering._steering.context cimport Context
from steering._steering.containment_row cimport ContainmentRow, Probes

cdef Vec turn_roamer(Context context, ContainmentRow* row, Probes* probes) noexcept nogil
cdef void show_probes(Context context, Probes* probes) noexcept nogil
