cdef enum:
    BEHAVIOR_PLACES = 16  # in one agent's list. Their references fill a cache line.
