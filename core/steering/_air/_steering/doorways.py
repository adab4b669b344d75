"""Where a flyer that stops would shut others out."""

from typing import Final

import cython
from cython import bint
from cython.cimports.steering._math.vector import Vec, length, unit
from cython.cimports.steering._spatial.walls import SNUG, is_clear, nearest_wall
from cython.cimports.steering._steering.context import Context
from cython.cimports.steering._storage.rows import kind_at

from steering._kernel import kernel

# In radii:
DOOR: Final[float] = 6.0  # the widest opening that a few flyers can plug
DOOR_RANGE: Final[int] = 8  # how far ahead one is looked for
MOUTH: Final[int] = 4  # and how far back


@kernel
def is_narrow(context: Context, point: Vec) -> bint:
    """Return whether another surface faces the nearest one across a point."""
    radius = context.agent.radius
    wall = nearest_wall(context.filter, point, DOOR / 2 * radius)
    if wall.distance >= DOOR / 2 * radius:
        return False
    across = wall.normal * ((DOOR - 1) * radius - wall.distance)
    return not is_clear(context.filter, point, across, SNUG * radius)


@kernel
def would_plug_door(context: Context) -> bint:
    """Return whether a corner or an opening lies between the flyer and a goal that has room."""
    agent, aim = context.agent, context.intent.aim
    has_route: bint = (
        kind_at(context.state.tables, agent, context.intent.leader).side_rows != cython.NULL
    )
    steps = cython.cast(cython.int, min(length(aim) / agent.radius + 2, DOOR_RANGE))
    if not has_route or agent.wall_gap > (steps + DOOR) * agent.radius:
        return False
    if context.intent.remaining > length(agent.goal - agent.position) + 0.01 * agent.radius:
        return not is_narrow(context, agent.goal)
    for step in range(-MOUTH, steps):
        if is_narrow(context, agent.position + unit(aim) * (step * agent.radius)):
            return not is_narrow(context, agent.goal)
    return False
