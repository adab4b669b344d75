from steering._locomotion.leaps cimport Stride
from steering._navigation.leap_graph cimport LeapGraph

cdef bint may_take_off(Stride* stride) noexcept
cdef bint take_off(Stride* stride, LeapGraph graph, list in_leaps) except -1
