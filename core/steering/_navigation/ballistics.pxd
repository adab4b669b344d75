# The arcs that a body can make.

from libc.math cimport sqrt
from steering._math.scalar cimport clamp
from steering._math.vector cimport length
from steering._storage.leapers cimport Foothold, Leap

cdef enum:  # When in its flight a body goes sideways.
    EVENLY, LATE, EARLY, AT_APEX, TIMINGS

cdef extern from *:
    const double ARC_PIECES "10.0"  # straight ones, which miss the parabola by 1% of its height

# All that decides where an agent can leap. Agents that are alike in it share a graph.
cdef struct Ability:
    double width  # half of it
    double tall
    double steepest  # floor, as a tangent
    double speed
    double jump_height
    double max_drop
    double gravity
    double depth  # of the cut through a 3D level that is its side view
    int view
    int upright
    int mask
    int platforms
    int navigation_map
    int navigation_layers

cdef double least_apex(Ability* ability, double distance, double rise) noexcept nogil
cdef double leap_cost(Ability* ability, double distance, double rise, double stretch) noexcept nogil
cdef double farthest_leap(Ability* ability) noexcept nogil
cdef bint shape_leap(Ability* ability, Leap* leap, double apex, int timing) noexcept nogil


cdef inline double flight_time(double gravity, double apex, double rise) noexcept nogil:
    """Of an arc that ends `rise` above its start, on the way down."""
    return sqrt(2 * apex / gravity) + sqrt(2 * max(apex - rise, 0.0) / gravity)

cdef inline Foothold along_leap(Leap* leap, double time) noexcept nogil:
    cdef double span = leap.arrives - leap.sets_off
    cdef double share = clamp((time - leap.sets_off) / span, 0, 1) if span > 0 else 1
    cdef double height = leap.start.height + time * (leap.climb - 0.5 * leap.gravity * time)
    if time >= leap.duration:
        return leap.end
    return Foothold(leap.brink + (leap.end.point - leap.brink) * share, height)

cdef inline double next_bend(Leap* leap, double time) noexcept nogil:
    """The time at which the straight piece ends that begins at this one."""
    cdef double end = time + leap.duration / ARC_PIECES
    end = min(end, leap.sets_off) if time < leap.sets_off else end
    end = min(end, leap.arrives) if time < leap.arrives else end
    return end if end < 0.999 * leap.duration else leap.duration

cdef inline double span_between(Foothold start, Foothold end) noexcept nogil:
    cdef double across = length(end.point - start.point)
    return sqrt(across * across + (end.height - start.height) ** 2)
