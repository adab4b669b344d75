from steering._math.vector cimport Vec, capped, scaled
from steering._steering.context cimport Context

cdef extern from *:
    # Share of top speed that an agent claims. The others need the rest of theirs to step aside.
    const double GENTLY "0.55"

cdef void break_out(
    Context context, int pusher, bint passed_on, bint obeyed, Vec way_out
) noexcept nogil


cdef inline void steer_for(Context context, Vec velocity) noexcept nogil:
    """Overrule the behaviours."""
    cdef Vec force = scaled(velocity - context.agent.velocity, context.gain)
    context.intent.desired, context.intent.driven = velocity, True
    context.intent.force = capped(force, context.agent.max_force)
