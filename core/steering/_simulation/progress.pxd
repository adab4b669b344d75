from steering._simulation.context cimport Context
from steering._simulation.perception cimport TargetState
from steering._storage.agent cimport HAS_GOAL, STOPPED, AgentRef

cdef extern from *:
    const double RING "2.5"  # radii from a goal within which rivals can keep each other off it
    const double JOSTLE_GAP "0.2"  # radii; avoidance keeps rivals about this far apart at most

cdef bint claim_goal(Context context, TargetState goal, double distance, double reach) noexcept nogil
cdef bint gives_up(Context context, double held_up) noexcept nogil
cdef void feel_rivals(Context context) noexcept nogil
cdef bint is_wedged_in_heap(AgentRef agent) noexcept nogil
cdef bint becomes_stuck(AgentRef agent, double dt) noexcept nogil


cdef inline int goal_status(Context context) noexcept nogil:
    """The bits of Agent.status that say whether it has somewhere to go."""
    cdef bint has_goal = context.intent.has_goal
    cdef bint stopped = not context.intent.roving and (context.agent.arrived or not has_goal)
    return (HAS_GOAL if has_goal else 0) | (STOPPED if stopped else 0)
