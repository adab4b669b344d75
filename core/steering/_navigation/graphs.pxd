from steering._navigation.corner_graph cimport CornerGraph
from steering._navigation.route cimport Trip

# What decides which walls an agent meets, and how.
cdef struct Traits:
    double radius
    double feet
    double head
    int mask
    int navigation_map  # or -1 off the mesh
    int navigation_layers
    int keys
    int wary
    short solid
    short minds_passing

cdef class Graphs:
    cdef object layout
    cdef bint has_posts
    cdef bint has_passing
    cdef dict current
    cdef dict earlier
    cdef Traits last[1]  # of the agent that was last asked about
    cdef tuple last_key

    cdef tuple key_of(self, Trip trip)
    cdef CornerGraph new_graph(self, tuple key, Trip trip, bint posts)
    cdef CornerGraph graph_for(self, Trip trip, bint posts)
    cdef bint is_unchanged(self, CornerGraph graph, tuple key, Trip trip) except -1
    cdef tuple nodes_for(self, CornerGraph graph, Trip trip, tuple key)
