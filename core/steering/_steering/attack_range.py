"""Stopping at a distance from a target, with no wall in between."""

from typing import Final

from cython.cimports.steering._math.vector import ZERO, perp, unit
from cython.cimports.steering._steering.arrival import has_stopped
from cython.cimports.steering._steering.context import Context, mark_circle
from cython.cimports.steering._steering.floors import sees_from
from cython.cimports.steering._steering.perception import TargetState

from steering._kernel import kernel

# Radii to each side from which an agent must see the target before it stops. Once it has, its
# centre is enough, so that a nudge does not send it off again.
SHOULDER: Final[float] = 0.5


@kernel
def with_range(context: Context, target: TargetState, distance: float) -> TargetState:
    """Return the target as one to stop `distance` from. With 0 it stays as it is."""
    agent = context.agent
    if distance == 0:
        return target
    mark_circle(context, target.position, distance)
    if has_stopped(agent):
        target.hidden = not sees_from(context, ZERO, target)
    else:
        side = perp(unit(target.position - agent.position)) * (SHOULDER * agent.radius)
        target.hidden = not (sees_from(context, side, target) and sees_from(context, -side, target))
    target.range = distance
    target.touch = target.touch if target.hidden else max(target.touch, distance)
    return target
