# Spheres that move among the air's surfaces. The ground calls the air's build by address.

cdef enum:
    FEW_SURFACES = 48  # With more in a box, each cast searches the trees.

cdef struct Cast:
    # For the walls, and for the obstacles that only leapers meet:
    void* trees[2]
    int tree_counts[2]
    int masks[2]
    # The surfaces in a box that holds the next casts:
    void* near[FEW_SURFACES]
    int near_count  # -1 if there is no such list
    double start[3]
    double move[3]
    double radius
    # The answer:
    double share  # of the move; above 1 if nothing is hit
    double upward  # part of the normal there

ctypedef void (*Caster)(Cast* cast) noexcept nogil
