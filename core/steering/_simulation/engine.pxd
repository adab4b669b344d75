from steering._simulation.state cimport State
from steering._spatial.edges cimport QueryFilter

cdef class Engine:
    cdef State state[1]
    cdef dict arrays

    cdef void* keep(self, key, array) except? NULL
    cdef void* zeros(self, key, size_t count, size_t size) except? NULL
    cdef QueryFilter all_floors(self, int mask) noexcept
