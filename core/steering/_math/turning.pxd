# Turns in the plane. A turn is a number, which is positive from +x toward +y.
#
# In the air it is a vector along its axis. So shared kernels only add turns, multiply them by a
# number, or give them to these functions. A side is a turn of size 1.

from steering._math.scalar cimport clamp
from steering._math.vector cimport Turn, Vec, cross, perp, rotated, rotation, vec, x_of, y_of

ctypedef float Turnf  # for storing one

cdef extern from *:
    const double NO_TURN "0.0"

cdef enum:
    SIDES = 2  # by which to pass an obstacle
    SIDE_PROBES = 2


cdef inline double size_of(Turn turn) noexcept nogil:
    return abs(turn)

cdef inline double size2(Turn turn) noexcept nogil:
    return turn * turn

cdef inline double signed_size(Turn turn) noexcept nogil:
    """Its size, which is negative if it turns to the left."""
    return turn

cdef inline double agreement(Turn a, Turn b) noexcept nogil:
    """Positive if two turns go the same way."""
    return a * b

cdef inline Turn limited(Turn turn, double most) noexcept nogil:
    return clamp(turn, -most, most)

cdef inline Turn most_positive(Turn a, Turn b) noexcept nogil:
    return max(a, b)

cdef inline Turn side_of(Turn turn, Vec heading, double slack) noexcept nogil:
    """The side to which a turn takes a heading. Up to a size of `slack`, it is the right."""
    return -1 if turn < -slack else 1

cdef inline Turn kept_side(Turn side, Vec heading) noexcept nogil:
    """A side that was chosen for another heading, or 0, as a side of this one."""
    return -1 if side < 0 else 1

cdef inline Turn leaned_side(Turn side, Turn away, Vec heading) noexcept nogil:
    """A side that also leads `away`, as far as one can. The plane has no sides in between."""
    return side

cdef inline Turn other_side(Turn side, Vec heading, int steps) noexcept nogil:
    """One of the other SIDES, for steps from 1."""
    return -side

cdef inline Vec aside(Vec v, Turn side) noexcept nogil:
    """A quarter turn to a side."""
    return perp(v) * side

cdef inline Vec toward_side(Vec v, Vec other, double factor) noexcept nogil:
    """A quarter turn toward another vector, times a factor."""
    return perp(v) * (factor if cross(v, other) >= 0 else -factor)

cdef inline Vec turned(Vec v, Turn turn) noexcept nogil:
    return rotated(v, rotation(turn))

cdef inline Vec on_side(Vec local, Turn side) noexcept nogil:
    """Take (ahead, to a side) to the frame of a heading. The side is as `in_frame_of` gives it."""
    return vec(x_of(local), side * y_of(local))

cdef inline Turn in_frame_of(Turn side, Vec heading) noexcept nogil:
    return side

cdef inline Vec probe_side(Vec end, int index) noexcept nogil:
    """The end of one of the SIDE_PROBES, given that of the right one. Pairs are opposite."""
    return vec(x_of(end), -y_of(end)) if index else end

cdef inline Vec capped_aside(Vec local, double most) noexcept nogil:
    """In the frame of a heading, limit the part that is not ahead."""
    return vec(x_of(local), clamp(y_of(local), -most, most))

cdef inline Vec only_aside(Vec local, Vec heading) noexcept nogil:
    """Take the part that is not ahead from the frame of a heading to the world's."""
    return perp(heading) * y_of(local)

cdef inline Vec swept(Vec local, Vec before, Vec after) noexcept nogil:
    """How far a place in the frame of a heading moves, as that heading changes."""
    return rotated(local, after - before)
