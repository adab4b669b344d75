"""Decides whether an agent has arrived, and whether it is stuck. Nothing else does."""

from typing import Final

from cython import bint, void
from cython.cimports.steering._math.vector import length2, manhattan, unpack
from cython.cimports.steering._simulation.context import Context
from cython.cimports.steering._simulation.perception import TargetState, gap_at, look_past
from cython.cimports.steering._simulation.progress import JOSTLE_GAP, RING
from cython.cimports.steering._simulation.right_of_way import is_nearer, same_goal
from cython.cimports.steering._simulation.state import ARRIVED
from cython.cimports.steering._storage.agent import (
    AT_GOAL,
    HEAPED,
    HELD_UP,
    JOSTLED,
    STOPPED,
    STOPPED_SHORT,
    UNDER_WAY,
    AgentRef,
)

from steering._kernel import kernel

STUCK_AFTER: Final[float] = 3.0  # seconds; crowds often hold an agent up for less
# A slow agent makes progress at this share of the speed that it prefers, if not by a radius.
SLOWEST: Final[float] = 0.25
RING_TIME: Final[float] = 0.5  # seconds without progress that show a ring of rivals


@kernel
def arrive_now(context: Context) -> void:
    if context.agent.arrived == UNDER_WAY:
        context.agent.arrived = STOPPED_SHORT if context.intent.stands_in else AT_GOAL
        context.events |= 0 if context.intent.stands_in else ARRIVED


@kernel
def claim_goal(context: Context, goal: TargetState, distance: float, reach: float) -> bint:
    """Make this the agent's goal, unless an earlier behaviour has given it one.

    Returns whether it is within reach. An agent that has arrived stays so, however it is pushed,
    until the goal itself moves off.
    """
    agent = context.agent
    if not context.intent.has_goal:
        context.intent.has_goal = True
        context.intent.stands_in = goal.stands_in
        context.intent.remaining = distance
        if (
            distance > reach + agent.radius
            and length2(goal.position - agent.goal) > agent.radius**2
        ):
            agent.arrived = UNDER_WAY
        if distance <= reach or agent.arrived == UNDER_WAY:
            agent.goal = goal.position
        # Rivals that ring a goal keep each other off it. They are as near as they will get.
        ringed: bint = agent.stalled > RING_TIME and distance < reach + RING * agent.radius
        if distance <= reach or (ringed and context.state.peers[context.rank].status & JOSTLED):
            arrive_now(context)
    return distance <= reach


@kernel
def gives_up(context: Context, held_up: float) -> bint:
    """Arrive here, if stopped agents have held it up for as long as the rest of its way takes."""
    agent = context.agent
    agent.status |= HELD_UP
    way = max(manhattan(agent.goal - agent.position), context.intent.remaining)
    if held_up * agent.max_speed <= way:
        return False
    arrive_now(context)
    agent.status |= STOPPED
    return True


@kernel
def feel_rivals(context: Context) -> void:
    """Note whether the agent touches others with its goal, and is part of a heap round that."""
    agent = context.agent
    stride = context.state.bodies[context.rank].stride
    margin = min(2 * stride, JOSTLE_GAP * agent.radius)
    farthest = look_past(context, agent.radius + stride)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        if context.near.distances2[index] > farthest or not same_goal(context, other):
            continue
        if gap_at(context, index) < margin:
            agent.status |= JOSTLED
            if context.state.peers[other].status & (STOPPED | HEAPED) and is_nearer(context, other):
                agent.status |= HEAPED


@kernel
def is_wedged_in_heap(agent: AgentRef) -> bint:
    """Return whether it has long been in a heap round its goal, which nothing is settling."""
    return agent.status & (HEAPED | HELD_UP) == HEAPED and agent.stalled > STUCK_AFTER


@kernel
def becomes_stuck(agent: AgentRef, dt: float) -> bint:
    """Time how long the agent has made no progress. Returns whether that is now too long."""
    progress2 = min(
        agent.radius**2, (SLOWEST * STUCK_AFTER) ** 2 * length2(unpack(agent.preferred))
    )
    if agent.status & STOPPED or length2(agent.position - agent.anchor) >= progress2:
        agent.anchor = agent.position
        agent.stalled = 0
        return False
    before = agent.stalled
    agent.stalled += dt
    return before < STUCK_AFTER <= agent.stalled
