from steering._steering.context cimport Context

cdef bint would_plug_door(Context context) noexcept nogil


cdef inline bint has_goal_in_corridor(Context context) noexcept nogil:
    return False

cdef inline bint must_let_others_in(Context context) noexcept nogil:
    return False

cdef inline bint is_on_tail_of_heap(Context context) noexcept nogil:
    return False

cdef inline bint is_in_one_file(Context context) noexcept nogil:
    return False
