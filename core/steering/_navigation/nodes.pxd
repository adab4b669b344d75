from steering._spatial.edges cimport Filter

cdef object place_nodes(Filter walls, double radius, corners, areas)
