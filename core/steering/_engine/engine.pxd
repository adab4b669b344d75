from steering._engine.state cimport State

cdef class Engine:
    cdef State state
    cdef dict arrays
