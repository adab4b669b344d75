from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter

# A straight look. Its layout is the same in both builds, and the ground's ignores the heights.
cdef struct SightLine:
    double eye[3]
    double point[3]
    int mask
    bint may_be_housed  # an end may lie in a solid shape, as a turret or a building does

ctypedef bint (*LineTest)(void* walls, SightLine* line) noexcept nogil

cdef bint is_line_open(void* walls, SightLine* line) noexcept nogil
cdef Vec out_of_housing(Filter walls, Vec point, Vec toward) noexcept nogil
