from steering._math.vector cimport Vec
from steering._navigation.ballistics cimport Ability
from steering._navigation.leap_graph cimport LeapGraph, LeapStop, Whereabouts
from steering._spatial.casts cimport Cast, Caster
from steering._spatial.edges cimport EdgeRef, Filter, Location
from steering._storage.leapers cimport Foothold, Leap

cdef class Brinks(LeapGraph):
    cdef object surfaces
    cdef object starts  # by polygon: its first stop
    cdef int* first_of
    cdef int polygon_count
    cdef Cast sphere[1]
    cdef Caster lister
    cdef Caster caster
    cdef double spacing  # of the stops along a border

    cdef void build(self, Ability* ability, Filter walls, terrain, Brinks earlier)
    cdef void add_side(self, Filter walls, int polygon, EdgeRef side)
    cdef void add_shadows(self, Filter walls, Foothold ledge, Vec outward)
    cdef list add_link_ends(self, Filter walls)
    cdef void join_stops(self, list links)
    cdef Whereabouts place_of(self, Location at) noexcept
    cdef double cast(self, Vec point, double height, Vec move, double rise, double radius) noexcept
    cdef bint passes(self, Foothold start, Foothold end, bint is_by_floor) noexcept
    cdef bint parts_pass(self, Foothold start, Foothold end, bint is_by_floor) noexcept
    cdef void aim(self, Vec point, double height, Vec move, double rise, double radius) noexcept
