from steering._locomotion.leaps cimport Stride
from steering._storage.leapers cimport Leap

cdef list all_near(Stride* stride, Leap* leap, double beyond)
cdef int first_in_way(Stride* stride, Leap* leap, list others) except -2
