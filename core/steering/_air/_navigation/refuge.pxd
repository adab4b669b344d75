from steering._math.vector cimport Vec
from steering._navigation.pool cimport Polyline, Pool
from steering._navigation.quests cimport Quest
from steering._navigation.search cimport Label

cdef class Getaway(Quest):
    cdef Pool risks  # by label of `own`

    cdef double danger_at(self, Label* label) noexcept
    cdef double lost_lead(self, Label* label) noexcept
    cdef bint weigh(self, int index) except? -1
    cdef void turn_to(self, Vec start)
    cdef void judge(self) noexcept
    cdef bint step(self) except? -1
    cdef Polyline way(self)
