from steering._math.vector cimport Vec, x_of, y_of

cdef inline void put_basis(float* out, Vec ahead, float bank) noexcept nogil:
    """Write the rotation into three zeroed rows of a transform in which -Z is ahead and Y is up."""
    out[0], out[2] = -y_of(ahead), -x_of(ahead)
    out[5] = 1
    out[8], out[10] = x_of(ahead), -y_of(ahead)
