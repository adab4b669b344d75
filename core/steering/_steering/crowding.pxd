from steering._steering.context cimport Context

cdef void replace_sample(Context context, int step) noexcept nogil
