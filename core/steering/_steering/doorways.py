"""Where an agent that stops would shut others out, or make a heap lopsided."""

from typing import Final

import cython
from cython import bint, declare
from cython.cimports.steering._math.scalar import HALF_TURN
from cython.cimports.steering._math.vector import (
    ZERO,
    length,
    length2,
    rotated,
    rotation,
    unit,
    unpack,
)
from cython.cimports.steering._spatial.edges import Location, QueryFilter, is_on_mesh
from cython.cimports.steering._spatial.gaps import gap_through
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.surface import copy_at, nearest_location
from cython.cimports.steering._spatial.walls import stop_at_wall
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import look, offset_to
from cython.cimports.steering._storage.status import HAS_GOAL, HIDDEN, HOMING, TRAVELLING

from steering._kernel import kernel

# In radii:
DOOR: Final[float] = 7.0  # the widest gap that a few agents can plug
ONE_BODY: Final[float] = 4.0  # two cannot pass in a narrower one
DOOR_RANGE: Final[int] = 16  # how far ahead a door is looked for
# A heap that reaches less far is never lopsided, and one that reaches farther is not looked over.
SMALL_HEAP: Final[float] = 7.0
LARGE_HEAP: Final[float] = 24.0
FILE_RANGE: Final[float] = 20.0  # within which those who go back into a corridor mind each other

SPARSE: Final[float] = 0.45  # share of the ground that bodies cover; in a round heap, about 0.7
RAYS: Final[int] = 12  # that measure the free ground round a goal


@kernel
def is_narrow(context: Context, at: Location, radii: float) -> bint:
    width = radii * context.agent.radius
    return gap_through(context.filter, at, context.agent.radius, width).width < width


@kernel
def is_goal_narrow(context: Context, radii: float) -> bint:
    agent, at = context.agent, context.filter.here
    if agent.wall_gap > context.intent.remaining + radii * agent.radius:
        return False
    at.point = agent.goal
    if is_on_mesh(context.filter):
        at = nearest_location(context.filter, agent.goal, agent.elevation, 1e300, 0)
    return is_narrow(context, at, radii)


@kernel
def would_plug_door(context: Context) -> bint:
    """Return whether the agent is in or before a door that leads to a goal on open ground."""
    agent, at = context.agent, context.filter.here
    step = unit(context.intent.aim) * agent.radius
    steps: cython.int = cython.cast(
        cython.int, min(length(context.intent.aim) / agent.radius + 2, DOOR_RANGE)
    )
    if agent.wall_gap > (steps + DOOR) * agent.radius:
        return False
    for _ in range(steps):
        if is_narrow(context, at, DOOR):
            return not is_goal_narrow(context, DOOR)
        at = moved_to(context.filter, at, at.point + step)
    return False


@kernel
def has_goal_in_corridor(context: Context) -> bint:
    return is_goal_narrow(context, ONE_BODY)


@kernel
def is_in_one_file(context: Context) -> bint:
    return is_narrow(context, context.filter.here, ONE_BODY)


@kernel
def must_let_others_in(context: Context) -> bint:
    """Return whether another who goes back to a place nearby has farther to go.

    If all wait for that, they line up in the order of their places, the farthest first.
    """
    agent, reach = context.agent, FILE_RANGE * context.agent.radius
    look(context, reach)
    for index in range(context.near.count):
        other = context.near.ranks[index]
        peer = context.state.peers + other
        if peer.standing != HOMING or not peer.status & HAS_GOAL:
            continue
        apart = offset_to(context, other) + unpack(peer.to_goal) - (agent.goal - agent.position)
        is_near: bint = max(context.near.distances2[index], 0.5 * length2(apart)) < reach * reach
        if is_near and peer.remaining > context.intent.remaining + agent.radius:
            return True
    return False


@kernel
def is_on_tail_of_heap(context: Context) -> bint:
    """Return whether those who are nearer to the goal leave much of that ground free.

    That is for those who come one by one. A group spreads by its own press.
    """
    agent, distance = context.agent, context.intent.remaining
    if not SMALL_HEAP < distance / agent.radius < LARGE_HEAP or context.intent.carried != ZERO:
        return False
    look(context, 2 * distance)
    taken: float = 0.0
    free: float = 0.0
    arriving: cython.int = 0
    for index in range(context.near.count):
        other = context.near.ranks[index]
        peer = context.state.peers + other
        far = length(context.state.grid.positions[other] - agent.goal)
        taken += peer.radius**2 * (far < distance)
        is_new: bint = peer.standing == TRAVELLING and not peer.status & HIDDEN
        arriving += is_new and far < distance + 3 * agent.radius
    if arriving > 1:
        return False
    if taken > SPARSE * distance * distance or context.near.searched < 2 * distance:
        return False
    walls = declare(QueryFilter[1])
    goal = moved_to(context.filter, context.filter.here, agent.goal)
    copy_at(walls, context.filter, goal, agent.radius)
    for ray in range(RAYS):
        way = rotated(agent.position - goal.point, rotation(2 * HALF_TURN * ray / RAYS))
        free += length2(stop_at_wall(walls, goal.point, way, 0.5 * agent.radius)) / RAYS
    return taken < SPARSE * free
