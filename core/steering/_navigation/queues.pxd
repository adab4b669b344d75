from steering._math.vector cimport Vec
from steering._spatial.edges cimport Ground

# One whose route reckons with the queues at links.
cdef struct Queuer:
    Vec position
    double speed  # 0 for a search that does not
    int entrance  # that it is bound for so far, or 0

cdef double queue_cost(Ground* ground, Queuer* queuer, int entrance, long long* work) noexcept nogil
