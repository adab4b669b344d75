from steering._steering.state cimport State

cdef class Engine:
    cdef State state[1]
    cdef dict arrays

    cdef void* keep(self, key, array) except? NULL
    cdef void* zeros(self, key, size_t count, size_t size) except? NULL
