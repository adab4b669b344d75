# Arrays that a kernel starts in memory of its own, and moves to the heap only if they fill up.

from libc.stdlib cimport free, malloc
from libc.string cimport memcpy


cdef inline void let_go(void* items, void* start) noexcept nogil:
    """Free an array, unless it still lies where it did at the `start`."""
    if items != start:
        free(items)

cdef inline void* doubled(void* items, void* start, size_t size) noexcept nogil:
    """Move `size` bytes to twice the room. Without memory, return null and leave them as they are."""
    cdef void* larger = malloc(2 * size)
    if larger:
        memcpy(larger, items, size)
        let_go(items, start)
    return larger
