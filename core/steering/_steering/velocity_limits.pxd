# Half-planes of velocity that must hold, the most important first.

from steering._math.checks cimport ensure
from steering._math.vector cimport Vec

cdef enum:
    # Of each kind, the nearest are kept:
    MAX_SURROUNDINGS = 8  # walls, and agents that nothing moves
    MAX_CLAIMANTS = 16
    MAX_LIMITS = MAX_SURROUNDINGS + MAX_CLAIMANTS

cdef struct Limits:
    int count
    Vec normals[MAX_LIMITS]
    double min_speeds[MAX_LIMITS]  # a velocity v is allowed if dot(v, normal) >= least

cdef Vec nearest_within(Limits* limits, Vec wanted, double top_speed) noexcept nogil


cdef inline void require(Limits* limits, Vec normal, double least) noexcept nogil:
    ensure(limits.count < MAX_LIMITS)
    limits.normals[limits.count], limits.min_speeds[limits.count] = normal, least
    limits.count += 1
