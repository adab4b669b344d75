from steering._math.vector cimport Vec
from steering._navigation.ballistics cimport Ability
from steering._navigation.leap_graph cimport LeapGraph, LeapStop, Whereabouts
from steering._spatial.edges cimport Filter, QueryFilter, Walls
from steering._storage.leapers cimport Foothold, Leap

cdef class Ledges(LeapGraph):
    cdef object arrays  # of the profile and its tree
    cdef object boxes  # of its edges
    cdef list stretches  # the samples of each, and its first stop
    cdef object bounds  # of each: left, bottom, right and top
    cdef Walls profile[1]
    cdef QueryFilter every[1]
    cdef double spacing  # of the columns

    cdef void build(self, Ability* ability, edges, list links, Ledges earlier)
    cdef void place_stretches(self, Ledges earlier, changes)
    cdef void copy_stretch(self, Ledges earlier, int first)
    cdef void join_stretch(self, int first, int place)
    cdef double end_of(self, double x, double height, double way) noexcept
    cdef void add_stretch(self, list heights, long long column)
    cdef void add_between(self, double x, double near, int floor, int role, double way, double to_edge)
    cdef void join_links(self, list links)
    cdef Whereabouts on_floor_of(self, int index, double x) noexcept
    cdef Whereabouts nearest(self, Foothold spot, double limit) noexcept
