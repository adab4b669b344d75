from steering._math.vector cimport AXES, Vecf
from steering._spatial.cells cimport LANES
from steering._spatial.neighbors cimport NEAR_ROOM
from steering._steering.context cimport Context
from steering._steering.state cimport StateRef
from steering._storage.agent cimport AgentRef

# Which neighbours count for a behaviour.
cdef struct Neighborhood:
    double radius  # or 0 if it is none that needs sums
    double view  # the cosine of half the angle within which it sees them; below -1 for all round

# The agents that ask. Positions are offsets from the first of them.
cdef struct Askers:
    float position[AXES][LANES]
    float limit[LANES]  # the square of the radius
    float facing[AXES][LANES]
    float view[LANES]  # the square of the cosine, with its sign
    int mask[LANES]
    double elevation[LANES]
    double height[LANES]
    bint narrow  # whether any of them has a blind angle

# Those whom they may see. The longest list of neighbours fits, and a vector more.
cdef struct Candidates:
    Vecf offsets[NEAR_ROOM]
    Vecf velocities[NEAR_ROOM]
    int layers[NEAR_ROOM]
    double elevations[NEAR_ROOM]  # on the ground
    int count

# Returns the neighborhood of the behaviour at a place in an agent's list.
ctypedef Neighborhood (*Ask)(StateRef, AgentRef, int) noexcept nogil

cdef void sum_neighbors(Context context, Ask ask) noexcept nogil


cdef inline bint is_summed(Context context) noexcept nogil:
    """Whether a shared pass has served the agent. It cannot part two that are on the same spot."""
    cdef int lane = context.rank & (LANES - 1)
    cdef bint ready = context.summed[context.place] >> lane & 1
    return ready and context.sums[context.place].on_the_spot[lane] == 1
