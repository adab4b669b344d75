# The queue of a search for borders. It takes each polygon once, however many there are.

from libc.stdlib cimport calloc, free
from steering._math.checks cimport ensure
from steering._math.growing cimport doubled, let_go
from steering._spatial.edges cimport SHORT_FLOOD, Flood, Ground


cdef inline void begin_flood(Flood* flood) noexcept nogil:
    flood.queue, flood.room = flood.short_queue, SHORT_FLOOD
    flood.reached = NULL
    flood.done = flood.count = flood.remainders = 0

cdef inline void end_flood(Flood* flood) noexcept nogil:
    """Empty the queue, and free its memory."""
    if flood.done >= 0 and flood.reached:
        free(flood.reached)
        let_go(flood.queue, flood.short_queue)
        begin_flood(flood)

cdef inline void note_reached(Flood* flood, int polygon) noexcept nogil:
    flood.reached[polygon >> 3] |= 1 << (polygon & 7)

cdef inline bint has_reached(Flood* flood, int polygon) noexcept nogil:
    cdef int index
    if flood.reached:
        return flood.reached[polygon >> 3] >> (polygon & 7) & 1
    for index in range(flood.count if flood.remainders >> (polygon & 63) & 1 else 0):
        if flood.short_queue[index] == polygon:
            return True
    return False

cdef inline bint widen_flood(Flood* flood, Ground* ground) noexcept nogil:
    """Returns false if there is no memory."""
    cdef int index
    if not flood.reached:
        flood.reached = <unsigned char*>calloc(ground.polygon_count // 8 + 1, 1)
        if not flood.reached:
            return False
        for index in range(flood.count):
            note_reached(flood, flood.queue[index])
    cdef void* larger = doubled(flood.queue, flood.short_queue, flood.room * sizeof(int))
    if larger:
        flood.queue, flood.room = <int*>larger, 2 * flood.room
    return larger != NULL

cdef inline void enqueue(Flood* flood, Ground* ground, int polygon) noexcept nogil:
    ensure(0 <= polygon < ground.polygon_count and flood.count <= flood.room)
    if has_reached(flood, polygon):
        return
    if flood.count == flood.room and not widen_flood(flood, ground):
        ground.out_of_memory = True
        return
    flood.queue[flood.count] = polygon
    flood.count += 1
    flood.remainders |= 1ULL << (polygon & 63)
    if flood.reached:
        note_reached(flood, polygon)
