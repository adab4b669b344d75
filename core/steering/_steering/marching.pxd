from steering._steering.context cimport Context

cdef extern from *:
    # Radii. A group that is no longer than this beyond its layout passes a point without a stop.
    const double IN_STEP "3.0"

cdef void march(Context context) noexcept nogil
