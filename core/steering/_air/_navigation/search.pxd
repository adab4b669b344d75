from steering._math.heap cimport Heap
from steering._math.vector cimport Vec
from steering._navigation.octree cimport Octree
from steering._navigation.pool cimport Polyline, Pool
from steering._spatial.boxes cimport Branch

cdef enum:
    ROOT = 0  # the first label, which has no node

# What one search knows of a node.
cdef struct Label:
    Vec point
    double cost  # the length of the way from the root, by `parent`
    double sure_cost  # the same by `neighbor`, to which the way is known to be free
    int node
    int parent
    int neighbor
    bint is_closed

cdef class Search:
    cdef Octree octree
    cdef Branch box[1]
    cdef Polyline lead  # from where it was asked to begin, to the root
    cdef Pool labels
    cdef Pool by_node  # its label, or 0
    cdef Heap heap[1]
    cdef Pool items
    cdef Pool keys
    cdef Pool places
    cdef Vec aim
    cdef double greed  # the weight of the straight way to the aim
    cdef int steps
    cdef int newest  # the label that the last step has closed, or ROOT

    cdef void begin(self, Octree octree, Branch* box, Polyline lead)
    cdef Label* label(self, int index) noexcept
    cdef int closed_label(self, int node) noexcept
    cdef double key_at(self, int index) noexcept
    cdef double least_key(self) noexcept
    cdef void turn_to(self, Vec aim, double greed) noexcept
    cdef void offer(self, int node, int neighbor)
    cdef bint close_next(self) except? -1
    cdef void open_neighbors(self)
    cdef void trace(self, int index, Polyline way)
