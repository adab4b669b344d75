# What the walls of both spaces have in common.

from steering._math.vector cimport Vec

# A box of the tree, stored in preorder. Leaves have edges.
cdef struct Branch:
    Vec low
    Vec high
    int first
    int count
    int skip

cdef struct WallGap:
    double distance
    Vec normal  # away from the wall
