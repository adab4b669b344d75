from steering._math.heap cimport Heap
from steering._math.vector cimport Vec
from steering._navigation.sight cimport NodeSet, View

cdef enum:
    LANDMARKS = 16  # no more are made

# The distances of one point from the landmarks lie between these.
cdef struct Bounds:
    float least[LANDMARKS]
    float most[LANDMARKS]

cdef class Landmarks:
    cdef NodeSet* nodes
    cdef Heap* heap
    cdef int count
    cdef float* distances  # by node, then by landmark
    cdef int* firsts  # by node: where its edges begin
    cdef int* ends
    cdef double* lengths
    cdef double* scratch
    cdef double* nearest  # by node: the distance of the nearest landmark
    cdef list arrays

    cdef void* zeros(self, count, dtype) except NULL
    cdef void begin(self, NodeSet* nodes, Heap* heap)
    cdef void measure_from(self, int source) noexcept
    cdef int farthest(self, double* distances) noexcept
    cdef int in_largest_part(self) except -1
    cdef void add(self)
    cdef void bound(self, int count, Vec point, View* view, Bounds* bounds) noexcept nogil


cdef inline double least_between(float* distances, Bounds* bounds) noexcept nogil:
    """No way between a node and the point is shorter, by the triangle inequality."""
    cdef float gaps[LANDMARKS]
    cdef float ahead, behind
    cdef int index, half = LANDMARKS // 2
    for index in range(LANDMARKS):
        ahead, behind = bounds.least[index] - distances[index], distances[index] - bounds.most[index]
        gaps[index] = ahead if ahead > behind else behind
    while half:
        for index in range(half):
            gaps[index] = gaps[index] if gaps[index] > gaps[index + half] else gaps[index + half]
        half //= 2
    return gaps[0]
