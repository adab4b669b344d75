from libc.math cimport cosf, sinf
from steering._math.vector cimport Vec, cross, right_of, x_of, y_of, z_of

cdef inline void put_basis(float* out, Vec ahead, float bank) noexcept nogil:
    cdef Vec level_right = right_of(ahead)
    cdef Vec level_up = cross(ahead, level_right)
    cdef double sine = sinf(bank), cosine = cosf(bank)
    cdef Vec right = level_right * cosine - level_up * sine
    cdef Vec up = level_up * cosine + level_right * sine
    out[0], out[1], out[2] = x_of(right), x_of(up), -x_of(ahead)
    out[4], out[5], out[6] = z_of(right), z_of(up), -z_of(ahead)
    out[8], out[9], out[10] = y_of(right), y_of(up), -y_of(ahead)
