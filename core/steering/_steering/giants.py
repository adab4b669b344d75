"""How an agent that has nowhere to go leaves the path of a much larger one.

Merely pushed, it would ride on the giant's front, with no speed to spare for getting off.
"""

from typing import Final

import cython
from cython import bint
from cython.cimports.steering._math.turning import aside, side_of
from cython.cimports.steering._math.vector import ZERO, Vec, across, cross, dot, length, unpack
from cython.cimports.steering._spatial.walls import SNUG, is_clear
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import gap_at, offset_to
from cython.cimports.steering._steering.precedence import duty, same_goal
from cython.cimports.steering._storage.status import SOLID, STOPPED

from steering._kernel import kernel

# Radii beside the giant's path: to which the agent goes, and within which it waits.
CLEAR: Final[float] = 0.3
WAITING: Final[float] = 1.5
WARNING: Final[float] = 0.5  # seconds of the giant's way, within which the agent minds it


@kernel
def is_before_giant(context: Context, index: cython.int) -> bint:
    """Return whether a large one of `context.near` is coming, and will not go round the agent."""
    agent, other = context.agent, context.near.ranks[index]
    peer = context.state.peers + other
    if peer.status & (SOLID | STOPPED) != SOLID or peer.speed == 0 or not agent.solid:
        return False
    heading, offset = unpack(peer.heading), -offset_to(context, other)
    beside = length(across(offset, heading)) - peer.radius - agent.radius
    ahead = dot(offset, heading)
    if (
        not 0 < ahead < peer.remaining + peer.radius + agent.radius
        or beside > WAITING * agent.radius
    ):
        return False
    is_near: bint = gap_at(context, index) < agent.radius + WARNING * peer.speed
    return is_near and duty(context, other) > 0 and not same_goal(context, other)


@kernel
def away_from_giant(context: Context, other: cython.int) -> Vec:
    """Return the velocity out of its path: to the nearer side, unless walls leave no room there."""
    agent, peer = context.agent, context.state.peers + other
    heading, offset = unpack(peer.heading), -offset_to(context, other)
    half, beside = peer.radius + (1 + CLEAR) * agent.radius, length(across(offset, heading))
    if beside > half:
        return ZERO
    way = aside(heading, side_of(cross(heading, offset), heading, 0))
    walls, radius = context.filter, SNUG * agent.radius
    if not is_clear(walls, agent.position, way * (half - beside - CLEAR * agent.radius), radius):
        way = -way if is_clear(walls, agent.position, -way * (half + beside), radius) else way
    return way * agent.max_speed
