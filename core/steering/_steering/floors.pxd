from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter, Location
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState

cdef Location floor_of(Context context, TargetState target) noexcept nogil
cdef bint is_on_other_floor(Context context, TargetState target) noexcept nogil
cdef bint is_in_sight(Context context, Location eye, TargetState target) noexcept nogil
cdef bint sees_from(Context context, Vec step, TargetState target) noexcept nogil
cdef Vec stand_in_for(Context context, TargetState target, Filter walls) noexcept nogil
cdef TargetState point_on_floor(Filter walls, Vec point) noexcept nogil
