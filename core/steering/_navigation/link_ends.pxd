from steering._navigation.sight cimport NodeSet
from steering._spatial.edges cimport Filter

cdef void list_link_ends(NodeSet* nodes) noexcept nogil
cdef void renew_link_ends(NodeSet* nodes, Filter walls, double radius)
cdef int spare_nodes(Filter walls) noexcept nogil
