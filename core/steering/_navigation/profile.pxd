# A box against the edges of a side view, in which y is up; see Terrain.profile.

from steering._math.vector cimport Vec
from steering._navigation.ballistics cimport Ability
from steering._spatial.edges cimport Filter

cdef extern from *:
    const double NO_REST "-1e300"
    const double SEAM "0.03"  # half widths by which floors may differ and still be one

# How a box stands on the floor.
cdef struct Rest:
    double height  # of its underside, or NO_REST
    double slope  # of the steepest floor under it, as a tangent
    bint is_one_way

cdef Rest rest_at(Filter edges, Ability* ability, double x, double low, double high) noexcept nogil
cdef bint box_passes(Filter edges, Ability* ability, Vec start, Vec end, double margin) noexcept nogil
cdef bint is_floor(Ability* ability, Vec direction) noexcept nogil
cdef double ground_below(Filter edges, double x, double height) noexcept nogil
