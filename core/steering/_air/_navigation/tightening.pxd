from steering._navigation.airspace cimport Airspace
from steering._navigation.pool cimport Polyline

cdef void tighten(Airspace* space, Polyline way)
