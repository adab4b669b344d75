"""Where an agent that stops would shut others out."""

from typing import Final

import cython
from cython import bint
from cython.cimports.steering._math.vector import length, length2, unit, unpack
from cython.cimports.steering._spatial.edges import Location, is_on_mesh
from cython.cimports.steering._spatial.gaps import gap_through
from cython.cimports.steering._spatial.passage import moved_to
from cython.cimports.steering._spatial.surface import nearest_location
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import look, offset_to
from cython.cimports.steering._storage.status import HAS_GOAL, HOMING

from steering._kernel import kernel

# In radii:
DOOR: Final[float] = 7.0  # the widest gap that a few agents can plug
ONE_BODY: Final[float] = 4.0  # two cannot pass in a narrower one
DOOR_RANGE: Final[int] = 16  # how far ahead a door is looked for
FILE_RANGE: Final[float] = 20.0  # within which those who go back into a corridor mind each other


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
