from steering._locomotion.leaps cimport Stride
from steering._navigation.leap_graph cimport LeapGraph
from steering._navigation.ledges cimport Ledges

cdef int keep_to_floor(Stride* stride, Ledges graph) noexcept
cdef bint is_knocked_over_border(Stride* stride) noexcept
cdef void throw_off_mesh(Stride* stride, LeapGraph graph) noexcept
cdef void fall(Stride* stride, LeapGraph graph) noexcept
