"""An agent that walls keep from giving way goes first instead, until it is well clear.

At a bend it backs on round the corner. In a dead end it goes its own way, and the others back out.
"""

from typing import Final

import cython
from cython import bint, void
from cython.cimports.steering._math.scalar import TINY
from cython.cimports.steering._math.vector import Vec, dot, pack, scaled, unit, unpack
from cython.cimports.steering._spatial.walls import SNUG, is_clear
from cython.cimports.steering._steering.breaking_out import GENTLY, steer_for
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._steering.perception import offset_to
from cython.cimports.steering._steering.precedence import BREAKING_OUT
from cython.cimports.steering._storage.agent import (
    ESCAPES,
    GIVES_WAY,
    INSISTS,
    STANDING_SHIFT,
    UNDER_WAY,
)

from steering._kernel import kernel

CORNERED_AFTER: Final[float] = 0.4  # seconds; a body that has room gets going sooner
WAY_OUT: Final[float] = 8.0  # radii at top speed for which it goes first, after the last meeting
LONGEST: Final[float] = 60.0  # seconds of that, for an agent that can hardly move
WAITS_FOR_OTHERS: Final[float] = 0.25  # rate of that timer while those behind it are to blame
ROOM: Final[float] = 2.5  # radii that must be free along a wall for that to be a way out


@kernel
def out_of_corner(context: Context, pusher: cython.int) -> Vec:
    """Return the direction along one of the two walls that does not lead to the pusher, or 0."""
    if context.wall_count < 2:
        return 0
    agent = context.agent
    first, second = unpack(context.walls[0].normal), unpack(context.walls[1].normal)
    along_first = unit(second - first * dot(first, second))
    along_second = unit(first - second * dot(first, second))
    toward = offset_to(context, pusher)
    way = along_first if dot(along_first, toward) < dot(along_second, toward) else along_second
    is_free: bint = is_clear(
        context.filter, agent.position, way * (ROOM * agent.radius), SNUG * agent.radius
    )
    is_own_way: bint = dot(way, unit(unpack(agent.preferred))) > 0.7 and agent.arrived == UNDER_WAY
    return way if is_free and not is_own_way else 0


@kernel
def break_out(
    context: Context, pusher: cython.int, passed_on: bint, obeyed: bint, way_out: Vec
) -> void:
    """`pusher` is one for whom it cannot make room, or -1. `way_out` is its last claim."""
    agent, dt = context.agent, context.dt
    lasts = min(WAY_OUT * agent.radius / (agent.max_speed + TINY), LONGEST) + CORNERED_AFTER
    escapes: bint = context.state.peers[context.rank].status & ESCAPES
    agent.cornered = (
        agent.cornered + (WAITS_FOR_OTHERS * dt if passed_on else dt)
        if pusher >= 0
        else max(0.0, agent.cornered - dt)
    )
    if agent.cornered > CORNERED_AFTER and pusher >= 0:
        # If backing on has not helped, it goes its own way.
        tried: bint = agent.breaking_out > 0 and escapes
        way_out = 0 if tried else scaled(out_of_corner(context, pusher), GENTLY * agent.max_speed)
        agent.cornered, agent.breaking_out, agent.out_in = 0, dt, lasts
        escapes = way_out != 0
    elif agent.breaking_out > 0:
        meets: bint = obeyed and context.wall_count and not escapes
        agent.out_in = lasts if meets else agent.out_in - dt
        agent.breaking_out = agent.breaking_out + dt if agent.out_in > 0 else 0.0
    if agent.breaking_out == 0:
        return
    agent.status &= (1 << STANDING_SHIFT) - 1
    agent.status |= BREAKING_OUT << STANDING_SHIFT | INSISTS
    if escapes:
        agent.status |= ESCAPES
        agent.claim = pack(way_out)
        if not agent.status & GIVES_WAY:
            steer_for(context, way_out)
