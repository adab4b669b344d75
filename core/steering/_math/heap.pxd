# A priority queue of small integers whose keys can fall. The caller owns the arrays.

from steering._math.checks cimport ensure

cdef struct Heap:
    int* items
    double* keys  # beside the items
    int* places  # by item: where it is in `items`
    int count


cdef inline void heap_put(Heap* heap, int place, int item, double key) noexcept nogil:
    heap.items[place] = item
    heap.keys[place] = key
    heap.places[item] = place

cdef inline void heap_offer(Heap* heap, int item, double key, bint present) noexcept nogil:
    """Add an item, or lower the key of one that is present."""
    cdef int place = heap.places[item] if present else heap.count
    cdef int parent
    ensure(not present or (0 <= place < heap.count and heap.items[place] == item))
    heap.count += not present
    while place > 0:
        parent = (place - 1) >> 1
        if heap.keys[parent] <= key:
            break
        heap_put(heap, place, heap.items[parent], heap.keys[parent])
        place = parent
    heap_put(heap, place, item, key)

cdef inline int heap_take(Heap* heap) noexcept nogil:
    """Remove and return the item with the lowest key. Its place becomes -1."""
    ensure(heap.count > 0)
    cdef int first = heap.items[0]
    cdef int place = 0
    cdef int child = 1
    heap.count -= 1
    cdef double key = heap.keys[heap.count]
    while child < heap.count:
        child += heap.keys[child + 1] < heap.keys[child] and child + 1 < heap.count
        if heap.keys[child] >= key:
            break
        heap_put(heap, place, heap.items[child], heap.keys[child])
        place = child
        child = 2 * place + 1
    heap_put(heap, place, heap.items[heap.count], key)
    heap.places[first] = -1
    return first
