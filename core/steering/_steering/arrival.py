"""Decides whether an agent has arrived. Nothing else writes `Agent.arrived` or `Agent.progress`.

To have arrived is to be at the goal, or as near as the agents who have taken it allow.

| From | When | To |
|---|---|---|
| any | it is within reach, or rivals have held it up for long enough | AT_GOAL |
| any | the same, out of range or at a point that stands in for the target | STOPPED_SHORT |
| AT_GOAL | a small gap opens, or there is room to move up | RETURNING |
| AT_GOAL, RETURNING | it is pushed well away | DISPLACED |
| STOPPED_SHORT | it is out of range, and there is room to move up | DISPLACED |
| any | the goal leaves it behind or is hidden, or it leaves the goal | UNDER_WAY |
"""

import cython
from cython import bint, void
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    length,
    length2,
    manhattan,
    pack,
    unpack,
)
from cython.cimports.steering._steering.arrival import claim_goal
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import fixed_point
from cython.cimports.steering._steering.precedence import is_goal, is_nearer, same_goal
from cython.cimports.steering._steering.state import ARRIVED, STUCK
from cython.cimports.steering._steering.tuning import (
    JOSTLE_GAP,
    LEEWAY,
    MOVING_LEEWAY,
    PUSHED_AWAY,
    RANGE_LEEWAY,
    RING,
    RING_TIME,
    STUCK_AFTER,
)
from cython.cimports.steering._storage.agent import AgentRef
from cython.cimports.steering._storage.status import (
    AT_GOAL,
    DISPLACED,
    GIVES_WAY,
    GOAL_MOVES,
    HAS_GOAL,
    HEAPED,
    HELD_UP,
    HIDDEN,
    JOSTLED,
    RETURNING,
    STOPPED,
    STOPPED_SHORT,
    UNDER_WAY,
)

from steering._kernel import kernel


@kernel
def arrive_now(context: Context, distance: float) -> void:
    """`arrived` fires whenever the flag that game code sees turns true."""
    agent = context.agent
    out_of_range: bint = 0 < context.intent.range < distance - RANGE_LEEWAY * agent.radius
    state = STOPPED_SHORT if context.intent.stands_in or out_of_range else AT_GOAL
    if agent.arrived != state:
        context.events |= STUCK if out_of_range and agent.stalled < STUCK_AFTER else 0
        is_news: bint = state == AT_GOAL and agent.arrived != RETURNING
        context.events |= ARRIVED if is_news else 0
        agent.arrived, agent.rest, agent.drift = state, distance, 0


@kernel
def track_point(context: Context, point: Vec) -> Vec:
    """Return the velocity of a point that game code moves a little on every tick."""
    agent = context.agent
    was: cython.int = context.state.peers[context.rank].status
    step = point - agent.goal
    if step == ZERO or context.intent.has_goal or not was & HAS_GOAL:
        return ZERO
    before = unpack(agent.goal_step) if was & GOAL_MOVES else ZERO
    agent.goal_step = pack(step)
    agent.progress |= GOAL_MOVES
    if before == ZERO or length(step) > agent.radius + agent.max_speed * context.dt:
        return ZERO
    if was & STOPPED and agent.arrived == UNDER_WAY:
        agent.arrived = AT_GOAL  # it is the same target, though each move of it sets a new one
    return (step if length2(step) < length2(before) else before) * (1 / context.dt)


@kernel
def check_rest(context: Context, distance: float, reach: float) -> void:
    """End the rest of an agent that has been pushed away, or that its goal has left behind."""
    agent = context.agent
    goal_left: bint = agent.drift > agent.radius
    in_heap: bint = context.state.peers[context.rank].status & HEAPED
    if context.intent.range > 0 and agent.arrived != STOPPED_SHORT:
        agent.rest = min(agent.rest, reach)  # to be in a heap is not to be in range
    elif agent.rest == 0 or (in_heap and not goal_left):
        agent.rest = max(agent.rest, distance)
    leeway = (MOVING_LEEWAY if goal_left else LEEWAY) * agent.radius
    leeway = RANGE_LEEWAY * agent.radius if context.intent.range > 0 and not goal_left else leeway
    beyond = distance - max(agent.rest, reach)
    # A walker who stood on its goal has its leeway round that. A vehicle would have to manoeuvre.
    stood_on_goal: bint = max(agent.rest, reach) < 0.5 * leeway and not context.handling
    if beyond > leeway and (goal_left or agent.arrived == STOPPED_SHORT):
        agent.arrived = UNDER_WAY
    elif beyond > PUSHED_AWAY * agent.radius:
        agent.arrived = DISPLACED
    elif (distance if stood_on_goal else beyond) > leeway and agent.arrived == AT_GOAL:
        agent.arrived = RETURNING


