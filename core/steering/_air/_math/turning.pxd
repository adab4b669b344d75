# Turns in space. A turn is a vector along its axis, and a side is one of size 1.

from libc.math cimport copysign, cos, sin, sqrt
from steering._math.scalar cimport HALF_TURN, TINY2
from steering._math.vector cimport (
    Turn, Vec, across, capped, cross, dot, in_frame, length, length2, right_of, rotated, unit,
    upper, vec, vec3, x_of, y_of, z_of,
)

ctypedef Vec Turnf

cdef extern from *:
    Vec NO_TURN "Vec3()"

cdef enum:
    SIDES = 8
    SIDE_PROBES = 4


cdef inline double size_of(Turn turn) noexcept nogil:
    return length(turn)

cdef inline double size2(Turn turn) noexcept nogil:
    return length2(turn)

cdef inline double signed_size(Turn turn) noexcept nogil:
    return copysign(length(turn), z_of(turn))

cdef inline double agreement(Turn a, Turn b) noexcept nogil:
    return dot(a, b)

cdef inline Turn limited(Turn turn, double most) noexcept nogil:
    return capped(turn, most)

cdef inline Turn most_positive(Turn a, Turn b) noexcept nogil:
    return upper(a, b)

cdef inline Turn side_of(Turn turn, Vec heading, double slack) noexcept nogil:
    return unit(turn if length2(turn) > slack * slack + TINY2 else cross(heading, right_of(heading)))

cdef inline Turn kept_side(Turn side, Vec heading) noexcept nogil:
    return side_of(across(side, heading), heading, 0.1)

cdef inline Turn leaned_side(Turn side, Turn away, Vec heading) noexcept nogil:
    side = kept_side(side, heading)
    return kept_side(side + across(away, side), heading)

cdef inline Turn other_side(Turn side, Vec heading, int steps) noexcept nogil:
    return turned(side, heading * (2 * HALF_TURN * steps / SIDES))

cdef inline Vec aside(Vec v, Turn side) noexcept nogil:
    return cross(side, v)

cdef inline Vec toward_side(Vec v, Vec other, double factor) noexcept nogil:
    """It has no branch, so that a loop can vectorise. A slight lean to the right breaks ties."""
    cdef Vec right = vec(-y_of(v), x_of(v) + 1e-3 * z_of(v))
    cdef Vec way = cross(cross(v, other), v) + right * (1e-6 * (abs(dot(v, other)) + 1e-30))
    return way * (factor * sqrt(length2(v) / (length2(way) + TINY2)))

cdef inline Vec turned(Vec v, Turn turn) noexcept nogil:
    """Rodrigues' formula."""
    cdef double angle = length(turn)
    cdef Vec axis = unit(turn)
    cdef Vec along = axis * dot(axis, v)
    return along + (v - along) * cos(angle) + cross(axis, v) * sin(angle)

cdef inline Vec on_side(Vec local, Turn side) noexcept nogil:
    return vec3(x_of(local), z_of(side) * y_of(local), -y_of(side) * y_of(local))

cdef inline Turn in_frame_of(Turn side, Vec heading) noexcept nogil:
    return in_frame(side, heading)

cdef inline Vec probe_side(Vec end, int index) noexcept nogil:
    cdef double out = -y_of(end) if index & 1 else y_of(end)
    return vec3(x_of(end), 0, out) if index & 2 else vec(x_of(end), out)

cdef inline Vec capped_aside(Vec local, double most) noexcept nogil:
    return vec(x_of(local), 0) + capped(vec3(0, y_of(local), z_of(local)), most)

cdef inline Vec only_aside(Vec local, Vec heading) noexcept nogil:
    return rotated(vec3(0, y_of(local), z_of(local)), heading)

cdef inline Vec swept(Vec local, Vec before, Vec after) noexcept nogil:
    return rotated(local, after) - rotated(local, before)
