from steering._math.vector cimport Vec

cdef class Pool:
    cdef void* items
    cdef size_t item_size
    cdef int count
    cdef int room

    cdef void* grow_to(self, int count) except NULL
    cdef void* add(self) except NULL

cdef class Polyline(Pool):
    cdef Vec* points(self) noexcept
    cdef Vec last(self) noexcept
    cdef void append(self, Vec point)
    cdef void insert(self, int index, Vec point)
    cdef void remove(self, int index) noexcept
    cdef void reverse(self) noexcept
    cdef double length_from(self, int index) noexcept
