# Vectors in space, where z points up.
#
# The frame of a heading is ahead, to the right and up. Its right is always level.

from libc.math cimport atan2, cos, sin, sqrt
from steering._math.scalar cimport ROUNDING, TINY2

cdef enum:
    AXES = 3
    IN_AIR = 1

cdef extern from * nogil:
    """
    struct Vec3 {
        double x, y, z;
        Vec3 operator+(Vec3 b) const { return {x + b.x, y + b.y, z + b.z}; }
        Vec3 operator-(Vec3 b) const { return {x - b.x, y - b.y, z - b.z}; }
        Vec3 operator-() const { return {-x, -y, -z}; }
        Vec3 operator*(double n) const { return {x * n, y * n, z * n}; }
        Vec3 operator/(double n) const { return {x / n, y / n, z / n}; }
        void operator+=(Vec3 b) { *this = *this + b; }
        void operator-=(Vec3 b) { *this = *this - b; }
        void operator*=(double n) { *this = *this * n; }
        bool operator==(Vec3 b) const { return x == b.x && y == b.y && z == b.z; }
        bool operator!=(Vec3 b) const { return !(*this == b); }
    };
    """
    cppclass Vec "Vec3":
        double x, y, z
        Vec operator+(Vec)
        Vec operator-(Vec)
        Vec operator-()
        Vec operator*(double)
        Vec operator/(double)
        bint operator==(Vec)
        bint operator!=(Vec)
    Vec ZERO "Vec3()"

cdef extern from "Python.h":
    object number_of "PyComplex_FromDoubles"(double x, double y)

ctypedef Vec OneVec[1]  # to `declare` one that is passed on as a pointer
ctypedef Vec Turn

cdef struct Flat:
    double x
    double y

cdef struct Vecf:
    float x
    float y
    float z


cdef inline Vec vec3(double x, double y, double z) noexcept nogil:
    cdef Vec result
    result.x = x
    result.y = y
    result.z = z
    return result

cdef inline Vec vec(double x, double y) noexcept nogil:
    return vec3(x, y, 0)

cdef inline double x_of(Vec v) noexcept nogil:
    return v.x

cdef inline double y_of(Vec v) noexcept nogil:
    return v.y

cdef inline double z_of(Vec v) noexcept nogil:
    return v.z

cdef inline double axis_of(Vec v, int axis) noexcept nogil:
    return v.z if axis == 2 else v.y if axis else v.x

cdef inline int longest_axis(Vec size) noexcept nogil:
    return 2 if size.z > max(size.x, size.y) else size.y > size.x

cdef inline Vec raised(Flat point, double height) noexcept nogil:
    return vec3(point.x, point.y, height)

cdef inline Vec level(Vec v) noexcept nogil:
    return vec(v.x, v.y)

cdef inline Vec upward(double height) noexcept nogil:
    return vec3(0, 0, height)

cdef inline Vec from_doubles(double* first, int stride) noexcept nogil:
    return vec3(first[0], first[stride], first[2 * stride])

cdef inline Vec from_floats(float* first, int stride) noexcept nogil:
    return vec3(first[0], first[stride], first[2 * stride])

cdef inline void to_doubles(double* first, int stride, Vec v) noexcept nogil:
    first[0], first[stride], first[2 * stride] = v.x, v.y, v.z

cdef inline void to_floats(float* first, int stride, Vec v) noexcept nogil:
    first[0], first[stride], first[2 * stride] = v.x, v.y, v.z

cdef inline Vecf pack(Vec v) noexcept nogil:
    return Vecf(<float>v.x, <float>v.y, <float>v.z)

cdef inline Vec unpack(Vecf v) noexcept nogil:
    return vec3(v.x, v.y, v.z)

cdef inline double dot(Vec a, Vec b) noexcept nogil:
    return a.x * b.x + a.y * b.y + a.z * b.z

cdef inline Turn cross(Vec a, Vec b) noexcept nogil:
    return vec3(
        a.y * b.z - a.z * b.y,
        a.z * b.x - a.x * b.z,
        a.x * b.y - a.y * b.x,
    )

cdef inline double length2(Vec v) noexcept nogil:
    return dot(v, v)

cdef inline double length(Vec v) noexcept nogil:
    return sqrt(dot(v, v))

cdef inline double manhattan(Vec v) noexcept nogil:
    return abs(v.x) + abs(v.y) + abs(v.z)

cdef inline double chebyshev(Vec v) noexcept nogil:
    return max(abs(v.x), abs(v.y), abs(v.z))

cdef inline Vec unit(Vec v) noexcept nogil:
    cdef double squared = dot(v, v)
    return v * (1.0 / sqrt(squared) if squared > TINY2 else 0.0)

cdef inline Vec capped(Vec v, double limit) noexcept nogil:
    cdef double squared = dot(v, v)
    return v * (limit / sqrt(squared)) if squared > limit * limit * ROUNDING else v

cdef inline Vec choose(bint first, Vec a, Vec b) noexcept nogil:
    return vec3(
        a.x if first else b.x, a.y if first else b.y, a.z if first else b.z
    )

cdef inline Vec splat(double value) noexcept nogil:
    return vec3(value, value, value)

cdef inline Vec lower(Vec a, Vec b) noexcept nogil:
    return vec3(min(a.x, b.x), min(a.y, b.y), min(a.z, b.z))

cdef inline Vec upper(Vec a, Vec b) noexcept nogil:
    return vec3(max(a.x, b.x), max(a.y, b.y), max(a.z, b.z))

cdef inline bint any_above(Vec a, Vec b) noexcept nogil:
    return (a.x > b.x) | (a.y > b.y) | (a.z > b.z)

cdef inline Vec right_of(Vec v) noexcept nogil:
    """The unit vector to the right. Opposite headings have opposite rights, even if upright."""
    cdef double squared = v.x * v.x + v.y * v.y
    if squared <= 1e-18 * v.z * v.z + TINY2:
        return vec(0, -1 if v.z < 0 else 1)
    return vec(-v.y, v.x) * (1 / sqrt(squared))

cdef inline Vec perp(Vec v) noexcept nogil:
    return right_of(v) * length(v)

cdef inline Vec across(Vec v, Vec normal) noexcept nogil:
    return v - normal * dot(v, normal)

cdef inline Vec crease_of(Vec normal, Vec other) noexcept nogil:
    return unit(cross(normal, other))

cdef inline Vec any_direction(double angle, double share) noexcept nogil:
    cdef double height = 2 * share - 1
    return rotation(angle) * sqrt(1 - height * height) + upward(height)

cdef inline Vec rotation(double angle) noexcept nogil:
    return vec(cos(angle), sin(angle))

cdef inline Vec rotated(Vec v, Vec by) noexcept nogil:
    cdef Vec right = right_of(by)
    return by * v.x + right * (v.y * length(by)) + cross(by, right) * v.z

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
    return unit(axis) * atan2(sine, cosine)

cdef inline object to_python(Vec v):
    """Only the level part. Python takes a height apart from it."""
    return number_of(v.x, v.y)
