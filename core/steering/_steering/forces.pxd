# How a kernel turns the velocity that it wants into the force that it returns.

from steering._math.scalar cimport TINY
from steering._math.vector cimport Vec, capped, length
from steering._steering.context cimport NO_AIM, UNCHECKED_AIM, Context


cdef inline Vec want(Context context, Vec velocity) noexcept nogil:
    """The force that asks for a velocity."""
    context.intent.driven = True
    return (velocity - context.agent.velocity) * context.gain

cdef inline Vec want_softly(Context context, Vec velocity) noexcept nogil:
    """Like `want`, for roaming, which leaves most of max_force to more urgent behaviours."""
    cdef double response = 0.5  # seconds
    cdef double gain = min(context.gain, context.agent.mass / response)
    context.intent.driven = True
    return (velocity - context.agent.velocity) * gain

cdef inline Vec redirect(Context context, Vec velocity) noexcept nogil:
    """For the CORRECT phase: the change to the total force that makes it ask for a velocity."""
    cdef Vec force = (velocity - context.agent.velocity) * context.gain
    context.intent.desired = velocity
    return capped(force, context.agent.max_force) - context.intent.force

cdef inline Vec head_for(Context context, Vec offset, double speed) noexcept nogil:
    """The velocity toward a point. Later behaviours need not look beyond that point."""
    cdef double distance = length(offset)
    if context.intent.way == NO_AIM:
        context.intent.way = UNCHECKED_AIM
        context.intent.aim = offset
    return offset * (speed / distance if distance > TINY else 0)

cdef inline double unless_set(double setting, double derived) noexcept nogil:
    """The value of a setting for which 0 means automatic."""
    return max(setting, 1e-9) if setting > 0 else derived

cdef inline void steer_for(Context context, Vec velocity) noexcept nogil:
    """Overrule the behaviours."""
    cdef Vec force = (velocity - context.agent.velocity) * context.gain
    context.intent.desired, context.intent.driven = velocity, True
    context.intent.force = capped(force, context.agent.max_force)
