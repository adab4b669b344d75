from steering._math.vector cimport Vec
from steering._spatial.edges cimport Filter, Gate, Ground, Link, Location

cdef void attach_gates(Ground* ground, gates)
cdef double share_through(Gate* gate, Vec start, Vec end, double radius) noexcept nogil
cdef double door_gap(Gate* gate, Vec point) noexcept nogil
cdef Gate* first_shut_door(Filter walls, Location start, Vec end, double radius) noexcept nogil
cdef Gate* doorway_at(Filter walls, Vec point, double margin) noexcept nogil
cdef double door_costs(Filter walls, Location start, Vec end) noexcept nogil


cdef inline Gate* gate_with(Ground* ground, int number) noexcept nogil:
    """The gate with an id, or null."""
    cdef int low = 0
    cdef int high = ground.gate_count if number else 0
    cdef int middle
    while low < high:
        middle = (low + high) // 2
        if ground.gates[middle].id == number:
            return ground.gates + middle
        if ground.gates[middle].id < number:
            low = middle + 1
        else:
            high = middle
    return NULL

cdef inline Gate* gate_on(Ground* ground, Link* link) noexcept nogil:
    return gate_with(ground, link.gate) if link else NULL

cdef inline bint holds_back(Gate* gate) noexcept nogil:
    """Whether there is a gate, and agents cannot simply go on."""
    return gate != NULL and (gate.carries or not gate.passable)
