# Plane vectors. They are complex numbers, so + and * just work, and a product is a rotation.

from libc.math cimport cos, sin, sqrt

ctypedef double complex Vec

cdef extern from *:
    # What was capped once can exceed its limit by this factor. Capping it again would be a branch
    # that goes either way at random, which is slow.
    const double ROUNDING "(1 + 1e-14)"

# Half the size, for storing a vector that is not a position.
cdef struct Slim:
    float x
    float y


cdef inline Vec vec(double x, double y) noexcept nogil:
    cdef Vec result
    result.real = x
    result.imag = y
    return result

cdef inline Slim slim(Vec v) noexcept nogil:
    return Slim(<float>v.real, <float>v.imag)

cdef inline Vec full(Slim v) noexcept nogil:
    return vec(v.x, v.y)

cdef inline double dot(Vec a, Vec b) noexcept nogil:
    return a.real * b.real + a.imag * b.imag

cdef inline double cross(Vec a, Vec b) noexcept nogil:
    return a.real * b.imag - a.imag * b.real

cdef inline double length2(Vec v) noexcept nogil:
    return dot(v, v)

cdef inline double length(Vec v) noexcept nogil:
    return sqrt(dot(v, v))

cdef inline Vec scaled(Vec v, double factor) noexcept nogil:
    return vec(v.real * factor, v.imag * factor)

cdef inline Vec unit(Vec v) noexcept nogil:
    """The direction of v, or zero if it has none."""
    cdef double squared = dot(v, v)
    return scaled(v, 1.0 / sqrt(squared)) if squared > 1e-200 else vec(0, 0)

cdef inline Vec capped(Vec v, double limit) noexcept nogil:
    cdef double squared = dot(v, v)
    return scaled(v, limit / sqrt(squared)) if squared > limit * limit * ROUNDING else v

cdef inline Vec perp(Vec v) noexcept nogil:
    """A quarter turn from +x toward +y: to the right on a screen, where y points down."""
    return vec(-v.imag, v.real)

cdef inline Vec rotation(double angle) noexcept nogil:
    return vec(cos(angle), sin(angle))

cdef inline double clamp(double value, double low, double high) noexcept nogil:
    return min(max(value, low), high)
