# Vectors in space, where z points up. The build gives Cython's complex number the third part.
#
# The frame of a heading is ahead, to the right and up. Its right is always level.

from libc.math cimport atan2, cos, sin, sqrt
from steering._math.scalar cimport ROUNDING, TINY2

cdef enum:
    AXES = 3

ctypedef double complex Vec
ctypedef double complex Turn

cdef struct Flat:
    double x
    double y

cdef struct Vecf:
    float x
    float y
    float z

cdef extern from *:
    """
    #define steering_z_of(v) ((v).up)
    #define steering_set_z(v, z) ((v).up = (z))
    """
    double z_of "steering_z_of"(Vec v) noexcept nogil
    void set_z "steering_set_z"(Vec v, double z) noexcept nogil


cdef inline Vec vec3(double x, double y, double z) noexcept nogil:
    cdef Vec result
    result.real = x
    result.imag = y
    set_z(result, z)
    return result

cdef inline Vec vec(double x, double y) noexcept nogil:
    return vec3(x, y, 0)

cdef inline double x_of(Vec v) noexcept nogil:
    return v.real

cdef inline double y_of(Vec v) noexcept nogil:
    return v.imag

cdef inline double axis_of(Vec v, int axis) noexcept nogil:
    return z_of(v) if axis == 2 else v.imag if axis else v.real

cdef inline int longest_axis(Vec size) noexcept nogil:
    return 2 if z_of(size) > max(size.real, size.imag) else size.imag > size.real

cdef inline Vec raised(Flat point, double height) noexcept nogil:
    return vec3(point.x, point.y, height)

cdef inline Vec level(Vec v) noexcept nogil:
    return vec(v.real, v.imag)

cdef inline Vec upward(double height) noexcept nogil:
    return vec3(0, 0, height)

cdef inline Vec from_doubles(double* first, int stride) noexcept nogil:
    return vec3(first[0], first[stride], first[2 * stride])

cdef inline Vec from_floats(float* first, int stride) noexcept nogil:
    return vec3(first[0], first[stride], first[2 * stride])

cdef inline void to_doubles(double* first, int stride, Vec v) noexcept nogil:
    first[0], first[stride], first[2 * stride] = v.real, v.imag, z_of(v)

cdef inline void to_floats(float* first, int stride, Vec v) noexcept nogil:
    first[0], first[stride], first[2 * stride] = v.real, v.imag, z_of(v)

cdef inline Vecf pack(Vec v) noexcept nogil:
    return Vecf(<float>v.real, <float>v.imag, <float>z_of(v))

cdef inline Vec unpack(Vecf v) noexcept nogil:
    return vec3(v.x, v.y, v.z)

cdef inline double dot(Vec a, Vec b) noexcept nogil:
    return a.real * b.real + a.imag * b.imag + z_of(a) * z_of(b)

cdef inline Turn cross(Vec a, Vec b) noexcept nogil:
    return vec3(
        a.imag * z_of(b) - z_of(a) * b.imag,
        z_of(a) * b.real - a.real * z_of(b),
        a.real * b.imag - a.imag * b.real,
    )

cdef inline double length2(Vec v) noexcept nogil:
    return dot(v, v)

cdef inline double length(Vec v) noexcept nogil:
    return sqrt(dot(v, v))

cdef inline double manhattan(Vec v) noexcept nogil:
    return abs(v.real) + abs(v.imag) + abs(z_of(v))

cdef inline double chebyshev(Vec v) noexcept nogil:
    return max(abs(v.real), abs(v.imag), abs(z_of(v)))

cdef inline Vec scaled(Vec v, double factor) noexcept nogil:
    return vec3(v.real * factor, v.imag * factor, z_of(v) * factor)

cdef inline Vec unit(Vec v) noexcept nogil:
    cdef double squared = dot(v, v)
    return scaled(v, 1.0 / sqrt(squared) if squared > TINY2 else 0.0)

cdef inline Vec capped(Vec v, double limit) noexcept nogil:
    cdef double squared = dot(v, v)
    return scaled(v, limit / sqrt(squared)) if squared > limit * limit * ROUNDING else v

cdef inline Vec choose(bint first, Vec a, Vec b) noexcept nogil:
    return vec3(
        a.real if first else b.real, a.imag if first else b.imag, z_of(a) if first else z_of(b)
    )

cdef inline Vec splat(double value) noexcept nogil:
    return vec3(value, value, value)

cdef inline Vec lower(Vec a, Vec b) noexcept nogil:
    return vec3(min(a.real, b.real), min(a.imag, b.imag), min(z_of(a), z_of(b)))

cdef inline Vec upper(Vec a, Vec b) noexcept nogil:
    return vec3(max(a.real, b.real), max(a.imag, b.imag), max(z_of(a), z_of(b)))

cdef inline bint any_above(Vec a, Vec b) noexcept nogil:
    return (a.real > b.real) | (a.imag > b.imag) | (z_of(a) > z_of(b))

cdef inline Vec right_of(Vec v) noexcept nogil:
    """The unit vector to the right. Opposite headings have opposite rights, even if upright."""
    cdef double squared = v.real * v.real + v.imag * v.imag
    if squared <= 1e-18 * z_of(v) * z_of(v) + TINY2:
        return vec(0, -1 if z_of(v) < 0 else 1)
    return scaled(vec(-v.imag, v.real), 1 / sqrt(squared))

cdef inline Vec perp(Vec v) noexcept nogil:
    return scaled(right_of(v), length(v))

cdef inline Vec across(Vec v, Vec normal) noexcept nogil:
    return v - scaled(normal, dot(v, normal))

cdef inline Vec any_direction(double angle, double share) noexcept nogil:
    cdef double height = 2 * share - 1
    return scaled(rotation(angle), sqrt(1 - height * height)) + upward(height)

cdef inline Vec rotation(double angle) noexcept nogil:
    return vec(cos(angle), sin(angle))

cdef inline Vec rotated(Vec v, Vec by) noexcept nogil:
    cdef Vec right = right_of(by)
    return scaled(by, v.real) + scaled(right, v.imag * length(by)) + scaled(cross(by, right), z_of(v))

cdef inline Vec in_frame(Vec v, Vec heading) noexcept nogil:
    cdef Vec right = right_of(heading)
    return vec3(dot(v, heading), dot(v, right), dot(v, cross(heading, right)))

cdef inline Turn angle_from(Vec a, Vec b) noexcept nogil:
    """The shortest turn. Of those that turn it round, it is the one to the right."""
    cdef Turn axis = cross(a, b)
    cdef double sine = length(axis)
    cdef double cosine = dot(a, b)
    if sine <= -1e-9 * cosine:
        axis = cross(a, right_of(a))
    return scaled(unit(axis), atan2(sine, cosine))
