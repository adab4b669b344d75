from steering._simulation.engine cimport Engine
from steering._spatial.edges cimport Ground

cdef class GroundEngine(Engine):
    cdef Ground ground[1]

    cdef void require_memory(self)
