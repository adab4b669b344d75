"""Changes what the behaviours want, for an agent that has an order.

Each of a group has a target and a route of its own, and nobody leads. The layout only bends that
way and changes its speed, so whoever could get there alone also gets there in a group.
"""

from typing import Final

import cython
from cython import bint, pointer, void
from cython.cimports.steering._math.scalar import clamp
from cython.cimports.steering._math.vector import (
    ZERO,
    Vec,
    capped,
    dot,
    length,
    raised,
    unit,
    unpack,
)
from cython.cimports.steering._spatial.walls import SNUG, is_clear
from cython.cimports.steering._steering.approach import braking_speed, corner_speed
from cython.cimports.steering._steering.context import Context, mark_point
from cython.cimports.steering._steering.forces import steer_for
from cython.cimports.steering._steering.marching import IN_STEP
from cython.cimports.steering._steering.perception import gap_at, look_past, offset_to
from cython.cimports.steering._storage.orders import UNORDERED, Order, order_at
from cython.cimports.steering._storage.status import HAS_GOAL

from steering._kernel import kernel

IN_STEP_RADII = IN_STEP
CLOSING_TIME: Final[float] = 0.4  # seconds in which an agent would close the gap to its station
MOST_PULL: Final[float] = 0.6  # share of the pace; the rest always takes it along its route
ROOM_AHEAD: Final[float] = 3.0  # radii that must be free beyond a station
FADE: Final[float] = 4.0  # radii of way over which the layout gives way to the target
# Radii of gap, and the cosine of the angle, within which another is in the way.
BLOCKING: Final[float] = 0.5
AHEAD: Final[float] = 0.5
AT_PLACE: Final[float] = 2.0  # radii from its target within which one of the group stays there


@kernel
def pull_of_station(context: Context, order: pointer[Order], way: Vec) -> Vec:
    """Return the velocity toward the agent's place in the layout, if there is room for that."""
    agent, lag = context.agent, raised(order.lag, 0)
    left = context.intent.remaining - 2 * order.misfit - agent.radius
    share = clamp(left / (FADE * agent.radius), 0, 1)
    beyond = lag + way * min(ROOM_AHEAD * agent.radius, context.intent.remaining)
    if share == 0 or lag == ZERO:
        return ZERO
    near_walls: bint = agent.wall_gap < length(beyond) + agent.radius
    if near_walls and not is_clear(context.filter, agent.position, beyond, SNUG * agent.radius):
        return ZERO
    mark_point(context, agent.position + lag)
    return capped(lag * (1 / CLOSING_TIME), MOST_PULL * order.pace) * share


@kernel
def passing_speed(context: Context, order: pointer[Order], way: Vec) -> float:
    """Return the speed at which to go through the goal to the next one, or 0 to stop there."""
    agent, onward, remaining = context.agent, raised(order.onward, 0), context.intent.remaining
    is_last_leg: bint = length(context.intent.aim) > remaining - 0.01 * agent.radius
    if onward == ZERO or not is_last_leg or order.last > remaining + IN_STEP * agent.radius:
        return 0
    turn = corner_speed(context, way * remaining, onward, agent.radius)
    turn = min(turn, braking_speed(context, length(onward), 0))
    return min(agent.max_speed, braking_speed(context, remaining - agent.radius, turn))


@kernel
def find_blocker(context: Context, order: pointer[Order], way: Vec) -> cython.int:
    """Return 1 + the slot of one of the group who has the nearer place, and stands in the way."""
    state, agent = context.state, context.agent
    straight = agent.goal - agent.position
    if length(straight) < context.intent.remaining - agent.radius:
        return 0
    look_past(context, (1 + BLOCKING) * agent.radius)
    for index in range(context.near.count):
        other: cython.int = context.near.ranks[index]
        peer, offset = state.peers + other, offset_to(context, other)
        theirs = order_at(state.tables, state.grid.slots[other])
        if theirs.group != order.group or theirs.state == UNORDERED or not peer.status & HAS_GOAL:
            continue
        is_alike: bint = abs(peer.radius - agent.radius) < 0.05 * agent.radius
        is_near: bint = gap_at(context, index) < BLOCKING * agent.radius
        if not (is_alike and is_near and peer.remaining < AT_PLACE * agent.radius):
            continue
        between = straight - offset - unpack(peer.to_goal)
        if dot(unit(offset), way) > AHEAD and dot(between, unit(offset)) > agent.radius:
            return 1 + state.grid.slots[other]
    return 0


@kernel
def march(context: Context) -> void:
    order = order_at(context.state.tables, context.slot)
    wanted = context.intent.desired
    if not context.intent.has_goal or wanted == ZERO:
        return
    way = unit(wanted)
    speed = max(length(wanted), passing_speed(context, order, way))
    velocity = way * speed
    if order.size > 1:
        pull = pull_of_station(context, order, way)
        velocity = capped(way * min(speed, order.pace) + pull, speed)
        order.blocker = find_blocker(context, order, way)
    if order.size > 1 or speed > length(wanted):
        steer_for(context, velocity)
