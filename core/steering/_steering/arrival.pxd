from steering._math.vector cimport ZERO, Vec, capped
from steering._steering.context cimport Context
from steering._steering.perception cimport TargetState
from steering._storage.agent cimport AgentRef
from steering._storage.status cimport (
    AT_GOAL, CRAMPED, HAS_GOAL, HEAPED, HIDDEN, STOPPED, STOPPED_SHORT, UNDER_WAY,
)

cdef Vec track_point(Context context, Vec point) noexcept nogil
cdef void judge_arrival(Context context, Vec goal, double distance, double reach) noexcept nogil
cdef void claim_goal_from_here(Context context) noexcept nogil
cdef void check_still_there(Context context) noexcept nogil
cdef bint takes_goal(Context context, int other) noexcept nogil
cdef bint gives_up(Context context, double held_up) noexcept nogil
cdef void arrive_again(Context context) noexcept nogil
cdef void move_up(Context context) noexcept nogil
cdef void feel_rivals(Context context) noexcept nogil
cdef bint is_wedged_in_heap(AgentRef agent) noexcept nogil


cdef inline bint has_stopped(AgentRef agent) noexcept nogil:
    return agent.arrived == AT_GOAL or agent.arrived == STOPPED_SHORT

cdef inline bint claim_goal(
    Context context, TargetState goal, double distance, double reach
) noexcept nogil:
    """Make this the agent's goal, unless an earlier behaviour has given it one.

    Returns whether it is within reach.
    """
    if not context.intent.has_goal:
        context.intent.has_goal, context.intent.leader = True, context.place
        context.intent.stands_in = goal.stands_in
        context.intent.remaining = distance
        context.intent.range = max(goal.touch, reach) if goal.range > 0 else 0
        context.intent.carried = capped(goal.carries, context.agent.max_speed)
        context.agent.progress |= HIDDEN if goal.hidden else 0
        judge_arrival(context, goal.position, distance, reach)
    return distance <= reach

cdef inline void note_goal(Context context) noexcept nogil:
    """Once the behaviours have given their forces, note whether it has somewhere to go."""
    cdef AgentRef agent = context.agent
    cdef bint has_goal = context.intent.has_goal
    if agent.arrived != UNDER_WAY and not has_goal:
        check_still_there(context)
    cdef bint stopped = not context.intent.roving and (has_stopped(agent) or not has_goal)
    agent.progress |= (HAS_GOAL if has_goal else 0) | (STOPPED if stopped else 0)
    agent.remaining = min(context.intent.remaining, 1e18)

cdef inline void forget_progress(AgentRef agent) noexcept nogil:
    agent.progress = 0

cdef inline void note_script(AgentRef agent) noexcept nogil:
    """An agent that is not steered has no goal."""
    agent.progress = STOPPED if agent.velocity == ZERO else 0

cdef inline void join_heap(Context context) noexcept nogil:
    context.agent.progress |= HEAPED

cdef inline void ask_for_room(Context context) noexcept nogil:
    context.agent.progress |= CRAMPED

cdef inline void press_on(Context context) noexcept nogil:
    """Take those at the goal for strangers, who must make way."""
    context.agent.progress |= HIDDEN

cdef inline void set_off(Context context) noexcept nogil:
    """It has somewhere to go after all, though that is no goal."""
    context.agent.progress &= ~STOPPED
