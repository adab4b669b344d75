from steering._engine.state cimport StateRef

cdef void think(StateRef state, int first, int end) noexcept nogil
cdef void move_touching(StateRef state, int first, int end) noexcept nogil
