from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter, Location

cdef extern from *:
    const double ROUGH "0.5"  # radii by which two bakes of one floor may differ in height

cdef enum:
    BEARINGS = 48  # in which exits are looked for; a door ten radii off is two of them wide
    MAX_EXITS = 2 * BEARINGS  # a roof and the ground beyond it; among walls one, and five more

# A place where a body that is caught can stand again.
cdef struct Exit:
    Location at
    Vec way  # from the body
    int crossings  # of walls that it is not in
    double room  # see `room_at`; negative until it is known

cdef struct Exits:
    Filter walls  # that stop the body at an exit
    Filter shapes  # that may lie on the way to one
    Vec start
    Vec inward  # into the wall that the body is partly in; zero if it is in one opposite too
    double radius
    int count
    Exit all[MAX_EXITS]

cdef bint is_wedged(Filter walls, Vec point, double radius) noexcept nogil
cdef bint can_slip_out(Filter walls, Vec point, double radius) noexcept nogil
cdef Vec step_to_exit(Filter walls, Vec point, double radius, double stride) noexcept nogil
cdef Location exit_to_mesh(Filter walls, Location nearest, double radius) noexcept nogil
