from steering._spatial.edges cimport Ground, Link, Walls

cdef void attach_edges(Walls* walls, edges, branches)
cdef void attach_mesh(Ground* ground, joined)


cdef inline Link* link_with(Ground* ground, int number) noexcept nogil:
    """The link with an id, or null."""
    cdef int low = 0
    cdef int high = ground.link_count if number else 0
    cdef int middle
    while low < high:
        middle = (low + high) // 2
        if ground.links[middle].id == number:
            return ground.links + middle
        if ground.links[middle].id < number:
            low = middle + 1
        else:
            high = middle
    return NULL
