# Plane vectors. Only this file and vectors.py know how one is stored.
#
# Elsewhere a vector is added, subtracted, compared, multiplied by a number, or given to these
# functions. A rotation is the unit vector that +x is turned to.
# The file of this name in `_air` has the same functions for three dimensions.

from libc.math cimport atan2, cos, sin, sqrt
from steering._math.scalar cimport ROUNDING, TINY2

cdef enum:
    AXES = 2
    IN_AIR = 0  # also the length of a field that only flyers have

cdef extern from * nogil:
    """
    struct Vec2 {
        double x, y;
        Vec2 operator+(Vec2 b) const { return {x + b.x, y + b.y}; }
        Vec2 operator-(Vec2 b) const { return {x - b.x, y - b.y}; }
        Vec2 operator-() const { return {-x, -y}; }
        Vec2 operator*(double n) const { return {x * n, y * n}; }
        Vec2 operator/(double n) const { return {x / n, y / n}; }
        void operator+=(Vec2 b) { *this = *this + b; }
        void operator-=(Vec2 b) { *this = *this - b; }
        void operator*=(double n) { *this = *this * n; }
        bool operator==(Vec2 b) const { return x == b.x && y == b.y; }
        bool operator!=(Vec2 b) const { return !(*this == b); }
    };
    """
    cppclass Vec "Vec2":
        double x, y
        Vec operator+(Vec)
        Vec operator-(Vec)
        Vec operator-()
        Vec operator*(double)
        Vec operator/(double)
        bint operator==(Vec)
        bint operator!=(Vec)
    Vec ZERO "Vec2()"

cdef extern from "Python.h":
    object number_of "PyComplex_FromDoubles"(double x, double y)

ctypedef Vec OneVec[1]  # to `declare` one that is passed on as a pointer
ctypedef Vec Flat  # has no height, even in the air
ctypedef double Turn  # what `cross` gives; see turning.pxd

# Half the size, for storing a vector that is not a position.
cdef struct Vecf:
    float x
    float y


cdef inline Vec vec(double x, double y) noexcept nogil:
    cdef Vec result
    result.x = x
    result.y = y
    return result

cdef inline Vec vec3(double x, double y, double z) noexcept nogil:
    return vec(x, y)

cdef inline double x_of(Vec v) noexcept nogil:
    return v.x

cdef inline double y_of(Vec v) noexcept nogil:
    return v.y

cdef inline double z_of(Vec v) noexcept nogil:
    return 0

cdef inline double axis_of(Vec v, int axis) noexcept nogil:
    return v.y if axis else v.x

cdef inline int longest_axis(Vec size) noexcept nogil:
    return not size.x > size.y

cdef inline Vec raised(Flat point, double height) noexcept nogil:
    """A point of the plane at a height, which counts only in the air."""
    return point

cdef inline Vec level(Vec v) noexcept nogil:
    return v

cdef inline Vec upward(double height) noexcept nogil:
    return ZERO

cdef inline Vec from_doubles(double* first, int stride) noexcept nogil:
    """Read a vector whose components lie in separate arrays."""
    return vec(first[0], first[stride])

cdef inline Vec from_floats(float* first, int stride) noexcept nogil:
    return vec(first[0], first[stride])

cdef inline void to_doubles(double* first, int stride, Vec v) noexcept nogil:
    first[0], first[stride] = v.x, v.y

cdef inline void to_floats(float* first, int stride, Vec v) noexcept nogil:
    first[0], first[stride] = v.x, v.y

cdef inline Vecf pack(Vec v) noexcept nogil:
    return Vecf(<float>v.x, <float>v.y)

cdef inline Vec unpack(Vecf v) noexcept nogil:
    return vec(v.x, v.y)

cdef inline double dot(Vec a, Vec b) noexcept nogil:
    return a.x * b.x + a.y * b.y

cdef inline Turn cross(Vec a, Vec b) noexcept nogil:
    return a.x * b.y - a.y * b.x

cdef inline double length2(Vec v) noexcept nogil:
    return dot(v, v)

cdef inline double length(Vec v) noexcept nogil:
    return sqrt(dot(v, v))

cdef inline double manhattan(Vec v) noexcept nogil:
    """The sum of the components' sizes: a cheap upper bound of the length."""
    return abs(v.x) + abs(v.y)

cdef inline double chebyshev(Vec v) noexcept nogil:
    """The size of the largest component."""
    return max(abs(v.x), abs(v.y))

cdef inline Vec unit(Vec v) noexcept nogil:
    """The direction of v, or zero if it has none."""
    cdef double squared = dot(v, v)
    return v * (1.0 / sqrt(squared)) if squared > TINY2 else ZERO

cdef inline Vec capped(Vec v, double limit) noexcept nogil:
    cdef double squared = dot(v, v)
    return v * (limit / sqrt(squared)) if squared > limit * limit * ROUNDING else v

cdef inline Vec choose(bint first, Vec a, Vec b) noexcept nogil:
    """`a if first else b`, in a form that a loop can vectorise."""
    return vec(a.x if first else b.x, a.y if first else b.y)

cdef inline Vec splat(double value) noexcept nogil:
    """The vector whose every component is `value`."""
    return vec(value, value)

cdef inline Vec lower(Vec a, Vec b) noexcept nogil:
    """The low corner of the box round two points."""
    return vec(min(a.x, b.x), min(a.y, b.y))

cdef inline Vec upper(Vec a, Vec b) noexcept nogil:
    """The high corner of the box round two points."""
    return vec(max(a.x, b.x), max(a.y, b.y))

cdef inline bint any_above(Vec a, Vec b) noexcept nogil:
    """Whether a component of a is greater than that of b."""
    return (a.x > b.x) | (a.y > b.y)

cdef inline Vec perp(Vec v) noexcept nogil:
    """A quarter turn from +x toward +y: to the right on a screen, where y points down."""
    return vec(-v.y, v.x)

cdef inline Vec across(Vec v, Vec normal) noexcept nogil:
    """The part of v that is at a right angle to a unit vector."""
    return perp(normal) * dot(v, perp(normal))

cdef inline Vec crease_of(Vec normal, Vec other) noexcept nogil:
    """The direction that runs along two walls at once. The plane has none."""
    return ZERO

cdef inline Vec any_direction(double angle, double share) noexcept nogil:
    """Even angles and even shares from 0 to 1 give even directions. The plane needs no share."""
    return rotation(angle)

cdef inline Vec rotation(double angle) noexcept nogil:
    return vec(cos(angle), sin(angle))

cdef inline Vec rotated(Vec v, Vec by) noexcept nogil:
    """Also takes (ahead, to the right) from the frame of a heading to the world's."""
    return vec(v.x * by.x - v.y * by.y, v.x * by.y + v.y * by.x)

cdef inline Vec in_frame(Vec v, Vec heading) noexcept nogil:
    """A vector of the world as (ahead, to the right) of a unit vector."""
    return vec(dot(v, heading), cross(heading, v))

cdef inline Turn angle_from(Vec a, Vec b) noexcept nogil:
    """The turn that takes a to b, in radians."""
    return atan2(cross(a, b), dot(a, b))

cdef inline Vec from_python(number):
    """Python has a vector as a complex number; see vectors.py."""
    return vec(number.real, number.imag)

cdef inline object to_python(Vec v):
    return number_of(v.x, v.y)
