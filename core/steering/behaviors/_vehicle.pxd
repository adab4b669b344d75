from steering._engine.state cimport Aim, TickRef
from steering._engine.vec cimport Vec, length, scaled
from steering.space._walls cimport Hit

cdef extern from *:
    # Seconds by which arriving divides the distance.
    const double FAST "0.3"
    const double NORMAL "0.6"
    const double SLOW "0.9"
    const double TOUCHING "0.15"  # radii of gap at which an agent has arrived at another
    const double RADIANS "0.017453292519943295"  # in a degree
    const double DEAD_AHEAD "0.02"  # radians within which a wall offers no side of its own

# A target as it is now.
cdef struct Quarry:
    Vec position
    Vec velocity
    Vec facing
    double radius
    double touch  # the distance at which the two bodies meet, if they can

cdef bint locate(TickRef tick, Aim* aim, Quarry* quarry) noexcept nogil
cdef Vec want_softly(TickRef tick, Vec velocity) noexcept nogil
cdef Vec redirect(TickRef tick, Vec velocity) noexcept nogil
cdef double braking_speed(TickRef tick, double distance, double end_speed) noexcept nogil
cdef double arrival_speed(TickRef tick, double distance, double time) noexcept nogil
cdef double corner_speed(TickRef tick, Vec before, Vec after, double room) noexcept nogil
cdef void arrive_now(TickRef tick) noexcept nogil
cdef bint claim_goal(TickRef tick, Vec goal, double distance, double reach) noexcept nogil
cdef Vec arrival(TickRef tick, Vec goal, double touch, double time, double tolerance) noexcept nogil
cdef bint probe(TickRef tick, Vec move, double radius, Hit* hit) noexcept nogil
cdef double random(TickRef tick, long long draw) noexcept nogil
cdef void add_mark(TickRef tick, int kind, Vec a, Vec b, double radius) noexcept nogil


cdef inline Vec want(TickRef tick, Vec velocity) noexcept nogil:
    """The force that asks for a velocity."""
    tick.driven = True
    return scaled(velocity - tick.agent.velocity, tick.gain)

cdef inline Vec head_for(TickRef tick, Vec offset, double speed) noexcept nogil:
    """The velocity toward a point. Later stages need not look beyond that point."""
    cdef double distance = length(offset)
    if not tick.has_aim:
        tick.has_aim = True
        tick.aim = offset
    return scaled(offset, speed / distance if distance > 1e-100 else 0)

cdef inline void mark(TickRef tick, int kind, Vec a, Vec b, double radius) noexcept nogil:
    """Tell the debug overlay what a behaviour looks at."""
    if tick.marks:
        add_mark(tick, kind, a, b, radius)

cdef inline double unless_set(double setting, double derived) noexcept nogil:
    return max(setting, 1e-9) if setting > 0 else derived
