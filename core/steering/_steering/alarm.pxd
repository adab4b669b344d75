from steering._math.vector cimport length2
from steering._steering.context cimport Context, mark_circle
from steering._steering.perception cimport TargetState


cdef inline bint is_alarmed(
    Context context, TargetState threat, double distance, bint was
) noexcept nogil:
    """Whether a threat is within a distance, unless that is 0. An alarm lasts a little farther."""
    cdef double calms_at = 1.25  # times the distance
    if not threat.found or distance == 0:
        return threat.found
    mark_circle(context, context.agent.position, distance)
    distance *= calms_at if was else 1.0
    cdef double distance2 = length2(threat.position - context.agent.position)
    return distance2 + threat.overhead * threat.overhead <= distance * distance
