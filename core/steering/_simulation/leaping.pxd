from steering._locomotion.leaps cimport Stride
from steering._locomotion.side_view cimport SideViewRow
from steering._navigation.leap_planner cimport LeapPlanner
from steering._spatial.edges cimport QueryFilter
from steering._steering.state cimport StateRef
from steering._storage.leapers cimport Leaper

cdef class Leaping:
    cdef object engine
    cdef StateRef state
    cdef public LeapPlanner planner
    cdef object table  # of the leapers
    cdef object arrays
    cdef int* slots  # of those who leap
    cdef SideViewRow** side_views  # by slot
    cdef int count
    cdef tuple versions  # of the level and the regions, as the planner has them
    cdef int version  # of those, without what is passing by
    cdef Stride stride[1]
    cdef QueryFilter walls[1]

    cdef void attach(self, store)
    cdef void enrol_jumpers(self, rows)
    cdef void enrol_side_views(self, rows)
    cdef Leaper* join(self, int slot) noexcept
    cdef Stride* stride_of(self, int slot) noexcept
    cdef void come_down(self, int slot)
    cdef void follow_up(self, Stride* stride, list in_leaps)
    cdef void plan(self, store)
    cdef void plan_one(self, int slot)
    cdef list arcs_ahead(self, int slot)
