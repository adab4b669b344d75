from steering._engine.state cimport FENCE_SIDE, AgentRef, EdgeRef, Plane, Sieve, SieveRef, StateRef
from steering._engine.vec cimport Vec, clamp, dot, scaled

cdef struct Hit:
    double share  # of the move
    Vec normal
    EdgeRef edge

cdef double meets(EdgeRef edge, Vec start, Vec move, double radius, Vec* normal) noexcept nogil
cdef bint cast(SieveRef sieve, Vec start, Vec move, double radius, Hit* hit) noexcept nogil
cdef bint clear(SieveRef sieve, Vec start, Vec move, double radius) noexcept nogil
cdef Vec slide(SieveRef sieve, Vec start, Vec move, double radius) noexcept nogil
cdef double nearest(SieveRef sieve, Vec point, double limit, Vec* normal) noexcept nogil
cdef Vec push_out(SieveRef sieve, Vec point, double radius) noexcept nogil
cdef int bounding_planes(
    SieveRef sieve, Vec point, double radius, double limit, Plane* planes
) noexcept nogil
cdef bint inside(SieveRef sieve, Vec point) noexcept nogil
cdef Vec step_out(SieveRef sieve, Vec point, double radius, double stride) noexcept nogil


cdef inline Sieve sieve_of(StateRef state, AgentRef agent) noexcept nogil:
    cdef double head = agent.elevation + agent.height
    return Sieve(&state.walls, agent.elevation, head, agent.mask, FENCE_SIDE)

cdef inline Vec closest_on(EdgeRef edge, Vec point) noexcept nogil:
    return edge.a + scaled(edge.direction, clamp(dot(point - edge.a, edge.direction), 0, edge.length))
