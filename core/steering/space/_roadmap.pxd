from steering._engine.state cimport Sieve
from steering._engine.vec cimport Vec
from steering.space._heap cimport Heap

cdef enum:
    CONES = 12

cdef struct Node:
    Vec point
    Vec outward  # away from its corner
    double cost  # from the search's source; this and `parent` hold if `search` is the current one
    long long search
    int parent
    int link_count  # -1 until the links are first needed
    int links[CONES]

cdef class Roadmap:
    cdef Sieve sieve
    cdef double radius
    cdef Node* nodes
    cdef Vec* points
    cdef int count
    cdef double spacing
    cdef Heap heap
    cdef long long search
    cdef Vec source
    cdef Vec hint
    cdef long long work
    cdef list arrays

    cdef void place_nodes(self, corners)
    cdef int visible_from(self, Vec point, int enough, int* found) noexcept
    cdef void start_search(self, Vec source, Vec hint) noexcept
    cdef void relax(self, int parent, Vec point, double cost, int* links, int count) noexcept
    cdef int expand(self) noexcept
    cdef int entry_for(self, Vec start) noexcept
