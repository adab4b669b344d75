from steering._math.vector cimport Vec
from steering._navigation.airspace cimport Airspace
from steering._navigation.pool cimport Polyline
from steering._spatial.edges cimport Tree

cdef enum:
    SIDE = 8  # steps along a brick
    ROW = SIDE + 1
    POINTS = ROW * ROW * ROW
    FACES = 6  # a face is twice its axis, plus 1 at the upper end

cdef extern from *:
    # Radii between points. Any ball in which the body has its clearance then holds one.
    const double SPACING "1.35"
    const double SURROUNDINGS "3.4"  # radii round a brick within which surfaces can matter to it

cdef class Lattice:
    cdef Airspace space[1]
    cdef Tree tree[1]
    cdef tuple arrays
    cdef Vec points[POINTS]
    cdef float rooms[POINTS]  # radii to the nearest surface; under 1 if the point is of no use
    cdef signed char steps[3 * POINTS]  # what is known of the way to the next point on each axis
    cdef short parents[POINTS]
    cdef short parts[POINTS]  # the first point of the flood that has reached it, or -1
    cdef short queue[POINTS]
    cdef int reached  # the length of the queue
    cdef Polyline scratch

    cdef void lay(self, bytearray pieces, long long* corner, double radius)
    cdef bint bends(self, Vec start, Vec end, int depth, Polyline way) except? -1
    cdef bint leads_on(self, int low, int axis, bint may_bend) except? -1
    cdef void spread(self, int index, int fixed_axis, bint may_bend)
    cdef void flood(self, int first, int fixed_axis)
    cdef void forget_floods(self) noexcept
    cdef int middle_of_flood(self) noexcept
    cdef void trace(self, int index, Polyline way)


cdef inline int stride_on(int axis) noexcept nogil:
    return ROW * ROW if axis == 2 else ROW if axis else 1

cdef inline int place_on(int index, int axis) noexcept nogil:
    return index // (ROW * ROW) if axis == 2 else index // ROW % ROW if axis else index % ROW
