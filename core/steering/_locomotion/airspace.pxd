from steering._locomotion.leaps cimport Stride
from steering._math.vector cimport Vec
from steering._storage.leapers cimport Foothold, Leap

cdef enum:
    MOMENTS = 24  # at which a leap is compared with another's way

# The poses of an agent from now to the end of a leap.
cdef struct Airway:
    Foothold poses[MOMENTS + 1]
    Vec low  # the corners of their bounds
    Vec high
    double time

cdef list all_near(Stride* stride, Leap* leap, double beyond)
cdef int first_at_landing(Stride* stride, Leap* leap, list others) except -2
cdef int first_in_way(Stride* stride, Leap* leap, list others) except -2
