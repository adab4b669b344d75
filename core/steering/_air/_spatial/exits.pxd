# The air has no yards or slits to speak of, so a flyer takes the nearest way out.

from steering._math.vector cimport Vec, capped
from steering._spatial.edges cimport Filter
from steering._spatial.walls cimport nearest_way_out, step_out

cdef inline bint can_slip_out(Filter walls, Vec point, double radius) noexcept nogil:
    return False

cdef inline Vec step_to_exit(Filter walls, Vec point, double radius, double stride) noexcept nogil:
    return step_out(walls, point, capped(nearest_way_out(walls, point, radius), stride), radius)
