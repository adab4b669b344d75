"""Going from place to place without end. A visit is no arrival, and always comes to an end."""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.vector import Vec, length
from cython.cimports.steering._steering.approach import stopping_distance
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import TargetState
from cython.cimports.steering._steering.travel import end_travel
from cython.cimports.steering._steering.tuning import LONGEST_DELAY
from cython.cimports.steering._steering.visits import GIVEN_UP, ON_THE_WAY, PLANNING, REACHED, Visit
from cython.cimports.steering._steering.way_to import go_on, way_left
from cython.cimports.steering._storage.agent import pace
from cython.cimports.steering._storage.status import HEAPED, JOSTLED

from steering._kernel import kernel

# Radii from a place within which an agent in a crowd has reached it. They cannot all touch it.
CLOSE: Final[float] = 5.0
# Seconds that it tries to get nearer from there, beyond twice the time that the way should take.
LINGERS: Final[float] = 1.0
# An agent that is this many radii and strides from where it was has been busy with something else.
ELSEWHERE: Final[float] = 2.0


@kernel
def begin_visit(context: Context, visit: pointer[Visit], wait: float) -> void:
    visit.age, visit.near, visit.wait = 0, 0, wait
    end_travel(context)


@kernel
def is_called_away(context: Context, visit: pointer[Visit]) -> bint:
    """Return whether another behaviour leads the agent. After that, the visit begins anew."""
    agent = context.agent
    called: bint = context.intent.has_goal or context.intent.roving
    leap = ELSEWHERE * (agent.radius + length(agent.velocity) * context.dt)
    if called or length(agent.position - visit.last) > leap:
        begin_visit(context, visit, 0)
    visit.last = agent.position
    return called


@kernel
def waits(context: Context, visit: pointer[Visit]) -> bint:
    if visit.wait <= 0:
        return False
    visit.wait -= context.dt
    context.stays_awake = True
    return True


@kernel
def review_visit(
    context: Context, visit: pointer[Visit], place: TargetState, reach: float
) -> cython.int:
    """Bring the way up to date, and return how the visit stands."""
    agent = context.agent
    context.stays_awake = True
    visit.left = way_left(context, place)
    if visit.left < 0:
        return PLANNING
    swing = context.handling.turning_radius if context.handling else 0.0
    if visit.left <= reach + length(agent.velocity) * context.dt + swing / 2:
        return REACHED
    is_own: bint = visit.age > 0  # the agent's status is that of its last tick
    visit.age += context.dt
    status: cython.int = context.state.peers[context.rank].status
    close = reach + CLOSE * agent.radius + swing
    if visit.left <= close or (is_own and status & HEAPED):
        visit.near += context.dt
        lingers: bint = (visit.near - LINGERS) * pace(agent) > 2 * close
        if lingers or (is_own and status & JOSTLED and visit.left <= close):
            return REACHED
    held = min(visit.age, max(agent.stalled, agent.delay))
    return GIVEN_UP if held > LONGEST_DELAY + LINGERS else ON_THE_WAY


@kernel
def pass_through(context: Context, place: TargetState, after: Vec) -> Vec:
    """Return the velocity toward a place at which the agent turns toward another."""
    agent = context.agent
    to_stop = stopping_distance(context, pace(agent))
    context.intent.roving = True
    return go_on(context, place, after, min(to_stop, 1000 * agent.radius))


@kernel
def stop_at(context: Context, place: TargetState) -> Vec:
    context.intent.roving = True
    return go_on(context, place, place.position, 0)
