"""Stopping at a distance from a target, with no wall in between."""

from typing import Final

from cython import bint
from cython.cimports.steering._math.vector import Vec, capped, perp, scaled, unit
from cython.cimports.steering._simulation.context import Context, mark_circle
from cython.cimports.steering._simulation.perception import TargetState
from cython.cimports.steering._simulation.progress import has_stopped
from cython.cimports.steering._spatial.walls import is_clear, is_inside, sweep

from steering._kernel import kernel

SHORT: Final[float] = 0.05  # radii before a point at which a look ends, as it may lie on a wall
# Radii to each side from which an agent must see the target before it stops. Once it has, its
# centre is enough, so that a nudge does not send it off again.
SHOULDER: Final[float] = 0.5


@kernel
def is_in_sight(context: Context, eye: Vec, point: Vec) -> bint:
    """A point inside an obstacle, such as a building, is not hidden by that obstacle's side."""
    line = point - eye
    line -= capped(line, SHORT * context.agent.radius)
    hit = sweep(context.filter, eye, line, 0)
    if not hit.edge:
        return True
    beyond = scaled(line, 1 - hit.share)
    beyond -= capped(beyond, SHORT * context.agent.radius)
    return is_clear(context.filter, eye + line, -beyond, 0) and is_inside(context.filter, point)


@kernel
def with_range(context: Context, target: TargetState, distance: float) -> TargetState:
    """Return the target as one to stop `distance` from. With 0 it stays as it is."""
    agent = context.agent
    if distance == 0:
        return target
    mark_circle(context, target.position, distance)
    if has_stopped(agent):
        target.hidden = not is_in_sight(context, agent.position, target.position)
    else:
        side = scaled(perp(unit(target.position - agent.position)), SHOULDER * agent.radius)
        target.hidden = not (
            is_in_sight(context, agent.position + side, target.position)
            and is_in_sight(context, agent.position - side, target.position)
        )
    target.range = distance
    target.touch = target.touch if target.hidden else max(target.touch, distance)
    return target
