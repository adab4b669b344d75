from steering._math.vector cimport Vec
from steering._navigation.pool cimport Polyline
from steering._navigation.quests cimport Quest
from steering._navigation.search cimport Label

cdef class Getaway(Quest):
    cdef double danger_at(self, Label* label) noexcept
    cdef bint keeps_lead(self, Label* label) noexcept
    cdef void turn_to(self, Vec start)
    cdef void judge(self) noexcept
    cdef bint step(self) except? -1
    cdef Polyline way(self)
