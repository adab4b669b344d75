from steering._navigation.sight cimport NodeSet
from steering._spatial.edges cimport Filter

cdef double gate_cost(Filter walls, int entrance) noexcept nogil
cdef void list_link_ends(NodeSet* nodes) noexcept nogil
cdef void renew_link_ends(NodeSet* nodes, Filter walls, double radius)
cdef int spare_nodes(Filter walls) noexcept nogil
