from steering._math.vector cimport Vec
from steering._navigation.lattice cimport Lattice
from steering._navigation.pool cimport Polyline, Pool

cdef enum:
    NO_FACE = -1

# A place that routes lead through.
cdef struct Node:
    Vec point
    int cube
    int first_link
    short link_count  # to other nodes of its brick
    short face  # of the brick, if the node is a portal
    short index  # of a portal in the lattice
    short part  # of the brick's free air
    int checked  # the walls for which `is_buried` holds
    bint is_buried

cdef void add_nodes(Lattice lattice, int cube, Pool nodes, Pool links)
cdef bint lead_to_nodes(Lattice lattice, Polyline way, Node* nodes, int count) except? -1