@kernel
def judge_arrival(context: Context, goal: Vec, distance: float, reach: float) -> void:
    agent = context.agent
    if agent.progress & HIDDEN:
        agent.goal, agent.arrived = goal, UNDER_WAY
        return
    if agent.arrived != UNDER_WAY:
        agent.drift += length(goal - agent.goal)
        check_rest(context, distance, reach)
    agent.goal = goal
    ringed: bint = agent.stalled > RING_TIME and distance < RING * agent.radius
    if distance <= reach or (ringed and context.state.peers[context.rank].status & JOSTLED):
        arrive_now(context, max(distance, reach))
        agent.rest = min(agent.rest, max(distance, reach))


@kernel
def claim_goal_from_here(context: Context) -> void:
    """Claim the goal again with a reach that ends here, for a body that can get no nearer."""
    goal = fixed_point(context.agent.goal)
    goal.stands_in, goal.carries = context.intent.stands_in, context.intent.carried
    context.intent.has_goal = False
    claim_goal(context, goal, context.intent.remaining, context.intent.remaining)


@kernel
def check_still_there(context: Context) -> void:
    """An agent that leaves its goal for something else will arrive anew."""
    agent = context.agent
    distance = length(agent.goal - agent.position)
    agent.rest = agent.rest if agent.rest > 0 else distance
    if distance > agent.rest + PUSHED_AWAY * agent.radius:
        agent.arrived = UNDER_WAY


@kernel
def takes_goal(context: Context, other: cython.int) -> bint:
    """Return whether an agent that this one touches is between it and its goal for good."""
    agent, peer = context.agent, context.state.peers + other
    if not (context.intent.has_goal and peer.status & STOPPED) or peer.status & GIVES_WAY:
        return False
    radii = agent.radius + peer.radius
    # If the way is much longer than through the other, there is a wall between the two.
    if same_goal(context, other):
        return is_nearer(context, other) and context.intent.remaining < peer.remaining + 2 * radii
    on_goal: bint = length(context.state.grid.positions[other] - agent.goal) < 0.9 * radii
    return on_goal and context.intent.remaining < 3 * radii and not is_goal(context, other)


@kernel
def gives_up(context: Context, held_up: float) -> bint:
    """Arrive here, if others have held it up for as long as the rest of its way would take."""
    agent = context.agent
    if agent.progress & HIDDEN:
        return False
    agent.progress |= HELD_UP
    way = max(manhattan(agent.goal - agent.position), context.intent.remaining)
    speed = agent.max_speed
    if context.handling:  # a vehicle gets through a crowd only by turning
        speed = min(speed, context.handling.corner_speed)
    if held_up * speed <= way:
        return False
    arrive_now(context, context.intent.remaining)
    agent.progress |= STOPPED
    return True


@kernel
def arrive_again(context: Context) -> void:
    """Stay put on a new order, which is as good as the last."""
    arrive_now(context, context.intent.remaining)
    context.events &= ~STUCK
    context.agent.progress |= STOPPED


@kernel
def move_up(context: Context) -> void:
    """Go on toward a goal that is no longer taken."""
    if context.agent.arrived == AT_GOAL:
        context.agent.arrived = RETURNING
    elif context.agent.arrived == STOPPED_SHORT and context.intent.range > 0:
        context.agent.arrived = DISPLACED


@kernel
def feel_rivals(context: Context) -> void:
    """Note whether the agent touches others with its goal, and is part of a heap round that."""
    agent = context.agent
    stride = context.state.bodies[context.rank].stride
    reach = agent.radius + min(2 * stride, JOSTLE_GAP * agent.radius)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        peer = context.state.peers + other
        if context.near.distances2[index] >= (reach + peer.radius) ** 2:
            continue
        if not same_goal(context, other):
            continue
        agent.progress |= JOSTLED
        if peer.status & (STOPPED | HEAPED) and is_nearer(context, other):
            agent.progress |= HEAPED if peer.status & HEAPED or takes_goal(context, other) else 0
        if agent.progress & HEAPED:
            return


@kernel
def is_wedged_in_heap(agent: AgentRef) -> bint:
    """Return whether it has long been in a heap round its goal, which nothing is settling."""
    return agent.progress & (HEAPED | HELD_UP) == HEAPED and agent.stalled > STUCK_AFTER
