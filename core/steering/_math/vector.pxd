# Plane vectors. Only this file and vectors.py know how one is stored.
#
# Elsewhere a vector is added, subtracted, compared, multiplied by a number, or given to these
# functions, and 0 is the zero vector. A rotation is the unit vector that +x is turned to.
# The file of this name in `_air` has the same functions for three dimensions.

from libc.math cimport atan2, cos, sin, sqrt
from steering._math.scalar cimport ROUNDING, TINY2

cdef enum:
    AXES = 2

ctypedef double complex Vec
ctypedef double complex Flat  # has no height, even in the air
ctypedef double Turn  # what `cross` gives; see turning.pxd

# Half the size, for storing a vector that is not a position.
cdef struct Vecf:
    float x
    float y


cdef inline Vec vec(double x, double y) noexcept nogil:
    cdef Vec result
    result.real = x
    result.imag = y
    return result

cdef inline double x_of(Vec v) noexcept nogil:
    return v.real

cdef inline double y_of(Vec v) noexcept nogil:
    return v.imag

cdef inline double z_of(Vec v) noexcept nogil:
    return 0

cdef inline double axis_of(Vec v, int axis) noexcept nogil:
    return v.imag if axis else v.real

cdef inline int longest_axis(Vec size) noexcept nogil:
    return not size.real > size.imag

cdef inline Vec raised(Flat point, double height) noexcept nogil:
    """A point of the plane at a height, which counts only in the air."""
    return point

cdef inline Vec level(Vec v) noexcept nogil:
    return v

cdef inline Vec from_doubles(double* first, int stride) noexcept nogil:
    """Read a vector whose components lie in separate arrays."""
    return vec(first[0], first[stride])

cdef inline Vec from_floats(float* first, int stride) noexcept nogil:
    return vec(first[0], first[stride])

cdef inline void to_doubles(double* first, int stride, Vec v) noexcept nogil:
    first[0], first[stride] = v.real, v.imag

cdef inline void to_floats(float* first, int stride, Vec v) noexcept nogil:
    first[0], first[stride] = v.real, v.imag

cdef inline Vecf pack(Vec v) noexcept nogil:
    return Vecf(<float>v.real, <float>v.imag)

cdef inline Vec unpack(Vecf v) noexcept nogil:
    return vec(v.x, v.y)

cdef inline double dot(Vec a, Vec b) noexcept nogil:
    return a.real * b.real + a.imag * b.imag

cdef inline Turn cross(Vec a, Vec b) noexcept nogil:
    return a.real * b.imag - a.imag * b.real

cdef inline double length2(Vec v) noexcept nogil:
    return dot(v, v)

cdef inline double length(Vec v) noexcept nogil:
    return sqrt(dot(v, v))

cdef inline double manhattan(Vec v) noexcept nogil:
    """The sum of the components' sizes: a cheap upper bound of the length."""
    return abs(v.real) + abs(v.imag)

cdef inline double chebyshev(Vec v) noexcept nogil:
    """The size of the largest component."""
    return max(abs(v.real), abs(v.imag))

cdef inline Vec scaled(Vec v, double factor) noexcept nogil:
    """The same as `v * factor`, in fewer instructions."""
    return vec(v.real * factor, v.imag * factor)

cdef inline Vec unit(Vec v) noexcept nogil:
    """The direction of v, or zero if it has none."""
    cdef double squared = dot(v, v)
    return scaled(v, 1.0 / sqrt(squared)) if squared > TINY2 else vec(0, 0)

cdef inline Vec capped(Vec v, double limit) noexcept nogil:
    cdef double squared = dot(v, v)
    return scaled(v, limit / sqrt(squared)) if squared > limit * limit * ROUNDING else v

cdef inline Vec choose(bint first, Vec a, Vec b) noexcept nogil:
    """`a if first else b`, in a form that a loop can vectorise."""
    return vec(a.real if first else b.real, a.imag if first else b.imag)

cdef inline Vec splat(double value) noexcept nogil:
    """The vector whose every component is `value`."""
    return vec(value, value)

cdef inline Vec lower(Vec a, Vec b) noexcept nogil:
    """The low corner of the box round two points."""
    return vec(min(a.real, b.real), min(a.imag, b.imag))

cdef inline Vec upper(Vec a, Vec b) noexcept nogil:
    """The high corner of the box round two points."""
    return vec(max(a.real, b.real), max(a.imag, b.imag))

cdef inline bint any_above(Vec a, Vec b) noexcept nogil:
    """Whether a component of a is greater than that of b."""
    return (a.real > b.real) | (a.imag > b.imag)

cdef inline Vec perp(Vec v) noexcept nogil:
    """A quarter turn from +x toward +y: to the right on a screen, where y points down."""
    return vec(-v.imag, v.real)

cdef inline Vec across(Vec v, Vec normal) noexcept nogil:
    """The part of v that is at a right angle to a unit vector."""
    return scaled(perp(normal), dot(v, perp(normal)))

cdef inline Vec any_direction(double angle, double share) noexcept nogil:
    """Even angles and even shares from 0 to 1 give even directions. The plane needs no share."""
    return rotation(angle)

cdef inline Vec rotation(double angle) noexcept nogil:
    return vec(cos(angle), sin(angle))

cdef inline Vec rotated(Vec v, Vec by) noexcept nogil:
    """Also takes (ahead, to the right) from the frame of a heading to the world's."""
    return v * by

cdef inline Vec in_frame(Vec v, Vec heading) noexcept nogil:
    """A vector of the world as (ahead, to the right) of a unit vector."""
    return v * heading.conjugate()

cdef inline Turn angle_from(Vec a, Vec b) noexcept nogil:
    """The turn that takes a to b, in radians."""
    return atan2(cross(a, b), dot(a, b))
